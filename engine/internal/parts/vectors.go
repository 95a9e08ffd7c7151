package parts

import (
	"math"

	"biview/engine/internal/kernel"
)

// tiny is a squared length that is only rounding, beside features of unit length.
const tiny = 1e-20

func newVectors(count, length int) kernel.Vectors {
	return kernel.Split(make([]float64, count*length), length)
}

// products returns aᵢ·bⱼ, with a row for each vector of a.
func products(a, b kernel.Vectors) kernel.Vectors {
	all := make([]float64, len(a)*len(b))
	kernel.Dots(all, a, b)
	return kernel.Split(all, len(b))
}

func transposed(v kernel.Vectors) kernel.Vectors {
	return v.Transpose(make([]float64, len(v)*len(v[0])))
}

// addScaled adds weight·from to v.
func addScaled(v []float64, weight float64, from []float64) {
	from = from[:len(v)]
	for i := range v {
		v[i] += float64(weight * from[i])
	}
}

// normalise scales v to unit length, or to zero if it is tiny, and returns its length.
func normalise(v []float64) float64 {
	square := kernel.SumSquares(v)
	if square < tiny {
		clear(v)
		return 0
	}
	length := math.Sqrt(square)
	for i, scale := 0, 1/length; i < len(v); i++ {
		v[i] *= scale
	}
	return length
}

// orthogonalise removes an orthonormal basis from v.
func orthogonalise(v []float64, basis kernel.Vectors) {
	if len(basis) == 0 {
		return
	}
	for i, along := range products(kernel.Vectors{v}, basis)[0] {
		addScaled(v, -along, basis[i])
	}
}
