package null

import (
	"math"
	"slices"

	"biview/engine/internal/kernel"
)

// Outline is sure bounds on a set of centred features of unit length, which cost far
// less than its moments and are enough for any call that is not close.
type Outline struct {
	// The set's traces lie between Low and High, and no eigenvalue of its Gram matrix exceeds Largest.
	Low, High Traces
	Largest   float64
	Diagonal  Diagonal
}

// Diagonal bounds from above the diagonal of M, each sample's sum of squares over a set: its greatest
// value, the sum of its squares and that of its cubes.
type Diagonal struct{ Greatest, Squares, Cubes float64 }

// DiagonalUnder takes a bound for each sample.
func DiagonalUnder(most []float64) Diagonal {
	d := Diagonal{Greatest: slices.Max(most)}
	for _, m := range most {
		square := float64(m * m)
		d.Squares, d.Cubes = d.Squares+square, d.Cubes+float64(square*m)
	}
	return d
}

// Plus bounds the diagonal after so many more features of any shape join the set.
func (d Diagonal) Plus(features float64) Diagonal {
	root, cubeRoot := math.Sqrt(d.Squares)+features, math.Cbrt(d.Cubes)+features
	return Diagonal{d.Greatest + features, root * root, cubeRoot * cubeRoot * cubeRoot}
}

// spread is the range of u2 over f dimensions.
func (o Outline) spread(f float64) (low, high float64) {
	return max(0, o.Low.Square-o.High.Size*o.High.Size/f), max(0, o.High.Square-o.Low.Size*o.Low.Size/f)
}

// invariants bounds the size of each of the set's, and Σ dᵢ².
func (o Outline) invariants(n float64) (most invariants, d2 float64) {
	mean := o.High.Size / (n - 1)
	_, u2 := o.spread(n - 1)
	d2 = max(0, o.Diagonal.Squares-o.Low.Size*o.Low.Size/n)
	entry, eigenvalue := max(o.Diagonal.Greatest+mean/n, mean), max(o.Largest, mean)
	return invariants{min(entry*d2, o.Diagonal.Cubes+mean*d2), entry * u2, eigenvalue * d2, entry * u2, min(o.High.Cube, eigenvalue*u2)}, d2
}

// SkewnessLengthensBelow is the p-value below which a more skewed chi-square of the same variance has a longer tail.
const SkewnessLengthensBelow = 0.05

// Extremes returns traces under which the far tail of [Normal] is no longer, and no shorter, than the set's
// own. That tail grows with the variance, and with the ratio of the third moment to the variance.
func (o Outline) Extremes(freedom int) (narrow, wide Traces) {
	a, f := o.High.Size, float64(freedom)
	low, high := o.spread(f)
	centred := func(cube, square float64) float64 { return cube - 3*a*square/f + 2*a*a*a/(f*f) }
	traces := func(u2, ratio float64) Traces {
		square := u2 + a*a/f
		return Traces{a, square, u2*ratio - centred(0, square)}
	}
	least, most := max(0, centred(o.Low.Cube, o.High.Square)), max(0, centred(o.High.Cube, o.Low.Square))
	return traces(low, least/max(high, math.SmallestNonzeroFloat64)), traces(high, min(most/max(low, math.SmallestNonzeroFloat64), o.Largest, math.Sqrt(high)))
}

// PartnersWithin is [Permutations.Partners] for a set within an outline, whose sums are given. Its guards
// serve only to say, by [Guard.Applies], that the set's own may apply.
func (p *Permutations) PartnersWithin(o Outline, sums kernel.SampleSums) Partners {
	s := p.Set(o.High, sums)
	s.Traces, _ = o.Extremes(int(p.n) - 1)
	_, cube := s.central(p.n - 1)
	s.least[4], s.most[4] = cube, cube
	return p.Partners(s)
}

// NormalTailBound is at least the log tail of [Normal] at t, for any two sets within the outlines.
func NormalTailBound(a, b Outline, t float64, freedom int) float64 {
	return widestMoments(a, b, float64(freedom)).logTailBound(t)
}

// widestMoments have at least the mean, the variance and the chi-square's scale of normal theory's.
func widestMoments(a, b Outline, f float64) moments {
	_, u2 := a.spread(f)
	_, v2 := b.spread(f)
	return momentsOf(a.High.Size*b.High.Size, u2, v2, u2*a.Largest, v2*b.Largest, f)
}

// TailBound is at least the log tails at t of [Normal] and the guard, for any two sets within the
// outlines, of which one must have several features. It is 0 where the outlines say too little.
func (p *Permutations) TailBound(a, b Outline, t float64) float64 {
	n, f := p.n, p.f
	m := widestMoments(a, b, f)
	u2, _ := a.spread(f)
	v2, _ := b.spread(f)
	ofA, d2A := a.invariants(n)
	ofB, d2B := b.invariants(n)
	// A set flatter than a normal one lowers the variance, which lengthens the tail of a given third moment.
	least := momentsOf(0, u2, v2, 0, 0, f).variance * (1 - max(d2A/u2, d2B/v2)*(n+1)/(n-3))
	if n < leastSamples || !(least > 0) {
		return 0
	}
	excess := 0.0
	for i, row := range p.form {
		if i == len(row)-1 {
			row[i] -= momentsOf(0, 0, 0, 1, 1, n-1).third
		}
		for j, entry := range row {
			excess += math.Abs(entry) * ofA[i] * ofB[j]
		}
	}
	// Each set's kurtosis lies between that of no spread in the diagonal and that of no spread in the eigenvalues.
	extra := max(p.kurtosis(Traces{}, d2A)*p.kurtosis(Traces{}, d2B), p.kurtosis(Traces{Square: a.High.Square}, 0)*p.kurtosis(Traces{Square: b.High.Square}, 0))
	scale := (n - 2) * (n + 1) / ((f - 1) * (f + 2))
	third := momentsOf(0, 0, 0, ofA[4], ofB[4], f).third + scale*math.Sqrt(scale)*excess
	variance := m.variance + scale*extra
	return moments{m.mean, variance, variance * max(third/least, m.third/m.variance)}.logTailBound(t)
}
