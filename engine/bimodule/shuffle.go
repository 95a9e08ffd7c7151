package bimodule

import (
	"cmp"
	"context"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/sparse"
	"biview/engine/internal/stored"
	"biview/internal/base/memory"
)

// Shuffle searches the data with Y's samples in a random order, so that whatever
// it finds is chance (section 4.2.1). The order respects the design, and depends on
// the options' Seed and on run alone. Its bimodules are for counting: their edges
// and fragility are not measured.
func Shuffle(ctx context.Context, d *engine.Dataset, options Options, run int, progress engine.Progress) (*Result, error) {
	return NewSearcher(d, options.Memory).Shuffle(ctx, options, run, progress)
}

// Shuffle is the function [Shuffle], with X readied once for all runs.
func (s *Searcher) Shuffle(ctx context.Context, options Options, run int, progress engine.Progress) (*Result, error) {
	if err := s.checkData(); err != nil {
		return nil, err
	}
	d, shuffled := s.data, *s.data
	order := d.Permutation(newRandom(options.Seed, shuffleStream, run))
	spare, _ := s.spareValues.Get().(*[]float64)
	spare = cmp.Or(spare, new([]float64))
	v, moved := sideY, &shuffled.Y
	if x, y := stored.Compact(d.X), stored.Compact(d.Y); x == nil && sparse.Suits(x, y) && len(d.Removed) == 1 {
		// With no covariates to adjust for again, moving X back is the same, and leaves Y's non-zeros in order.
		v, moved, order = sideX, &shuffled.X, inverse(order)
	}
	var err error
	if *moved, err = permute(ctx, d, *moved, kernel.Sequence(len(moved.Features)), order, *spare); err != nil {
		return nil, err
	}
	*spare = moved.Values
	defer s.spareValues.Put(spare)
	own := s.oneOff(options.Memory)
	own.data, own.prepared[v] = &shuffled, newPreparedView(d, *moved)
	search, err := own.newSearch(ctx, options)
	if err != nil {
		return nil, err
	}
	search.countOnly, search.progress = true, progress
	return search.complete(ctx)
}

func inverse(order []int) []int {
	places := make([]int, len(order))
	for place, source := range order {
		places[source] = place
	}
	return places
}

// permute copies a view, into spare if that is not nil, with the samples of some features reordered.
// Those are then adjusted again, since they are no longer orthogonal to the covariates.
func permute(ctx context.Context, d *engine.Dataset, v engine.View, features []int32, order []int, spare []float64) (engine.View, error) {
	if compact := stored.Compact(v); compact != nil {
		permuted, err := compact.Permuted(ctx, features, order, d.Removed, nothingLeft)
		return stored.View(v.Features, permuted), err
	}
	permuted := engine.View{Features: v.Features, Values: spare}
	if spare == nil {
		permuted.Values = memory.Block[float64](len(v.Values))
	}
	if len(features) < len(v.Features) {
		copy(permuted.Values, v.Values)
	}
	err := inRuns(ctx, len(features), func(first, end int) {
		for _, feature := range features[first:end] {
			from, to := v.Feature(int(feature)), permuted.Feature(int(feature))
			for sample, source := range order {
				to[sample] = from[source]
			}
			regressOut(to, d.Removed)
		}
	})
	return permuted, err
}
