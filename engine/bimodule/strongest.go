package bimodule

import (
	"context"
	"slices"

	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// strongestHits returns those of one feature's hits that may have the largest r², with the screen's largest first.
func strongestHits(hits []hit, bounds kernel.Bounds) []hit {
	if len(hits) == 0 {
		return nil
	}
	top := slices.MaxFunc(hits, func(a, b hit) int { return int(a.sum - b.sum) })
	low, _ := bounds.Range(top.sum)
	cut, rivals := bounds.Possible(low, 1), []hit{top}
	for _, h := range hits {
		if h.sum > cut && h != top {
			rivals = append(rivals, h)
		}
	}
	return rivals
}

// noteStrongest settles a seed's largest r², unless it cannot be the largest so far.
func (s *search) noteStrongest(seed *set, first outcome) {
	if s.strongest = max(s.strongest, first.strongestSquare); len(first.strongest) == 0 {
		return
	}
	if _, high := first.bounds.Range(first.strongest[0].sum); high > s.strongest {
		s.strongest = max(s.strongest, slices.Max(s.exactSums(seed, featuresOf(first.strongest))))
	}
}

// confirmStrongest looks at every correlation when none was a sure hit of the
// screen, which happens only with few pairs or a tiny α.
func (s *search) confirmStrongest(ctx context.Context) error {
	v := s.smallerSide()
	if s.sparse != nil || s.strongest >= s.thresholds[v].threshold(&step{terms: 1}, s.thresholds[v].tests) {
		return nil
	}
	strongest := make([]float64, len(s.seeds[v]))
	err := parallel.For(ctx, len(strongest), func(i int) {
		var features [2][]int32
		features[v] = s.seeds[v][i : i+1]
		for _, r := range s.data.Correlations(features[sideX], features[sideY]) {
			strongest[i] = max(strongest[i], r*r)
		}
	})
	for _, r2 := range strongest {
		s.strongest = max(s.strongest, r2)
	}
	return err
}
