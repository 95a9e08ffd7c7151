package bimodule

import (
	"context"
	"slices"

	"biview/engine/internal/scratch"
	"biview/engine/internal/sparse"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

// mostSparseSums bounds the sums held at once.
const mostSparseSums = 1 << 21

// takeSparse is [stepper.take] by exact sums.
func (st *stepper) takeSparse(ctx context.Context, sets []*set) ([]outcome, error) {
	if err := st.sparse.fill(ctx, nil); err != nil {
		return nil, err
	}
	from, outcomes := sets[0].side, make([]outcome, len(sets))
	// Rounding must not take a report past the one that ends the round.
	const most = 0.99
	done := parallel.Counter(len(sets), st.roundProgress.Span(0, most))
	for jobs := range slices.Chunk(similarityOrder(sets, st.features(from)), max(1, mostSparseSums/st.features(from.other()))) {
		room := scratch.Borrow()
		tests, err := st.testSparse(ctx, naming.Pick(sets, jobs), room, done)
		if err != nil {
			return nil, err
		}
		for i, test := range tests {
			outcomes[jobs[i]] = st.followSparse(test)
		}
		room.Release()
	}
	return outcomes, nil
}

// testSparse settles each set's test by the cheapest means that leaves no doubt.
func (st *stepper) testSparse(ctx context.Context, sets []*set, room *scratch.Space, done func()) ([]*sparseTest, error) {
	from := sets[0].side
	view := st.sparse.views[from]
	sums, err := st.sparse.sums(ctx, sets, room)
	if err != nil {
		return nil, err
	}
	if err := view.readySpectrumFor(ctx, sets, view.boundsAbove); err != nil {
		return nil, err
	}
	tests, settled := make([]*sparseTest, len(sets)), make([]bool, len(sets))
	err = parallel.For(ctx, len(sets), func(i int) {
		tests[i] = &sparseTest{
			from: sets[i], own: view, other: st.sparse.views[from.other()], thresholds: st.thresholds[from], guarded: st.permutations != nil, sums: sums[i],
		}
		if settled[i] = tests[i].settleWithoutGram(ctx); settled[i] {
			done()
		}
	})
	if err != nil {
		return nil, err
	}
	var open []int
	for i := range sets {
		if !settled[i] {
			open = append(open, i)
		}
	}
	return tests, view.withGrams(ctx, naming.Pick(sets, open), func(i int, gram *sparse.Gram) {
		test := tests[open[i]]
		if len(test.from.members) <= view.boundsAbove || !test.settleWithin(view.spectrum.Outline(test.from.members, gram.Square(test.from.members))) {
			test.settle(ctx, view.traces(ctx, test.from, gram))
		}
		done()
	})
}

func (st *stepper) followSparse(test *sparseTest) outcome {
	from, terms := test.from, len(test.from.members)
	floor := float64(terms) * st.minR * st.minR
	otherShard := terms == 1 && st.follows(from.side) && !st.shard.leads(from, test.rejected, st.features(from.side.other()))
	o := outcome{to: newSet(from.side.other(), slices.Clone(test.reaching(test.rejected, floor))), otherShard: otherShard}
	if terms == 1 && from.side == st.smallerSide() {
		o.strongestSquare = slices.Max(test.sums)
	}
	return o
}
