package bimodule

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// screenPass is one batch's pass over the other view.
type screenPass struct {
	from   side
	screen kernel.Screen
	bounds kernel.Bounds
	// maxTerms is 1 only if each set is one feature. Their rows are then in the same order.
	maxTerms int
	// The plans index the screen's rows, and then the cached sums.
	rows       int
	cached     []*cachedSums
	plans      []sumPlan
	seedFilter *seedFilter
}

// sumPlan makes one set's sums from rows of squares.
type sumPlan struct {
	// Where that is less work, it starts from the sums of the set before, or from cached ones.
	fromPrevious bool
	cached       []*cachedSums
	plus, minus  []int32
	// keep, if set, takes the result.
	keep *cachedSums
	cut  int32
}

// newSumPlan returns the plan of sets[i] in terms of features.
func newSumPlan(sets []*set, i int, cache *sumCache) sumPlan {
	members := sets[i].members
	if i == 0 || len(members) == 1 {
		return cache.plan(members)
	}
	next := sumPlan{fromPrevious: true}
	if next.plus, next.minus = differ(members, sets[i-1].members); 16*next.terms() < len(members) {
		return next
	}
	if other := cache.plan(members); other.terms() <= next.terms() {
		return other
	}
	return next
}

func (p sumPlan) terms() int { return len(p.cached) + len(p.plus) + len(p.minus) }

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

var tileSpaces = sync.Pool{New: func() any { return new(tileSpace) }}

// run fills the stripes with the hits of each plan.
func (s *screenPass) run(ctx context.Context, stripes []stripe) error {
	tiles, scan := kernel.Tiles(s.screen.Columns()), s.scanSets
	if s.maxTerms == 1 {
		scan = s.scanSingles
	}
	return parallel.For(ctx, len(stripes), func(i int) {
		space := tileSpaces.Get().(*tileSpace)
		defer tileSpaces.Put(space)
		part := &stripes[i]
		part.hits, part.partners = slices.Grow(part.hits[:0], len(s.plans))[:len(s.plans)], part.partners[:0]
		for r := range part.hits {
			part.hits[r] = part.hits[r][:0]
		}
		for tile := i * tiles / len(stripes); tile < (i+1)*tiles/len(stripes) && ctx.Err() == nil; tile++ {
			scan(part, space, tile)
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
	rows := kernel.Resize(space.squares, s.rows+len(s.cached))[:s.rows]
	s.screen.Squares(rows, tile)
	for _, entry := range s.cached {
		rows = append(rows, entry.sums[tile])
	}
	space.squares = rows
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
		if r.keep != nil {
			r.keep.sums[tile] = sums
		}
	}
}
