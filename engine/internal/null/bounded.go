package null

import (
	"math"

	"biview/engine/internal/stats"
)

// correlation is the exact distribution of one r² with so many degrees of freedom.
type correlation int

func (c correlation) LogTail(t float64) float64 { return stats.LogCorrelationTail(t, int(c)) }

// beta is a Beta(a, b) stretched to run from low to high.
type beta struct{ a, b, low, high float64 }

// Bounded is [Normal] with the knowledge that T has a greatest value, √(u₂v₂) above
// its mean: the beta distribution with the same three moments that ends there. A
// chi-square has no end, so its tail flattens as correlations near 1. For one
// feature against one this is the exact r² ~ Beta(½, (f−1)/2).
func Bounded(a, b Traces, freedom int) Distribution {
	if a.Size == 1 && b.Size == 1 {
		return correlation(freedom)
	}
	f := float64(freedom)
	m := normalMoments(a, b, f)
	sd := math.Sqrt(m.variance)
	// The ends lie so many standard deviations above and below the mean.
	skewness, above := max(0, m.third/(sd*m.variance)), math.Sqrt((f-1)*(f+2)/2)
	below := (2*above - skewness) / (skewness*above + 2)
	shapes := below*above - 1
	if m.variance == 0 || !(shapes > 0) {
		return m.fit()
	}
	return beta{shapes * below / (below + above), shapes * above / (below + above), m.mean - below*sd, m.mean + above*sd}
}

// LogTail stops just short of the end, which rounding alone can reach or pass.
func (d beta) LogTail(t float64) float64 {
	return stats.LogBetaTail(min((t-d.low)/(d.high-d.low), 1-0x1p-40), d.a, d.b)
}
