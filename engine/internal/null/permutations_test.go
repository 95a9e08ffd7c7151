package null

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"biview/engine/internal/kernel"
)

func standardised(z []float64) []float64 {
	floats.AddConst(-stat.Mean(z, nil), z)
	floats.Scale(1/floats.Norm(z, 2), z)
	return z
}

func logNormalFeatures(rng *rand.Rand, count, n int) (features kernel.Vectors) {
	for range count {
		z := make([]float64, n)
		for i := range z {
			z[i] = math.Exp(2 * rng.NormFloat64())
		}
		features = append(features, standardised(z))
	}
	return features
}

// enumerated returns the moments of T over every reordering of y's samples.
func enumerated(x, y kernel.Vectors) moments {
	var sums []float64
	for _, order := range combin.Permutations(len(x[0]), len(x[0])) {
		t := 0.0
		for _, a := range x {
			for _, b := range y {
				r := 0.0
				for i, from := range order {
					r += a[i] * b[from]
				}
				t += r * r
			}
		}
		sums = append(sums, t)
	}
	return moments{stat.Mean(sums, nil), stat.Moment(2, sums, nil), stat.Moment(3, sums, nil)}
}

func (m moments) near(other moments) bool {
	return floats.EqualFunc([]float64{m.mean, m.variance, m.third}, []float64{other.mean, other.variance, other.third},
		func(a, b float64) bool { return scalar.EqualWithinRel(a, b, 1e-8) })
}

func TestMomentsAreThoseOfAllPermutations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var gram kernel.Gram
	for _, size := range []struct{ n, a, b int }{{6, 1, 1}, {6, 3, 9}, {7, 1, 4}, {7, 12, 6}, {7, 5, 1}, {8, 2, 3}, {8, 1, 1}} {
		x, y := logNormalFeatures(rng, size.a, size.n), logNormalFeatures(rng, size.b, size.n)
		p := NewPermutations(size.n, size.n-1)
		p.toleratedExcess = math.Inf(-1)
		a, b, want := p.completeSet(Describe(x, &gram)), p.completeSet(Describe(y, &gram)), enumerated(x, y)
		if got := p.Between(a, b).moments; !got.near(want) {
			t.Errorf("%+v: got %+v, want %+v", size, got, want)
		}
		if size.b == 1 {
			partners, partner := p.Partners(a), p.Feature(y[0])
			if got := partners.Guard(&partner).moments; !got.near(want) {
				t.Errorf("%+v, as a partner: got %+v, want %+v", size, got, want)
			}
		}
	}
}
