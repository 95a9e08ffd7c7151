package bimodule

import (
	"math"
	"slices"
	"sync"

	"biview/engine/internal/null"
)

// stepGuard tests again, by the moments over permutations, the features that normal
// theory rejects in a step. Its p-values are never smaller, so the screen misses none.
type stepGuard struct {
	st       *stepper
	from     *set
	step     *step
	partners null.Partners
	// complete says that partners has the set's exact moments, and not bounds.
	complete bool
	// suspects ascend by feature. They are the hits that might fail at the strictest threshold.
	suspects []suspect
}

// suspect is a hit with the range in which its guard's log p-value is known to lie.
type suspect struct {
	hit
	low, high float64
	precision precision
}

// suspectLists spares the steps from growing a list each, which costs more than testing the suspects.
var suspectLists = sync.Pool{New: func() any { return new([]suspect) }}

// precision says how a suspect's range was found. Each costs more than the one before.
type precision uint8

const (
	byBoundedMoments precision = iota
	byExactMoments
	byLeastSum
	byGreatestSum
	byExactSum
)

// newStepGuard returns nil if the search's p-values are normal theory's.
func (st *stepper) newStepGuard(from *set, s *step) *stepGuard {
	if st.permutations == nil || len(s.hits) == 0 {
		return nil
	}
	return &stepGuard{st: st, from: from, step: s}
}

// stepUp drops from hits, which normal theory rejects, all but those that both reject.
func (g *stepGuard) stepUp(check *exactCheck, thresholds *rejectionThresholds, hits []hit) []hit {
	room := suspectLists.Get().(*[]suspect)
	g.suspects = (*room)[:0]
	g.findSuspects(hits, thresholds.logP(1))
	*room = g.suspects
	defer suspectLists.Put(room)
	// Each drop lowers the threshold, so close calls wait until the clear ones are gone.
	for finest := byGreatestSum; finest <= byExactSum && len(hits) > 0 && len(g.suspects) > 0; finest++ {
		before := len(hits)
		if hits = g.keep(hits, thresholds.logP(before), finest); len(hits) != before {
			hits, finest = check.stepUp(thresholds, hits), byLeastSum
		}
	}
	return hits
}

func (g *stepGuard) findSuspects(hits []hit, strictest float64) {
	p := g.st.permutations
	if g.step.terms == 1 {
		space := g.st.borrowSpace()
		g.partners, g.complete = p.PairPartners(g.st.list(&space.lists[0], g.from.side, g.from.members)[0]), true
		g.st.spaces.put(space)
	} else {
		g.partners, g.complete = p.Partners(p.Set(g.step.traces, g.step.sums)), g.step.sums.Complete
	}
	for _, h := range hits {
		if guard := g.guardOf(h); guard.Applies() {
			least, _ := g.step.bounds.SumRange(h.sum, g.step.terms)
			if high := guard.LogTailBound(least); high > strictest {
				g.suspects = append(g.suspects, suspect{hit: h, low: math.Inf(-1), high: high})
			}
		}
	}
}

func (g *stepGuard) guardOf(h hit) null.Guard {
	return g.partners.Guard(&g.st.shapes[g.from.side.other()][h.feature])
}

// keep drops from hits, in place, those whose guard's p-value is above logP, as far as the finest precision tells.
func (g *stepGuard) keep(hits []hit, logP float64, finest precision) []hit {
	suspects := g.suspects
	return slices.DeleteFunc(hits, func(h hit) bool {
		for len(suspects) > 0 && suspects[0].feature < h.feature {
			suspects = suspects[1:]
		}
		if len(suspects) == 0 || suspects[0].feature != h.feature {
			return false
		}
		s := &suspects[0]
		for s.low <= logP && s.high > logP && s.precision < finest {
			g.refine(s)
		}
		return s.low > logP
	})
}

func (g *stepGuard) refine(s *suspect) {
	if !g.complete {
		p := g.st.permutations
		g.partners, g.complete = p.Partners(p.Set(g.step.traces, g.st.completeSums(g.from))), true
	}
	guard := g.guardOf(s.hit)
	least, greatest := g.step.bounds.SumRange(s.sum, g.step.terms)
	switch s.precision++; s.precision {
	case byExactMoments:
		s.high = guard.LogTailBound(least)
	case byLeastSum:
		s.high = guard.LogTail(least)
	case byGreatestSum:
		s.low = guard.LogTail(greatest)
	default:
		s.low = guard.LogTail(g.st.exactSums(g.from, []int32{s.feature})[0])
		s.high = s.low
	}
}
