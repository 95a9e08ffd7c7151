package bimodule

import (
	"math"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
)

// guardedHit is a hit with what is known so far of its guard's log p-value.
type guardedHit struct {
	feature   int32
	low, high float64
	precision precision
}

// precision says how a guard's log p-value was bounded. Each costs more than the one before.
type precision uint8

const (
	byInequality precision = iota
	byLeastSum
	byGreatestSum
	byExactSum
)

// stepGuard tests again, by the moments over permutations, the features that normal theory rejects in a step.
type stepGuard struct {
	partners null.Partners
	features []null.Feature
	// suspects ascend by feature. They are the hits that might fail at the strictest threshold.
	suspects []guardedHit
}

// newStepGuard returns nil if the search's p-values are normal theory's.
func (st *stepper) newStepGuard(from *set, s *step) *stepGuard {
	if st.permutations == nil {
		return nil
	}
	g := &stepGuard{features: st.shapes[from.side.other()]}
	if s.terms == 1 {
		g.partners = st.permutations.PairPartners(st.shapes[from.side][from.members[0]])
	} else {
		gram, release := st.borrowGram()
		defer release()
		g.partners = st.permutations.Partners(null.NewSet(len(st.data.Samples), s.traces, gram.SampleSums(st.vectors(from.side, from.members))))
	}
	return g
}

// watch picks the suspects among the hits. No threshold will be stricter than logP.
func (g *stepGuard) watch(s *step, hits []hit, logP float64) {
	for _, h := range hits {
		least, _ := s.bounds.SumRange(h.sum, s.terms)
		if high := g.partners.Guard(g.features[h.feature]).LogTailBound(least); high > logP {
			g.suspects = append(g.suspects, guardedHit{feature: h.feature, low: math.Inf(-1), high: high})
		}
	}
}

// keep drops from hits, in place, those whose guard's p-value is above logP.
func (g *stepGuard) keep(check *exactCheck, hits []hit, logP float64) []hit {
	suspects := g.suspects
	return slices.DeleteFunc(hits, func(h hit) bool {
		for len(suspects) > 0 && suspects[0].feature < h.feature {
			suspects = suspects[1:]
		}
		if len(suspects) == 0 || suspects[0].feature != h.feature {
			return false
		}
		known := &suspects[0]
		for known.low <= logP && known.high > logP {
			g.refine(check, known, h)
		}
		return known.low > logP
	})
}

func (g *stepGuard) refine(check *exactCheck, known *guardedHit, h hit) {
	guard := g.partners.Guard(g.features[h.feature])
	least, greatest := check.step.bounds.SumRange(h.sum, check.step.terms)
	switch known.precision++; known.precision {
	case byLeastSum:
		known.high = guard.LogTail(least)
	case byGreatestSum:
		known.low = guard.LogTail(greatest)
	default:
		known.low = guard.LogTail(check.exact([]int32{h.feature})[0])
		known.high = known.low
	}
}

// significance is the p-value of the sum of squared correlations between two sets.
type significance struct {
	// filtered must pass the Bonferroni filter, and reported is the one shown.
	filtered, reported float64
}

// test gives the log p-values of t, the sum of squared correlations of x with y.
func (s *search) test(x, y kernel.Vectors, t float64, freedom int) significance {
	a, b := s.tracesOf(x), s.tracesOf(y)
	logP := null.Normal(a, b, freedom).LogTail(t)
	if s.permutations == nil {
		return significance{logP, logP}
	}
	gram, release := s.borrowGram()
	defer release()
	samples := len(s.data.Samples)
	permutations := null.NewPermutations(samples, freedom)
	var guard null.Guard
	if len(x) == 1 && len(y) == 1 {
		partners := permutations.PairPartners(null.NewFeature(x[0]))
		guard = partners.Guard(null.NewFeature(y[0]))
	} else {
		guard = permutations.Between(null.NewSet(samples, a, gram.SampleSums(x)), null.NewSet(samples, b, gram.SampleSums(y)))
	}
	reported := max(guard.LogTail(t), null.Bounded(a, b, freedom).LogTail(t))
	return significance{max(logP, reported), reported}
}
