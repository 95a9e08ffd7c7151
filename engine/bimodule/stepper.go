package bimodule

import (
	"context"

	"biview/engine"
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

	// roundProgress, if set, hears how far a long call of take has come.
	roundProgress engine.Progress
	// sparse, if set, takes the place of all that follows.
	sparse *sparseViews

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
	// hitsPerSet is the mean in the last pass of each side.
	hitsPerSet [2]int
}

// outcome is where a step leads.
type outcome struct {
	to *set
	// strongest is the step's.
	strongest []hit
	bounds    kernel.Bounds
	// strongestSquare takes their place where the sums are exact.
	strongestSquare float64
	// otherShard marks the first step of a seed that another shard follows.
	otherShard bool
}

// take steps from each of the sets, which are distinct, not empty and of one view.
// A seed filter, if given, sees the hits of them all, so none is taken from the cache.
func (st *stepper) take(ctx context.Context, sets []*set, m *seedFilter) ([]outcome, error) {
	if st.sparse != nil {
		return st.takeSparse(ctx, sets)
	}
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
	return outcome{to: newSet(from.side.other(), members), strongest: s.strongest, bounds: s.bounds, otherShard: otherShard}
}
