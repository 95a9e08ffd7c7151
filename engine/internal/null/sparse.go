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
	x, y Feature
	n, f float64
	// skewed and heavy say which of the two counts apply.
	skewed, heavy bool
}

func (p *Permutations) sparsePair(x, y Feature, heavy bool) sparsePair {
	return sparsePair{x, y, p.n, p.f, heavy || p.n*x.skew*y.skew > toleratedSkewness*toleratedSkewness, heavy}
}

// logTail is the log p-value of r² = t. It takes the normal tail of the root of
// each count's deviance, by the given function.
func (s *sparsePair) logTail(t float64, logNormalTail func(z float64) float64) float64 {
	logP := math.Inf(-1)
	if s.skewed {
		logP = logNormalTail(s.overlapRoot(t))
	}
	if kurtosis := s.kurtosis(s.x) * s.kurtosis(s.y) / s.n; s.heavy && s.kurtosis(s.x) > 0 && kurtosis > 0 {
		logP = max(logP, math.Ln2+logNormalTail(s.signedCountRoot(t, kurtosis)))
	}
	return logP
}

// kurtosis is a feature's excess kurtosis.
func (s *sparsePair) kurtosis(f Feature) float64 { return s.n*f.d2 - 2 }

// presence is the share of ones in a binary feature of the same skewness.
func (s *sparsePair) presence(f Feature) float64 {
	squared := s.n * f.skew
	return 2 / (squared + 4 + math.Sqrt(squared*(squared+4)))
}

// overlapRoot is √G for the 2×2 table of two such binary features with r² = t: the
// likelihood-ratio form of Fisher's exact test. Past the greatest r that their
// margins allow, it goes on in proportion to r.
func (s *sparsePair) overlapRoot(t float64) float64 {
	a, b := s.presence(s.x), s.presence(s.y)
	surplus := math.Sqrt(t * s.f / (s.n - 1) * a * (1 - a) * b * (1 - b))
	possible := min(surplus, min(a, b)-a*b)
	deviance := divergence(a*b, possible) + divergence(a*(1-b), -possible) + divergence((1-a)*b, -possible) + divergence((1-a)*(1-b), possible)
	if deviance <= 0 {
		return 0
	}
	return math.Sqrt(2*s.n*deviance) * surplus / possible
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
func (s *sparsePair) signedCountRoot(t, kurtosis float64) float64 {
	z := math.Sqrt(-(s.f - 1) * math.Log1p(-min(t, stats.GreatestSquare)))
	u := z * math.Sqrt(kurtosis)
	if u == 0 {
		return 0
	}
	return z * math.Sqrt(2*(math.Asinh(u)/u-1/(1+math.Sqrt(1+u*u))))
}
