package null

import (
	"math"

	"biview/engine/internal/stats"
)

// ChiSquare is a chi-square moved and scaled to have given moments (Zhou,
// Gallins and Wright, 2019).
type ChiSquare struct{ mean, variance, df float64 }

// nearlyNormal is the most degrees of freedom that a fit takes. It stands in
// when the third moment is not positive, which no chi-square can match.
const nearlyNormal = 1e6

func (m moments) fit() ChiSquare {
	df := nearlyNormal
	if m.third > 0 {
		df = min(df, 8*m.variance*m.variance*m.variance/(m.third*m.third))
	}
	return ChiSquare{m.mean, m.variance, df}
}

// LogTail is log P(T ≥ t).
func (c ChiSquare) LogTail(t float64) float64 {
	if c.variance == 0 {
		return 0
	}
	return stats.LogChiSquareTail(c.df+(t-c.mean)*math.Sqrt(2*c.df/c.variance), c.df)
}

// Quantile is the least T whose log p-value is at most logP.
func (c ChiSquare) Quantile(logP float64) float64 {
	switch {
	case logP >= 0:
		return 0
	case c.variance == 0:
		return math.Inf(1)
	}
	return max(0, c.mean+(stats.ChiSquareQuantile(logP, c.df)-c.df)*math.Sqrt(c.variance/(2*c.df)))
}

// logTailBound is at least the log tail of the fit. By Laurent and Massart (2000),
// a chi-square of scale c has P(T − mean ≥ √(2·variance·x) + 2c·x) ≤ e⁻ˣ.
func (m moments) logTailBound(t float64) float64 {
	above := t - m.mean
	if above <= 0 || m.variance == 0 {
		return 0
	}
	spread := math.Sqrt(2 * m.variance)
	scale := max(m.third/(4*m.variance), spread/(2*math.Sqrt(nearlyNormal)))
	root := 2 * above / (spread + math.Sqrt(2*m.variance+8*scale*above))
	return -root * root
}
