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
	screen kernel.Screen
	bounds kernel.Bounds
	// singles says that each set is one feature, and that their rows are in the same order.
	singles bool
	// places has where each of the screen's rows goes, in the square cache if that is set. The plans index the same.
	places      []int32
	squareCache *squareCache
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
	hits [][]hit // by plan
	// partners are the hits that the seed filter keeps.
	partners []partner
}

// tileSpace is a worker's room for one tile.
type tileSpace struct {
	squares []kernel.Row
	hits    []kernel.Hit
}

// run fills the stripes with the hits of each plan.
func (s *screenPass) run(ctx context.Context, stripes []stripe) error {
	tiles, scan := kernel.Tiles(s.screen.Columns()), s.scanSets
	if s.singles {
		scan = s.scanSingles
	}
	return parallel.ForEach(ctx, len(stripes), func() func(int) {
		var space tileSpace
		return func(i int) {
			part := &stripes[i]
			part.hits, part.partners = slices.Grow(part.hits[:0], len(s.plans))[:len(s.plans)], part.partners[:0]
			for r := range part.hits {
				part.hits[r] = part.hits[r][:0]
			}
			for tile := i * tiles / len(stripes); tile < (i+1)*tiles/len(stripes) && ctx.Err() == nil; tile++ {
				scan(part, &space, tile)
			}
		}
	})
}

func (s *screenPass) scanSingles(part *stripe, space *tileSpace, tile int) {
	own := s.plans[0].cut
	if s.seedFilter == nil {
		space.hits = s.screen.Hits(space.hits[:0], tile, own)
	} else {
		space.hits = s.screen.Hits(space.hits[:0], tile, min(own, s.seedFilter.cut))
		part.partners = s.seedFilter.observe(part.partners, space.hits)
	}
	for _, h := range space.hits {
		if h.Square > own {
			part.hits[h.Row] = append(part.hits[h.Row], hit{h.Column, h.Square})
		}
	}
}

func (s *screenPass) scanSets(part *stripe, space *tileSpace, tile int) {
	var rows []kernel.Row
	if s.squareCache != nil {
		rows = s.squareCache.tile(tile)
	} else {
		space.squares = slices.Grow(space.squares[:0], len(s.places))[:len(s.places)]
		rows = space.squares
	}
	s.screen.Squares(rows, s.places, tile)
	var sums, zero kernel.Row
	present := kernel.Mask(s.screen.Columns(), tile)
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
