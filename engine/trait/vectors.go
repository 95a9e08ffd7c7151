package trait

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"biview/engine/internal/kernel"
)

// newDirections returns an orthonormal basis of what the vectors add to basis. It overwrites them.
func newDirections(basis, vectors kernel.Vectors) (added kernel.Vectors) {
	for _, v := range vectors {
		if makeOrthonormal(v, basis, added) {
			added = append(added, v)
		}
	}
	return added
}

// makeOrthonormal removes the bases from v and scales it to unit length, unless only rounding error is left.
func makeOrthonormal(v []float64, bases ...kernel.Vectors) bool {
	before := kernel.SumSquares(v)
	for _, basis := range bases {
		for _, direction := range basis {
			floats.AddScaled(v, -kernel.Dot(v, direction), direction)
		}
	}
	left := kernel.SumSquares(v)
	if !(left > 1e-12*before) {
		return false
	}
	floats.Scale(1/math.Sqrt(left), v)
	return true
}

func mapVectors(vectors kernel.Vectors, f func([]float64) []float64) kernel.Vectors {
	mapped := make(kernel.Vectors, len(vectors))
	for i, v := range vectors {
		mapped[i] = f(v)
	}
	return mapped
}

// centred returns the values less their mean. Subtracting one of them first is exact for a large common offset.
func centred(values []float64) []float64 {
	deviations := slices.Clone(values)
	floats.AddConst(-values[0], deviations)
	floats.AddConst(-floats.Sum(deviations)/float64(len(values)), deviations)
	return deviations
}

// heavyTails is the kurtosis above which a few samples carry most of the variance. A normal's is 3.
const heavyTails = 5

// rankIfHeavyTailed returns the values centred and scaled, or if they have heavy
// tails, Φ⁻¹((rank − ½)/n), with ties sharing their mean rank.
func rankIfHeavyTailed(values []float64) (result []float64, ranked bool) {
	result = centred(values)
	if largest := floats.Norm(result, math.Inf(1)); largest > 0 {
		floats.Scale(1/largest, result)
	}
	n, squares := float64(len(values)), floats.MulTo(make([]float64, len(values)), result, result)
	if total := kernel.SumSquares(result); n*kernel.SumSquares(squares) <= heavyTails*total*total {
		return result, false
	}
	sorted := slices.Sorted(slices.Values(values))
	for s, value := range values {
		below := sort.SearchFloat64s(sorted, value)
		upTo := sort.Search(len(sorted), func(i int) bool { return sorted[i] > value })
		result[s] = mathext.NormalQuantile(float64(below+upTo) / (2 * n))
	}
	return result, true
}
