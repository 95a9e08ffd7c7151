package null

import (
	"math"

	"biview/engine/internal/stats"
)

// moments are T's mean and its second and third central moments.
type moments struct{ mean, variance, third float64 }

// shiftedChiSquare is a chi-square moved and scaled to have given moments (Zhou,
// Gallins and Wright, 2019).
type shiftedChiSquare struct{ mean, variance, df float64 }

// nearlyNormal is the most degrees of freedom that a fit takes. It stands in
// when the third moment is not positive, which no chi-square can match.
const nearlyNormal = 1e6

func (m moments) fit() shiftedChiSquare {
	df := nearlyNormal
	if m.third > 0 {
		df = min(df, 8*m.variance*m.variance*m.variance/(m.third*m.third))
	}
	return shiftedChiSquare{m.mean, m.variance, df}
}

func (c shiftedChiSquare) LogTail(t float64) float64 {
	if c.variance == 0 {
		return 0
	}
	return stats.LogChiSquareTail(c.df+(t-c.mean)*math.Sqrt(2*c.df/c.variance), c.df)
}

func (c shiftedChiSquare) Quantile(logP float64) float64 {
	switch {
	case logP >= 0:
		return 0
	case c.variance == 0:
		return math.Inf(1)
	}
	return max(0, c.mean+(stats.ChiSquareQuantile(logP, c.df)-c.df)*math.Sqrt(c.variance/(2*c.df)))
}
