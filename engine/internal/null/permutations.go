package null

import "math"

// leastSamples is the fewest for which the formula of the third moment holds.
const leastSamples = 6

// Permutations has the exact moments of T over all reorderings of the samples
// (Kazi-Aoual, Hitier, Sabatier and Lebreton, Computational Statistics & Data
// Analysis 20, 1995).
type Permutations struct {
	n, f float64
	// form is the third central moment as a bilinear form in two sets' invariants.
	form [5]invariants
}

// NewPermutations takes the number of samples, at least 4, and the degrees of
// freedom that the intercept and covariates leave.
func NewPermutations(samples, freedom int) *Permutations {
	n := float64(samples)
	p := &Permutations{n: n, f: float64(freedom)}
	if samples < leastSamples {
		return p
	}
	n2, n3, n4, h := n*n, n*n*n, n*n*n*n, n*n-5*n+8
	upper := [5][]float64{
		{n2 * (n + 1) * (n2 + 15*n - 4), -4 * n * (n - 1) * (n2 - n + 4), -6 * n * (n - 1) * (n2 - n + 4), -12 * n * (n - 1) * (n - 1) * (n + 4), 16 * n * (n - 1) * (n - 2)},
		{4 * (n4 - 8*n3 + 19*n2 - 4*n - 16), 24 * (n2 - n - 4), 24 * (n3 - 3*n2 - 2*n + 8), -8 * (3*h - 8)},
		{6 * (n4 - 8*n3 + 21*n2 - 6*n - 24), 24 * (n3 - 2*n2 - 3*n + 12), -24 * h},
		{12 * (n4 - n3 - 8*n2 + 36*n - 48), -24 * (n - 2) * h},
		{8 * (n3 - 9*n2 + 26*n - 22)},
	}
	orderings := n * (n - 1) * (n - 2) * (n - 3) * (n - 4) * (n - 5)
	for i, row := range upper {
		for k, entry := range row {
			p.form[i][i+k], p.form[i+k][i] = entry/orderings, entry/orderings
		}
	}
	return p
}

// excess is how far the variance and third moment over permutations exceed normal theory's.
type excess struct{ variance, third float64 }

// excess compares the two theories without covariates, where both apply.
func (p *Permutations) excess(a, b Set) excess {
	n := p.n
	kurtosis := func(s Set) float64 {
		u2, _ := s.central(n - 1)
		return n*(n+1)*s.d2 - 2*(n-1)*u2
	}
	e := excess{variance: kurtosis(a) * kurtosis(b) / ((n + 1) * n * (n - 1) * (n - 2) * (n - 3))}
	if n < leastSamples {
		return e
	}
	for i, row := range p.form {
		for j, entry := range row {
			e.third += float64(entry * a.invariants[i] * b.invariants[j])
		}
	}
	e.third -= normalMoments(a.Traces, b.Traces, n-1).third
	return e
}

// Between returns the guard for two sets.
func (p *Permutations) Between(a, b Set) Guard {
	return p.baseline(a.Traces, b.Traces).guard(p.excess(a, b))
}

// baseline is normal theory for two sets, and what it takes to add an excess to it.
type baseline struct {
	moments
	// tolerance is the largest excess in the third moment that needs no guard.
	tolerance float64
	// scale is how much covariates widen the variance.
	scale float64
}

// toleratedExcess is the share by which the third moment may exceed normal theory's.
const toleratedExcess = 0.1

func (p *Permutations) baseline(a, b Traces) baseline {
	adjusted, plain := normalMoments(a, b, p.f), normalMoments(a, b, p.n-1)
	switch {
	case adjusted.variance == 0 || plain.variance == 0:
		return baseline{tolerance: math.Inf(1)}
	case p.n < leastSamples:
		return baseline{adjusted, math.Inf(-1), adjusted.variance / plain.variance}
	}
	return baseline{adjusted, toleratedExcess * math.Abs(plain.third), adjusted.variance / plain.variance}
}

func (b baseline) guard(e excess) Guard {
	if e.third <= b.tolerance {
		return Guard{}
	}
	return Guard{moments: moments{b.mean, max(0, b.variance+b.scale*e.variance), b.third + b.scale*math.Sqrt(b.scale)*e.third}, active: true}
}
