package bimodule

import (
	"context"
	"slices"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/stored"
	"biview/internal/base/parallel"
)

// Shuffle searches the data with Y's samples in a random order, so that whatever
// it finds is chance (section 4.2.1). The order respects the design, and depends on
// the options' Seed and on run alone. Its bimodules are for counting: their edges
// and fragility are not measured.
func Shuffle(ctx context.Context, d *engine.Dataset, options Options, run int, progress engine.Progress) (*Result, error) {
	if err := d.Check(); err != nil {
		return nil, err
	}
	shuffled := *d
	order := d.Permutation(newRandom(options.Seed, shuffleStream, run))
	var err error
	if shuffled.Y, err = permute(ctx, d, d.Y, kernel.Sequence(len(d.Y.Features)), order); err != nil {
		return nil, err
	}
	s, err := newOneOffSearcher(&shuffled, options).newSearch(ctx, options)
	if err != nil {
		return nil, err
	}
	s.countOnly, s.progress = true, progress
	return s.complete(ctx)
}

// permute copies a view with the samples of some features reordered. Those are
// then adjusted again, since they are no longer orthogonal to the covariates.
func permute(ctx context.Context, d *engine.Dataset, v engine.View, features []int32, order []int) (engine.View, error) {
	if compact := stored.Compact(v); compact != nil {
		permuted, err := compact.Permuted(ctx, features, order, d.Removed, nothingLeft)
		return stored.View(v.Features, permuted), err
	}
	permuted := engine.View{Features: v.Features, Values: slices.Clone(v.Values)}
	err := parallel.For(ctx, len(features), func(i int) {
		from, to := v.Feature(int(features[i])), permuted.Feature(int(features[i]))
		for sample, source := range order {
			to[sample] = from[source]
		}
		regressOut(to, d.Removed)
	})
	return permuted, err
}
