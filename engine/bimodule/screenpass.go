package bimodule

import (
	"context"
	"math/bits"
	"slices"

	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// screenPass is one batch's pass over the other view.
type screenPass struct {
	screen *kernel.Screen
	other  *kernel.Quantised
	// squareCache, if set, takes the screen's rows at these slots, and the plans index it.
	squareCache *squareCache
	slots       []int32
	plans       []sumPlan
	seedFilter  *seedFilter
}

// sumPlan makes one set's sums from rows of squares.
type sumPlan struct {
	// fromPrevious starts from the sums of the set before, where that is less work.
	fromPrevious bool
	plus, minus  []int32
	cut          int32
}

// newSumPlan returns the plan of sets[i] in terms of features.
func newSumPlan(sets []*set, i int) sumPlan {
	members := sets[i].members
	if i > 0 && len(members) > 1 {
		if plus, minus := differ(members, sets[i-1].members); len(plus)+len(minus) < len(members) {
			return sumPlan{fromPrevious: true, plus: plus, minus: minus}
		}
	}
	return sumPlan{plus: slices.Clone(members)}
}

// locate turns the plan's features into rows.
func (r sumPlan) locate(rowOf []int32) {
	for _, terms := range [][]int32{r.plus, r.minus} {
		for k, feature := range terms {
			terms[k] = rowOf[feature]
		}
	}
}

// stripe is a run of tiles that one worker scans.
type stripe struct {
	squares []kernel.Row
	hits    [][]hit // by plan
}

// run fills the stripes with the hits of each plan.
func (s *screenPass) run(ctx context.Context, stripes []stripe) error {
	tiles := s.other.Tiles()
	return parallel.For(ctx, len(stripes), func(i int) {
		part := &stripes[i]
		part.hits = slices.Grow(part.hits[:0], len(s.plans))[:len(s.plans)]
		for r := range part.hits {
			part.hits[r] = part.hits[r][:0]
		}
		for tile := i * tiles / len(stripes); tile < (i+1)*tiles/len(stripes) && ctx.Err() == nil; tile++ {
			s.scan(part, tile)
		}
		if s.seedFilter != nil {
			s.seedFilter.observe(part.hits)
		}
	})
}

func (s *screenPass) scan(part *stripe, tile int) {
	part.squares = s.screen.Squares(part.squares, tile)
	rows := part.squares
	if s.squareCache != nil {
		rows = s.squareCache.tile(tile)
		for i, slot := range s.slots {
			rows[slot] = part.squares[i]
		}
	}
	var sums, zero kernel.Row
	present := s.other.Mask(tile)
	for i := range s.plans {
		r, start := &s.plans[i], &zero
		if r.fromPrevious {
			start = &sums
		}
		for above := kernel.Accumulate(&sums, start, rows, r.plus, r.minus, r.cut) & present; above != 0; above &= above - 1 {
			j := bits.TrailingZeros64(above)
			part.hits[i] = append(part.hits[i], hit{int32(tile*kernel.TileColumns + j), sums[j]})
		}
	}
}
