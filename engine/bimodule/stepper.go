package bimodule

import (
	"context"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

// stepper takes the steps of one search.
type stepper struct {
	*Searcher
	minR  float64
	shard shard
	// filtersSeeds says that all shards together step from every feature of the smaller view.
	filtersSeeds bool
	// Both are indexed by the side of the set that steps. The screen's thresholds
	// are the loosest that new steps will serve.
	thresholds, screenThresholds [2]*rejectionThresholds

	// permutations is nil if the p-values are normal theory's.
	permutations *null.Permutations
	shapes       [2][]null.Feature

	// screens are indexed by the side of their rows. saved is what they have gained by being coarse.
	screens [2]kernel.Screen
	coarse  bool
	saved   float64
	// filter is the seed filter, once it is complete.
	filter *seedFilter
	// stripes divide the other view among the workers, and are reused by each batch.
	stripes      []stripe
	rowOf        []int32
	squareCaches *[2]*squareCache
	// unfilled, if set, gives up the slots that a pass has reserved and not yet filled.
	unfilled func()
}

// runLength neighbouring sets go to one worker, which amends a Gram matrix from each to the next.
const runLength = 16

// close gives the square caches back to the Searcher.
func (st *stepper) close() {
	if st.unfilled != nil {
		st.unfilled()
	}
	if st.squareCaches != nil {
		st.idleSquareCaches.Store(st.squareCaches)
	}
}

// outcome is where a step leads.
type outcome struct {
	to        *set
	strongest float64
	// otherShard marks the first step of a seed that another shard follows.
	otherShard bool
}

// take steps from each of the sets, which are distinct, not empty and of one view.
// A seed filter, if given, sees the hits of them all, so none is taken from the cache.
func (st *stepper) take(ctx context.Context, sets []*set, m *seedFilter) ([]outcome, error) {
	from := sets[0].side
	outcomes := make([]outcome, len(sets))
	err := parallel.For(ctx, len(sets), func(i int) {
		if known := st.known(sets[i]); known != nil && m == nil {
			outcomes[i] = st.follow(sets[i], known)
		}
	})
	var missing []*set
	var pending []*outcome
	for i, s := range sets {
		if outcomes[i].to == nil {
			missing, pending = append(missing, s), append(pending, &outcomes[i])
		}
	}
	if err != nil || len(missing) == 0 {
		return outcomes, err
	}
	for _, b := range planBatches(missing, st.features(from), st.cacheSlots(from)) {
		members := make([]*set, len(b.jobs))
		for i, job := range b.jobs {
			members[i] = missing[job]
		}
		err := st.compute(ctx, members, b.rows, m, func(i int, s *step) {
			st.cache.put(members[i].id, s)
			*pending[b.jobs[i]] = st.follow(members[i], s)
		})
		if err != nil {
			return nil, err
		}
	}
	return outcomes, nil
}

// known returns the step of a set if that needs no screening.
func (st *stepper) known(of *set) *step {
	if len(of.members) == 1 && of.side != st.smallerSide() {
		if s := st.filter.stepOf(of.members[0]); s != nil {
			return s
		}
	}
	return st.cache.get(of.id, st.thresholds[of.side].level)
}

func (st *stepper) follow(from *set, s *step) outcome {
	floor := float64(s.terms) * st.minR * st.minR
	significant, members := s.decide(st.thresholds[from.side], floor, func(features []int32) []float64 { return st.exactSums(from, features) }, st.newStepGuard(from, s))
	otherShard := s.terms == 1 && st.follows(from.side) && !st.shard.leads(from, significant, st.features(from.side.other()))
	return outcome{newSet(from.side.other(), members), s.strongest, otherShard}
}

// exactSums returns T between the set and each of the features, in float64.
func (st *stepper) exactSums(from *set, features []int32) []float64 {
	members := st.vectors(from.side, from.members)
	sums := make([]float64, 0, len(features))
	const chunk = 48
	r := make([]float64, min(chunk, len(features))*len(members))
	for some := range slices.Chunk(features, chunk) {
		kernel.Dots(r, st.vectors(from.side.other(), some), members)
		for row := range slices.Chunk(r[:len(some)*len(members)], len(members)) {
			sums = append(sums, kernel.SumSquares(row))
		}
	}
	return sums
}

// compute screens one batch, and hands each set's step to done from any goroutine.
func (st *stepper) compute(ctx context.Context, sets []*set, rows []int32, m *seedFilter, done func(i int, s *step)) error {
	pass, rowOf := st.load(sets, rows)
	steps, err := st.prepare(ctx, sets, pass, rowOf)
	if err != nil {
		return err
	}
	pass.seedFilter = m
	if err := st.screen(ctx, sets, pass, steps); err != nil {
		return err
	}
	if m != nil {
		m.endBatch(st.stripesOf(pass), rows)
	}
	changed, err := st.reviewPrecision(ctx, len(pass.places)*pass.screen.Columns(), steps)
	if err != nil {
		return err
	}
	if changed && !pass.singles {
		// The doubts of large sets can cost far more than the batch did.
		return st.compute(ctx, sets, rows, m, done)
	}
	return parallel.For(ctx, len(sets), func(i int) { done(i, steps[i]) })
}

func (st *stepper) stripesOf(pass *screenPass) []stripe {
	return st.stripes[:min(len(st.stripes), kernel.Tiles(pass.screen.Columns()))]
}

// screen runs a pass and gives the steps their hits.
func (st *stepper) screen(ctx context.Context, sets []*set, pass *screenPass, steps []*step) error {
	from, stripes := sets[0].side, st.stripesOf(pass)
	if err := pass.run(ctx, stripes); err != nil {
		return err
	}
	st.unfilled = nil
	return parallel.ForEach(ctx, len(sets), func() func(int) {
		var hits []hit
		return func(i int) {
			hits = hits[:0]
			for _, s := range stripes {
				hits = append(hits, s.hits[i]...)
			}
			if steps[i].terms == 1 && from == st.smallerSide() {
				steps[i].strongest = st.strongestHit(sets[i], hits, pass.bounds)
			}
			steps[i].take(st.screenThresholds[from], hits)
		}
	})
}

// load readies the screen for a batch, and says in which row each feature's
// squares will be. Seeds are not cached, since few of them come up again.
func (st *stepper) load(sets []*set, rows []int32) (pass *screenPass, rowOf []int32) {
	from := sets[0].side
	terms := len(slices.MaxFunc(sets, func(a, b *set) int { return len(a.members) - len(b.members) }).members)
	pass = &screenPass{screen: st.screens[from], singles: terms == 1, plans: make([]sumPlan, len(sets))}
	if terms > 1 && len(rows) <= st.cacheSlots(from) {
		squareCache := st.squareCache(from)
		rows = squareCache.reserve(rows, terms, pass.screen)
		pass.squareCache, terms, rowOf = squareCache, squareCache.maxTerms, squareCache.slotOf
		st.unfilled = func() { squareCache.forget(rows) }
	} else {
		rowOf = st.rowOf
		for row, feature := range rows {
			rowOf[feature] = int32(row)
		}
	}
	pass.screen.Load(rows, terms)
	pass.places, pass.bounds = naming.Pick(rowOf, rows), pass.screen.Bounds(terms)
	return pass, rowOf
}

// prepare works out each set's null distribution and plan.
func (st *stepper) prepare(ctx context.Context, sets []*set, pass *screenPass, rowOf []int32) ([]*step, error) {
	from, freedom := sets[0].side, st.data.DegreesOfFreedom()
	loosest, steps := st.screenThresholds[from], make([]*step, len(sets))
	err := parallel.For(ctx, (len(sets)+runLength-1)/runLength, func(run int) {
		gram, release := st.borrowGram()
		defer release()
		for i := run * runLength; i < min(len(sets), (run+1)*runLength) && ctx.Err() == nil; i++ {
			r, members := newSumPlan(sets, i), sets[i].members
			s := &step{level: loosest.level, terms: len(members), bounds: pass.bounds}
			if s.terms > 1 {
				var previous *set
				if i%runLength > 0 && r.fromPrevious {
					previous = sets[i-1]
				}
				square, cube := st.traces(gram, sets[i], previous, r)
				s.traces = null.Traces{Size: float64(s.terms), Square: square, Cube: cube}
				s.sums = gram.SampleSums()
				s.null = null.Normal(s.traces, null.OneFeature, freedom)
			}
			r.locate(rowOf)
			r.cut = s.bounds.Possible(loosest.threshold(s, loosest.tests), s.terms)
			steps[i], pass.plans[i] = s, r
		}
	})
	return steps, err
}

// traces returns those of a set's Gram matrix. If previous is given, gram has just
// served it, and change leads from there.
func (st *stepper) traces(gram *kernel.Gram, of, previous *set, change sumPlan) (square, cube float64) {
	n := len(st.data.Samples)
	switch {
	case previous == nil || len(previous.members) == 1:
	case min(len(of.members), len(previous.members)) > n:
		return gram.Amend(st.vectors(of.side, change.plus), st.vectors(of.side, change.minus))
	case max(len(of.members), len(previous.members)) <= n && 2*len(change.plus) < len(of.members):
		return gram.Revise(st.vectors(of.side, of.members), places(of.members, previous.members), st.vectors(of.side, change.minus))
	}
	return gram.Traces(st.vectors(of.side, of.members))
}

// strongestHit is the largest exact r² between a one-feature set and its hits.
func (st *stepper) strongestHit(from *set, hits []hit, bounds kernel.Bounds) float64 {
	if len(hits) == 0 {
		return 0
	}
	var top int32
	for _, h := range hits {
		top = max(top, h.sum)
	}
	low, _ := bounds.Range(top)
	cut := bounds.Possible(low, 1)
	var rivals []int32
	for _, h := range hits {
		if h.sum > cut {
			rivals = append(rivals, h.feature)
		}
	}
	return slices.Max(st.exactSums(from, rivals))
}
