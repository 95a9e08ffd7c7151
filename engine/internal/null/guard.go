package null

import (
	"math"

	"biview/engine/internal/stats"
)

// Guard is the tail of T over reorderings of the samples, where that is heavier
// than normal theory's. Elsewhere its tail is 0.
type Guard struct {
	moments
	// active says that the third moment is in excess.
	active bool
	pair   sparsePair
}

// LogTail is log P(T ≥ t).
func (g Guard) LogTail(t float64) float64 {
	logP := g.pair.logTail(t, stats.LogNormalTail)
	if g.active {
		logP = max(logP, g.fit().LogTail(t))
	}
	return logP
}

// LogTailBound is at least LogTail, and much quicker.
func (g Guard) LogTailBound(t float64) float64 {
	logP := g.pair.logTail(t, func(z float64) float64 { return -z*z/2 - math.Ln2 })
	if g.active {
		logP = max(logP, g.logTailBound(t))
	}
	return logP
}

// LogTailCeiling is at least the LogTail of any guard that differs only by a smaller third moment, and is
// nearly the least such. Beyond its last twentieth, a chi-square's tail grows with its skewness down to one degree of freedom.
func (g Guard) LogTailCeiling(t float64) float64 {
	if logP := g.LogTail(t); !g.active || g.fit().df >= 1 && logP < math.Log(SkewnessLengthensBelow) {
		return logP
	}
	return g.LogTailBound(t)
}

// LogTailAbove is the larger of LogTail and least.
func (g Guard) LogTailAbove(least, t float64) float64 {
	if g.LogTailBound(t) <= least {
		return least
	}
	return max(least, g.LogTail(t))
}

// Applies says whether the tail is anywhere above 0.
func (g Guard) Applies() bool { return g.active || g.pair.skewed }
