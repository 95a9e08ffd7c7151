package bimodule

import (
	"cmp"
	"context"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/internal/base/parallel"
)

// compute screens one batch, and hands each set's step to done from any goroutine.
func (st *stepper) compute(ctx context.Context, sets []*set, m *seedFilter, done func(i int, s *step)) error {
	steps, err := st.newSteps(ctx, sets)
	for first := 0; first < len(sets) && err == nil; {
		pass := st.newPass(sets[first:], m)
		end := first + st.withinHitBudget(pass, steps[first:])
		var changed bool
		if changed, err = st.screen(ctx, pass, sets[first:end], steps[first:end]); err != nil || changed && pass.maxTerms > 1 {
			// The doubts of large sets can cost far more than to screen them again.
			continue
		}
		err = inRuns(ctx, end-first, func(from, to int) {
			for i := first + from; i < first+to && ctx.Err() == nil; i++ {
				done(i, steps[i])
			}
		})
		first = end
	}
	return err
}

// newSteps works out each set's null distribution.
func (st *stepper) newSteps(ctx context.Context, sets []*set) ([]*step, error) {
	loosest, steps := st.screenThresholds[sets[0].side], make([]*step, len(sets))
	ends := runsOfSets(sets, len(st.data.Samples))
	err := parallel.For(ctx, len(ends)-1, func(run int) {
		space := st.borrowSpace()
		defer st.spaces.put(space)
		for i := ends[run]; i < ends[run+1] && ctx.Err() == nil; i++ {
			s := &step{level: loosest.level, terms: len(sets[i].members)}
			if s.terms > 1 {
				s.traces, s.sums = st.moments(sets[i], space)
				s.null = null.Normal(s.traces, null.OneFeature, loosest.freedom)
			}
			steps[i], s.least = s, loosest.threshold(s, loosest.tests)
		}
	})
	return steps, err
}

// newPass returns one that suits any of the sets.
func (st *stepper) newPass(sets []*set, m *seedFilter) *screenPass {
	from := sets[0].side
	pass := &screenPass{from: from, screen: st.screens[from], maxTerms: 1, seedFilter: m}
	if terms := len(slices.MaxFunc(sets, func(a, b *set) int { return len(a.members) - len(b.members) }).members); terms > 1 {
		st.sumCaches[from].beginBatch(pass.screen, terms)
		pass.maxTerms = st.sumCaches[from].maxTerms
	}
	pass.bounds = pass.screen.Bounds(pass.maxTerms)
	return pass
}

// screen gives the steps their hits, and reports whether they have made the screens change.
func (st *stepper) screen(ctx context.Context, pass *screenPass, sets []*set, steps []*step) (changed bool, err error) {
	pass.plans = make([]sumPlan, len(sets))
	err = inRuns(ctx, len(sets), func(first, end int) {
		for i := first; i < end; i++ {
			s := steps[i]
			s.bounds, s.hits, s.doubts = pass.bounds, nil, 0
			pass.plans[i] = newSumPlan(sets, i, st.sumCaches[pass.from])
			pass.plans[i].cut = s.bounds.Possible(s.least, s.terms)
		}
	})
	if err != nil {
		return false, err
	}
	rows, columns := st.load(sets, pass), pass.screen.Columns()
	stripes := st.stripes[:min(len(st.stripes), kernel.Tiles(columns))]
	if err := cmp.Or(pass.run(ctx, stripes), st.gatherHits(ctx, pass.from, stripes, steps)); err != nil {
		return false, err
	}
	if pass.seedFilter != nil {
		pass.seedFilter.endBatch(stripes, rows)
	}
	st.noteHits(pass.from, stripes, len(sets))
	pass.screen = nil // so that a change frees it
	return st.reviewPrecision(ctx, len(rows)*columns, steps)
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
	st.sumCaches[pass.from].reserve(sets, pass.plans, kernel.Tiles(pass.screen.Columns()))
	pass.screen.Load(rows, pass.maxTerms)
	return rows
}

func (st *stepper) gatherHits(ctx context.Context, from side, stripes []stripe, steps []*step) error {
	return parallel.ForEach(ctx, len(steps), func() func(int) {
		var hits []hit
		return func(i int) {
			hits = hits[:0]
			for _, s := range stripes {
				hits = append(hits, s.hits[i]...)
			}
			if steps[i].terms == 1 && from == st.smallerSide() {
				steps[i].strongest = strongestHits(hits, steps[i].bounds)
			}
			steps[i].take(st.screenThresholds[from], hits)
		}
	})
}

// inRuns spreads indices over the workers a few at a time, since neighbouring sets are alike.
func inRuns(ctx context.Context, count int, do func(first, end int)) error {
	length := min(16, max(1, count/(4*parallel.Workers())))
	return parallel.For(ctx, (count+length-1)/length, func(run int) { do(run*length, min(count, (run+1)*length)) })
}
