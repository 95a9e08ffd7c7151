package study

import (
	"context"
	"slices"

	"biview/engine"
)

// NearIdentical is the correlation at which two features of one view are bundled.
const NearIdentical = 0.95

// Bundles gives each of the features the place, among them, of the first one
// with which its correlation is at least NearIdentical and that leads a bundle.
func Bundles(ctx context.Context, view engine.View, features []int32) ([]int, error) {
	if len(features) > 0 {
		if samples := len(view.Feature(0)); view.Compact != nil && samples*len(features) > mostBundledValues || len(features) > mostCompared && samples >= fewestCorrelated {
			return bundlesByCorrelations(ctx, &engine.Dataset{Samples: make([]string, samples), X: view, Y: view}, features)
		}
	}
	bundles, values := make([]int, len(features)), make([][]float64, len(features))
	var leaders []int
	for i, feature := range features {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		values[i] = view.Feature(int(feature))
		bundles[i], leaders = joinOrLead(i, leaders, func(leader int) bool { return nearIdentical(values[i], values[leader]) })
	}
	return bundles, nil
}

const (
	// mostBundledValues is the most values of a compact view that are expanded at once.
	mostBundledValues = 1 << 23
	// Over mostCompared features, blocks of correlations are quicker than pair after pair. They need fewestCorrelated samples.
	mostCompared     = 2000
	fewestCorrelated = 4
)

func bundlesByCorrelations(ctx context.Context, self *engine.Dataset, features []int32) ([]int, error) {
	const block = 128
	bundles := make([]int, len(features))
	var leaders []int
	for from := 0; from < len(features); from += block {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		to := min(len(features), from+block)
		r := self.Correlations(features[from:to], features[:to])
		for i := from; i < to; i++ {
			bundles[i], leaders = joinOrLead(i, leaders, func(leader int) bool { return r[(i-from)*to+leader] >= NearIdentical })
		}
	}
	return bundles, nil
}

// joinOrLead returns the first of the leaders that i is like, or else i and the leaders with it.
func joinOrLead(i int, leaders []int, isLike func(leader int) bool) (int, []int) {
	if at := slices.IndexFunc(leaders, isLike); at >= 0 {
		return leaders[at], leaders
	}
	return i, append(leaders, i)
}

// nearIdentical uses |a−b|² = 2−2r, a sum that unrelated features overrun within a few samples.
func nearIdentical(a, b []float64) bool {
	distance := 0.0
	for i, value := range a {
		if distance += (value - b[i]) * (value - b[i]); distance > 2-2*NearIdentical {
			return false
		}
	}
	return true
}
