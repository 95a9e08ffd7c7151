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
	// toleratedExcess is the share by which the third moment may exceed normal theory's without a guard.
	toleratedExcess float64
}

// NewPermutations takes the number of samples, at least 4, and the degrees of
// freedom that the intercept and covariates leave.
func NewPermutations(samples, freedom int) *Permutations {
	n := float64(samples)
	p := &Permutations{n: n, f: float64(freedom), toleratedExcess: 0.1}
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

// kurtosis is a set's factor in what the variance over permutations adds to normal theory's.
func (p *Permutations) kurtosis(of Traces, d2 float64) float64 {
	n := p.n
	u2, _ := of.central(n - 1)
	return (n*(n+1)*d2 - 2*(n-1)*u2) / math.Sqrt((n+1)*n*(n-1)*(n-2)*(n-3))
}

// weights are what each invariant of another set counts for in the third moment.
func (p *Permutations) weights(of invariants) (weights invariants) {
	for i, row := range p.form {
		for j, entry := range row {
			weights[i] += float64(entry * of[j])
		}
	}
	return weights
}

// Between returns the guard for two sets. Unless both are complete, only its
// [Guard.LogTailBound] may be used.
func (p *Permutations) Between(a, b Set) Guard {
	third := 0.0
	for i, row := range p.form {
		for j, entry := range row {
			third += max(entry*a.least[i]*b.least[j], entry*a.least[i]*b.most[j], entry*a.most[i]*b.least[j], entry*a.most[i]*b.most[j])
		}
	}
	normal := p.baseline(a.Traces, b.Traces)
	return normal.guard(a.kurtosis*b.kurtosis, third)
}

// baseline is normal theory for two sets.
type baseline struct {
	// adjusted allows for the covariates. Reorderings know none, so they are compared with plain.
	adjusted, plain moments
	// tolerated is the largest third moment that needs no guard.
	tolerated float64
}

func (p *Permutations) baseline(a, b Traces) baseline {
	normal := baseline{adjusted: normalMoments(a, b, p.f), plain: normalMoments(a, b, p.n-1)}
	switch {
	case normal.adjusted.variance == 0 || normal.plain.variance == 0:
		normal.tolerated = math.Inf(1)
	case p.n < leastSamples:
		// The form is zero, so that only the variance is corrected.
		normal.plain.third, normal.tolerated = 0, math.Inf(-1)
	default:
		normal.tolerated = normal.plain.third + p.toleratedExcess*math.Abs(normal.plain.third)
	}
	return normal
}

// guard adds to normal theory's moments what those over permutations have more, on the covariates' scale.
func (b *baseline) guard(extraVariance, third float64) Guard {
	if third <= b.tolerated {
		return Guard{}
	}
	m, scale := b.adjusted, b.adjusted.variance/b.plain.variance
	m.variance = max(0, m.variance+scale*extraVariance)
	m.third += scale * math.Sqrt(scale) * (third - b.plain.third)
	return Guard{moments: m, active: true}
}
