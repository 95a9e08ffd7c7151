package bimodule

import (
	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
)

// logPValues returns the log p-value to report for t, the sum of squared
// correlations between two sets, and whether they pass the Bonferroni filter.
//
// The filter always asks that the paper's chi-square pass. That tail flattens for
// strong signals, so the value reported beside the guard's is the bounded one, which
// for a lone pair is that of [engine.SignificantPairs].
func (s *search) logPValues(a, b null.Description, t float64) (logP float64, passes bool) {
	freedom := s.data.DegreesOfFreedom()
	logP = null.Normal(a.Traces, b.Traces, freedom).LogTail(t)
	if s.permutations != nil && logP < s.logCutoff() {
		logP = null.GuardedAbove(null.Bounded(a.Traces, b.Traces, freedom).LogTail(t), a, b, t, freedom)
	}
	return logP, logP < s.logCutoff()
}

// logPAbove is the log p-value by which the filter would judge t, though one below least may be too small.
func (s *search) logPAbove(least float64, a, b null.Description, t float64, freedom int) float64 {
	logP := null.Normal(a.Traces, b.Traces, freedom).LogTail(t)
	if s.permutations == nil {
		return logP
	}
	return null.GuardedAbove(max(least, logP), a, b, t, freedom)
}

func (s *Searcher) describeSet(features kernel.Vectors) null.Description {
	gram, release := s.borrowGram()
	defer release()
	return null.Describe(features, gram)
}
