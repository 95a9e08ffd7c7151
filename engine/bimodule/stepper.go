package bimodule

import (
	"context"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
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

	screen kernel.Screen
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
		if known := st.cache.get(sets[i].id, st.thresholds[from].level); known != nil && m == nil {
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
	from := sets[0].side
	pass, rowOf := st.load(sets, rows)
	steps, err := st.prepare(ctx, sets, pass, rowOf)
	if err != nil {
		return err
	}
	if pass.seedFilter = m; m != nil {
		m.seen += len(sets)
		for i := range pass.plans {
			pass.plans[i].cut = min(pass.plans[i].cut, m.cut)
		}
	}
	stripes := st.stripes[:min(len(st.stripes), pass.other.Tiles())]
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
				steps[i].strongest = st.strongestHit(sets[i], hits)
			}
			if kept, _ := steps[i].trim(st.screenThresholds[from], hits); len(kept) > 0 {
				steps[i].hits = slices.Clone(kept)
			}
			done(i, steps[i])
		}
	})
}

// load readies the screen for a batch, and says in which row each feature's
// squares will be. Seeds are not cached, since few of them come up again.
func (st *stepper) load(sets []*set, rows []int32) (pass *screenPass, rowOf []int32) {
	from := sets[0].side
	pass = &screenPass{screen: &st.screen, other: st.quantised[from.other()], plans: make([]sumPlan, len(sets))}
	terms := len(slices.MaxFunc(sets, func(a, b *set) int { return len(a.members) - len(b.members) }).members)
	if terms > 1 && len(rows) <= st.cacheSlots(from) {
		squareCache := st.squareCache(from)
		rows = squareCache.reserve(rows, terms, pass.other.Tiles())
		for _, feature := range rows {
			pass.slots = append(pass.slots, squareCache.slotOf[feature])
		}
		pass.squareCache, terms, rowOf = squareCache, squareCache.maxTerms, squareCache.slotOf
		st.unfilled = func() { squareCache.forget(rows) }
	} else {
		rowOf = st.rowOf
		for row, feature := range rows {
			rowOf[feature] = int32(row)
		}
	}
	st.screen.Load(st.quantised[from], rows, pass.other, terms)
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
			s := &step{level: loosest.level, terms: len(members), bounds: st.screen.Bounds}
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
func (st *stepper) strongestHit(from *set, hits []hit) float64 {
	if len(hits) == 0 {
		return 0
	}
	var top int32
	for _, h := range hits {
		top = max(top, h.sum)
	}
	low, _ := st.screen.Range(top)
	cut := st.screen.Possible(low, 1)
	var rivals []int32
	for _, h := range hits {
		if h.sum > cut {
			rivals = append(rivals, h.feature)
		}
	}
	return slices.Max(st.exactSums(from, rivals))
}
