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
	stripes []stripe
	// rowOf is −1 for each feature, but while a batch is loaded.
	rowOf     []int32
	sumCaches [2]*sumCache
}

// outcome is where a step leads.
type outcome struct {
	to *set
	// strongest is the step's.
	strongest []hit
	bounds    kernel.Bounds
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
	for _, jobs := range planBatches(missing, st.features(from)) {
		members := naming.Pick(missing, jobs)
		err := st.compute(ctx, members, m, func(i int, s *step) {
			st.cache.put(members[i].id, s)
			*pending[jobs[i]] = st.follow(members[i], s)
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
	return outcome{newSet(from.side.other(), members), s.strongest, s.bounds, otherShard}
}

// compute screens one batch, and hands each set's step to done from any goroutine.
func (st *stepper) compute(ctx context.Context, sets []*set, m *seedFilter, done func(i int, s *step)) error {
	pass := st.newPass(sets, m)
	steps, err := st.prepare(ctx, sets, pass)
	if err != nil {
		return err
	}
	rows := st.load(sets, pass)
	if err := st.screen(ctx, sets, pass, steps); err != nil {
		return err
	}
	if m != nil {
		m.endBatch(st.stripesOf(pass), rows)
	}
	singles := pass.maxTerms == 1
	changed, err := st.reviewPrecision(ctx, len(rows)*pass.screen.Columns(), steps)
	if err != nil {
		return err
	}
	if changed && !singles {
		// The doubts of large sets can cost far more than the batch did.
		return st.compute(ctx, sets, m, done)
	}
	return inRuns(ctx, len(sets), func(from, to int) {
		for i := from; i < to && ctx.Err() == nil; i++ {
			done(i, steps[i])
		}
	})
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
	return parallel.ForEach(ctx, len(sets), func() func(int) {
		var hits []hit
		return func(i int) {
			hits = hits[:0]
			for _, s := range stripes {
				hits = append(hits, s.hits[i]...)
			}
			if steps[i].terms == 1 && from == st.smallerSide() {
				steps[i].strongest = strongestHits(hits, pass.bounds)
			}
			steps[i].take(st.screenThresholds[from], hits)
		}
	})
}

func (st *stepper) newPass(sets []*set, m *seedFilter) *screenPass {
	from := sets[0].side
	terms := len(slices.MaxFunc(sets, func(a, b *set) int { return len(a.members) - len(b.members) }).members)
	pass := &screenPass{screen: st.screens[from], maxTerms: 1, plans: make([]sumPlan, len(sets)), seedFilter: m}
	if terms > 1 {
		st.sumCaches[from].beginBatch(pass.screen, terms)
		pass.maxTerms = st.sumCaches[from].maxTerms
	}
	pass.bounds = pass.screen.Bounds(pass.maxTerms)
	return pass
}

// prepare works out each set's null distribution and plan.
func (st *stepper) prepare(ctx context.Context, sets []*set, pass *screenPass) ([]*step, error) {
	from, freedom := sets[0].side, st.data.DegreesOfFreedom()
	loosest, steps := st.screenThresholds[from], make([]*step, len(sets))
	ends := runsOfSets(sets, len(st.data.Samples))
	err := parallel.For(ctx, len(ends)-1, func(run int) {
		space := st.borrowSpace()
		defer st.spaces.put(space)
		for i := ends[run]; i < ends[run+1] && ctx.Err() == nil; i++ {
			s := &step{level: loosest.level, terms: len(sets[i].members), bounds: pass.bounds}
			if s.terms > 1 {
				s.traces, s.sums = st.moments(sets[i], space)
				s.null = null.Normal(s.traces, null.OneFeature, freedom)
			}
			steps[i], pass.plans[i] = s, newSumPlan(sets, i, st.sumCaches[from])
			pass.plans[i].cut = s.bounds.Possible(loosest.threshold(s, loosest.tests), s.terms)
		}
	})
	return steps, err
}

// inRuns spreads indices over the workers a few at a time, since neighbouring sets are alike.
func inRuns(ctx context.Context, count int, do func(first, end int)) error {
	length := min(16, max(1, count/(4*parallel.Workers())))
	return parallel.For(ctx, (count+length-1)/length, func(run int) { do(run*length, min(count, (run+1)*length)) })
}

// load gives the screen the features that the plans need, which it returns, and makes the plans refer to their rows.
func (st *stepper) load(sets []*set, pass *screenPass) (rows []int32) {
	for _, plan := range pass.plans {
		for _, terms := range [][]int32{plan.plus, plan.minus} {
			for k, feature := range terms {
				if st.rowOf[feature] < 0 {
					st.rowOf[feature], rows = int32(len(rows)), append(rows, feature)
				}
				terms[k] = st.rowOf[feature]
			}
		}
	}
	for _, feature := range rows {
		st.rowOf[feature] = -1
	}
	st.sumCaches[sets[0].side].reserve(sets, pass.plans, kernel.Tiles(pass.screen.Columns()))
	pass.screen.Load(rows, pass.maxTerms)
	pass.rows = len(rows)
	for i := range pass.plans {
		plan := &pass.plans[i]
		for _, entry := range plan.cached {
			if !slices.Contains(pass.cached, entry) {
				pass.cached = append(pass.cached, entry)
			}
			plan.plus = append(plan.plus, int32(len(rows)+slices.Index(pass.cached, entry)))
		}
	}
	return rows
}
