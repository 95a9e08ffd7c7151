package parts

import (
	"math"

	"biview/engine/internal/kernel"
)

// tiny is a squared length that is only rounding, beside features of unit length.
const tiny = 1e-20

// products returns aᵢ·bⱼ, with a row for each vector of a.
func products(a, b kernel.Vectors) kernel.Vectors {
	return productsIn(make([]float64, len(a)*len(b)), a, b)
}

func productsIn(space []float64, a, b kernel.Vectors) kernel.Vectors {
	kernel.Dots(space, a, b)
	return kernel.Split(space, len(b))
}

// scratch is memory that one goroutine uses over and over.
type scratch struct {
	held []float64
	used int
}

// take returns room for count numbers, which are not cleared. It is valid until the next reset.
func (s *scratch) take(count int) []float64 {
	if s.used += count; s.used > len(s.held) {
		return make([]float64, count)
	}
	return s.held[s.used-count : s.used : s.used]
}

// reset frees all that was taken, and makes room for somewhat more than that.
func (s *scratch) reset() {
	if s.used > len(s.held) {
		s.held = make([]float64, s.used+s.used/4)
	}
	s.used = 0
}

func (s *scratch) transposed(v kernel.Vectors) kernel.Vectors {
	return v.Transpose(s.take(len(v) * len(v[0])))
}

// dot is for one product, on which the kernel would spend a whole tile.
func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for b = b[:len(a)]; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0, s1, s2, s3 = s0+float64(a[0]*b[0]), s1+float64(a[1]*b[1]), s2+float64(a[2]*b[2]), s3+float64(a[3]*b[3])
	}
	for i, v := range a {
		s0 += float64(v * b[i])
	}
	return (s0 + s1) + (s2 + s3)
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
	square := dot(v, v)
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
	for _, b := range basis {
		addScaled(v, -dot(v, b), b)
	}
}
