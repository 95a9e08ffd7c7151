package null

import (
	"math"

	"biview/engine/internal/stats"
)

// toleratedSkewness is the largest skewness of r over reorderings that needs no
// guard. Five standard deviations out, it about doubles the tail.
const toleratedSkewness = 0.05

// sparsePair guards one feature against one. The correlation of sparse features
// counts the samples where both are present, and a count has a longer tail than
// any chi-square with its moments. So r is also referred to two counts with the
// features' shape, and the longer tail is kept.
type sparsePair struct {
	x, y *Feature
	p    *Permutations
	// skewed and heavy say which of the two counts apply.
	skewed, heavy bool
}

func (p *Permutations) sparsePair(x, y *Feature, active bool) sparsePair {
	skewed := active || x.skewness*y.skewness > toleratedSkewness*toleratedSkewness*p.n
	return sparsePair{x, y, p, skewed, active && x.kurtosis > 0 && y.kurtosis > 0}
}

// logTail is the log p-value of r² = t. It takes the normal tail of the root of
// each count's deviance, by the given function.
func (s *sparsePair) logTail(t float64, logNormalTail func(z float64) float64) float64 {
	logP := math.Inf(-1)
	if s.skewed {
		logP = logNormalTail(s.overlapRoot(t))
	}
	if s.heavy {
		logP = max(logP, math.Ln2+logNormalTail(s.signedCountRoot(t)))
	}
	return logP
}

// presence is the share of ones in a binary feature of the same skewness.
func (f *Feature) presence() float64 {
	return 2 / (f.skewness + 4 + math.Sqrt(f.skewness*(f.skewness+4)))
}

// overlapRoot is √G for the 2×2 table of two such binary features with r² = t: the
// likelihood-ratio form of Fisher's exact test. Past the greatest r that their
// margins allow, it goes on in proportion to r.
func (s *sparsePair) overlapRoot(t float64) float64 {
	a, b := s.x.presence(), s.y.presence()
	surplus := math.Sqrt(t * s.p.f / (s.p.n - 1) * a * (1 - a) * b * (1 - b))
	possible := min(surplus, min(a, b)-a*b)
	deviance := divergence(a*b, possible) + divergence(a*(1-b), -possible) + divergence((1-a)*b, -possible) + divergence((1-a)*(1-b), possible)
	if deviance <= 0 {
		return 0
	}
	return math.Sqrt(2*s.p.n*deviance) * surplus / possible
}

// divergence is one cell's part of the Kullback–Leibler divergence.
func divergence(expected, surplus float64) float64 {
	observed := expected + surplus
	if observed <= 0 {
		return 0
	}
	return observed * math.Log(observed/expected)
}

// signedCountRoot serves features that are rare in both directions, such as gains
// and losses, and so have no skewness. It is the root of the deviance of a
// difference of two Poisson counts with r's excess kurtosis.
func (s *sparsePair) signedCountRoot(t float64) float64 {
	z := math.Sqrt(-(s.p.f - 1) * math.Log1p(-min(t, stats.GreatestSquare)))
	u := z * math.Sqrt(s.x.kurtosis*s.y.kurtosis*(s.p.n-1)*(s.p.n-1))
	if u == 0 {
		return 0
	}
	return z * math.Sqrt(2*(math.Asinh(u)/u-1/(1+math.Sqrt(1+u*u))))
}
