package bimodule

import (
	"context"
	"slices"

	"biview/engine/internal/kernel"
)

// persistence is the Jaccard similarity at which a bimodule still counts as itself.
const persistence = 0.5

// Stability returns for each bimodule the least and greatest α of the unbroken range,
// among alphas and around the options' own, over which it persists: a search that starts
// from one of its sides settles on a significant bimodule that shares half of their feature pairs.
func (s *Searcher) Stability(ctx context.Context, options Options, bimodules []Bimodule, alphas []float64) ([][2]float64, error) {
	if err := s.checkData(); err != nil {
		return nil, err
	}
	for _, b := range bimodules {
		if err := b.checkMembers(s.data); err != nil {
			return nil, err
		}
	}
	alphas = slices.Sorted(slices.Values(alphas))
	own, _ := slices.BinarySearch(alphas, options.Alpha)
	below, above := alphas[:own], alphas[own:]
	slices.Reverse(below)
	ranges := slices.Repeat([][2]float64{{options.Alpha, options.Alpha}}, len(bimodules))
	for end, outwards := range [][]float64{below, above} {
		alive := kernel.Sequence(len(bimodules))
		for _, options.Alpha = range outwards {
			var err error
			if alive, err = s.persisting(ctx, options, bimodules, alive); err != nil {
				return nil, err
			}
			for _, i := range alive {
				ranges[i][end] = options.Alpha
			}
		}
	}
	return ranges, nil
}

// persisting returns those of the bimodules at the given indices that persist under the options.
func (s *Searcher) persisting(ctx context.Context, options Options, bimodules []Bimodule, indices []int32) ([]int32, error) {
	if len(indices) == 0 {
		return nil, nil
	}
	run, err := s.newSearch(ctx, options)
	if err != nil {
		return nil, err
	}
	run.countOnly = true
	var trajectories []*trajectory
	for _, i := range indices {
		for v, members := range bimodules[i].members() {
			trajectories = append(trajectories, &trajectory{home: side(v).other(), next: newSet(side(v), members)})
		}
	}
	if _, err := run.iterate(ctx, trajectories, func() {}); err != nil {
		return nil, err
	}
	if err := run.describeEnds(ctx, trajectories); err != nil {
		return nil, err
	}
	var alive []int32
	for k, i := range indices {
		if slices.ContainsFunc(trajectories[2*k:2*k+2], func(w *trajectory) bool { return w.found != nil && Jaccard(*w.found, bimodules[i]) >= persistence }) {
			alive = append(alive, i)
		}
	}
	return alive, nil
}
