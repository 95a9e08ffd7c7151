// Package vector has arithmetic on single vectors that gives the same bits on any
// processor: the assembly adds in the order of its Go twin, and neither fuses.
package vector

import "math"

// Tiny is a squared length that is only rounding, beside features of unit length.
const Tiny = 1e-20

// The routines in use, which init replaces where there is assembly. Lengths are multiples of four.
var (
	dotQuads       = dotQuadsGo
	addScaledQuads = addScaledQuadsGo
	scaleQuads     = scaleQuadsGo
)

// Dot is for one product, on which package kernel would spend a whole tile.
func Dot(a, b []float64) float64 {
	whole := len(a) &^ 3
	b = b[:len(a)]
	s0, s1, s2, s3 := dotQuads(a[:whole], b)
	for i := whole; i < len(a); i++ {
		s0 += float64(a[i] * b[i])
	}
	return (s0 + s1) + (s2 + s3)
}

// AddScaled adds weight·from to v.
func AddScaled(v []float64, weight float64, from []float64) {
	whole := len(v) &^ 3
	from = from[:len(v)]
	addScaledQuads(v[:whole], weight, from)
	addScaledQuadsGo(v[whole:], weight, from[whole:])
}

// Scale multiplies v by a factor.
func Scale(v []float64, factor float64) {
	whole := len(v) &^ 3
	scaleQuads(v[:whole], factor)
	scaleQuadsGo(v[whole:], factor)
}

// Normalise scales v to unit length, or to zero if it is tiny, and returns its length.
func Normalise(v []float64) float64 {
	square := Dot(v, v)
	if square < Tiny {
		clear(v)
		return 0
	}
	length := math.Sqrt(square)
	Scale(v, 1/length)
	return length
}

// Orthogonalise removes some unit vectors from v, one after another.
func Orthogonalise(v []float64, basis [][]float64) {
	for _, b := range basis {
		AddScaled(v, -Dot(v, b), b)
	}
}

func dotQuadsGo(a, b []float64) (s0, s1, s2, s3 float64) {
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0, s1, s2, s3 = s0+float64(a[0]*b[0]), s1+float64(a[1]*b[1]), s2+float64(a[2]*b[2]), s3+float64(a[3]*b[3])
	}
	return s0, s1, s2, s3
}

func addScaledQuadsGo(v []float64, weight float64, from []float64) {
	from = from[:len(v)]
	for i := range v {
		v[i] += float64(weight * from[i])
	}
}

func scaleQuadsGo(v []float64, factor float64) {
	for i := range v {
		v[i] *= factor
	}
}
