package bimodule

import (
	"context"
	"slices"

	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// stepper takes the steps of one search.
type stepper struct {
	*Searcher
	minR  float64
	shard shard
	// mirrored says that all shards together step from every feature of the smaller view.
	mirrored bool
	// rules and ceilings are indexed by the side of the set that steps. A ceiling
	// is the loosest rule that new steps will serve.
	rules, ceilings [2]*rule

	screen kernel.Screen
	// stripes divide the other view among the workers, and are reused by each batch.
	stripes []stripe
	rowOf   []int32
	shelves *[2]*shelf
	// unfilled, if set, gives up the slots that a sweep has reserved and not yet filled.
	unfilled func()
}

// runLength neighbouring sets go to one worker, which amends a Gram matrix from each to the next.
const runLength = 16

// close gives the shelves back to the Searcher.
func (st *stepper) close() {
	if st.unfilled != nil {
		st.unfilled()
	}
	if st.shelves != nil {
		st.idleShelves.Store(st.shelves)
	}
}

// outcome is where a step leads.
type outcome struct {
	to        *set
	strongest float64
	// foreign marks the first step of a seed that another shard walks.
	foreign bool
}

// take steps from each of the sets, which are distinct, not empty and of one view.
// A mirror, if given, sees the hits of them all, so none is taken from the cache.
func (st *stepper) take(ctx context.Context, sets []*set, m *mirror) ([]outcome, error) {
	from := sets[0].side
	outcomes := make([]outcome, len(sets))
	err := parallel.For(ctx, len(sets), func(i int) {
		if known := st.cache.get(sets[i].id, st.rules[from].level); known != nil && m == nil {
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
	for _, b := range planBatches(missing, st.features(from), st.shelfSlots(from)) {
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
	significant, members := s.decide(st.rules[from.side], floor, func(features []int32) []float64 { return st.exactSums(from, features) })
	foreign := s.terms == 1 && st.follows(from.side) && !st.shard.leads(from, significant, st.features(from.side.other()))
	return outcome{newSet(from.side.other(), members), s.strongest, foreign}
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
func (st *stepper) compute(ctx context.Context, sets []*set, rows []int32, m *mirror, done func(i int, s *step)) error {
	from := sets[0].side
	pass, rowOf := st.load(sets, rows)
	steps, err := st.prepare(ctx, sets, pass, rowOf)
	if err != nil {
		return err
	}
	if pass.mirror = m; m != nil {
		m.seen += len(sets)
		for i := range pass.recipes {
			pass.recipes[i].cut = min(pass.recipes[i].cut, m.cut)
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
			if kept, _ := steps[i].trim(st.ceilings[from], hits); len(kept) > 0 {
				steps[i].hits = slices.Clone(kept)
			}
			done(i, steps[i])
		}
	})
}

// load readies the screen for a batch, and says in which row each feature's
// squares will be. Seeds are not shelved, since few of them come up again.
func (st *stepper) load(sets []*set, rows []int32) (pass *sweep, rowOf []int32) {
	from := sets[0].side
	pass = &sweep{screen: &st.screen, other: st.packed[from.other()], recipes: make([]recipe, len(sets))}
	terms := len(slices.MaxFunc(sets, func(a, b *set) int { return len(a.members) - len(b.members) }).members)
	if terms > 1 && len(rows) <= st.shelfSlots(from) {
		shelf := st.shelf(from)
		rows = shelf.reserve(rows, terms, pass.other.Tiles())
		for _, feature := range rows {
			pass.slots = append(pass.slots, shelf.slotOf[feature])
		}
		pass.shelf, terms, rowOf = shelf, shelf.maxTerms, shelf.slotOf
		st.unfilled = func() { shelf.forget(rows) }
	} else {
		rowOf = st.rowOf
		for row, feature := range rows {
			rowOf[feature] = int32(row)
		}
	}
	st.screen.Load(st.packed[from], rows, pass.other, terms)
	return pass, rowOf
}

// prepare works out each set's law and recipe.
func (st *stepper) prepare(ctx context.Context, sets []*set, pass *sweep, rowOf []int32) ([]*step, error) {
	from, freedom := sets[0].side, st.data.DegreesOfFreedom()
	ceiling, steps := st.ceilings[from], make([]*step, len(sets))
	err := parallel.For(ctx, (len(sets)+runLength-1)/runLength, func(run int) {
		gram, release := st.borrowGram()
		defer release()
		for i := run * runLength; i < min(len(sets), (run+1)*runLength) && ctx.Err() == nil; i++ {
			r, members := newRecipe(sets, i), sets[i].members
			s := &step{level: ceiling.level, terms: len(members), bounds: st.screen.Bounds}
			if s.terms > 1 {
				var previous *set
				if i%runLength > 0 && r.fromPrevious {
					previous = sets[i-1]
				}
				square, cube := st.traces(gram, sets[i], previous, r)
				s.law = newLaw(newSpectrum(s.terms, square, cube, freedom), newSpectrum(1, 1, 1, freedom), freedom)
			}
			r.locate(rowOf)
			r.cut = s.bounds.Possible(ceiling.threshold(s, ceiling.tests), s.terms)
			steps[i], pass.recipes[i] = s, r
		}
	})
	return steps, err
}

// traces returns those of a set's Gram matrix. If previous is given, gram has just
// served it, and change leads from there.
func (st *stepper) traces(gram *kernel.Gram, of, previous *set, change recipe) (square, cube float64) {
	n := len(st.data.Samples)
	switch {
	case previous == nil || len(previous.members) == 1:
	case min(len(of.members), len(previous.members)) > n:
		return gram.Amend(st.vectors(of.side, change.plus), st.vectors(of.side, change.minus))
	case max(len(of.members), len(previous.members)) <= n && 2*len(change.plus) < len(of.members):
		return gram.Revise(st.vectors(of.side, of.members), places(of.members, previous.members))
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
