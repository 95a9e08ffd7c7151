package bimodule

import (
	"math"
	"sync/atomic"

	"biview/engine/internal/stats"
)

// rejectionThresholds are those of Benjamini and Yekutieli's step-up procedure over a
// view, which rejects the largest number k whose p-values are all at most level·k/tests.
type rejectionThresholds struct {
	// logLevel stays exact where the level of a tiny α underflows.
	level, logLevel float64
	tests, freedom  int
	// singles remembers threshold for one-feature sets, which share a null distribution.
	singles []atomic.Uint64
}

func newRejectionThresholds(alpha float64, cbce bool, tests, freedom int) *rejectionThresholds {
	divisor := stats.Harmonic(tests)
	if cbce && tests > 1 {
		divisor = math.Log(float64(tests))
	}
	return &rejectionThresholds{alpha / divisor, math.Log(alpha) - math.Log(divisor), tests, freedom, make([]atomic.Uint64, tests+1)}
}

// threshold is the T that each of k features must reach for all to be rejected
// against the step's set. One feature against one has an exact null distribution.
func (r *rejectionThresholds) threshold(s *step, k int) float64 {
	if s.terms > 1 {
		return s.null.Quantile(r.logP(k))
	}
	if known := r.singles[k].Load(); known != 0 {
		return math.Float64frombits(known)
	}
	t := stats.CorrelationQuantile(r.logP(k), r.freedom)
	r.singles[k].Store(math.Float64bits(t))
	return t
}

func (r *rejectionThresholds) logP(k int) float64 {
	return logUnlessTiny(r.level*float64(k)/float64(r.tests), r.logLevel+math.Log(float64(k)/float64(r.tests)))
}

// logUnlessTiny is log p, unless p is near underflow; then it is the same worked out in logs, which rounds more.
func logUnlessTiny(p, inLogs float64) float64 {
	if p < 1e-300 {
		return inLogs
	}
	return math.Log(p)
}
