package kernel

import "math"

// lengthMargin is how far a feature's length may exceed 1.
const lengthMargin = 1e-4

// Bounds relates the screen's sums to the true sums of squared correlations.
//
// Rounding moves features x and y by at most eₓ and eᵧ, so by Cauchy–Schwarz it
// moves their correlation by at most ε = eₓ + eᵧ + eₓeᵧ, and by the triangle
// inequality it moves the root mean square of many by at most ε too. Squaring in
// float32 and rounding to an integer cost under one unit a term, as scale ≤ 2²⁰.
type Bounds struct {
	scale, epsilon float64
}

// NewBounds returns the bounds of a screen whose correlations are off by at most epsilon, for sums of up to maxTerms rows.
func NewBounds(epsilon float64, maxTerms int) Bounds {
	return Bounds{scale: min(1<<20, 1<<30/float64(maxTerms)), epsilon: epsilon}
}

// Scale is the integer that stands for a square of 1.
func (b Bounds) Scale() float64 { return b.scale }

// Epsilon is the most that a correlation is off.
func (b Bounds) Epsilon() float64 { return b.epsilon }

// Possible returns a cut that the screen's sum of so many terms exceeds
// whenever the true sum reaches t.
func (b Bounds) Possible(t float64, terms int) int32 {
	a := float64(terms)
	r := max(0, math.Sqrt(t/a)-b.epsilon)
	return int32(min(math.Floor(a*(b.scale*r*r-1))-1, math.MaxInt32))
}

// Certain returns a cut that the screen's sum exceeds only if the true sum reaches t.
func (b Bounds) Certain(t float64, terms int) int32 {
	a := float64(terms)
	r := math.Sqrt(t/a) + b.epsilon
	return int32(min(math.Ceil(a*(b.scale*r*r+1)), math.MaxInt32))
}

// Range returns the least and greatest r² that one entry of a Row can stand for.
func (b Bounds) Range(square int32) (low, high float64) { return b.SumRange(square, 1) }

// SumRange returns the least and greatest true sum that the screen's sum of so many terms can stand for.
func (b Bounds) SumRange(sum int32, terms int) (low, high float64) {
	a := float64(terms)
	low = max(0, math.Sqrt(max(0, float64(sum)/a-1)/b.scale)-b.epsilon)
	high = math.Sqrt((float64(sum)/a+1)/b.scale) + b.epsilon
	return a * low * low, a * high * high
}
