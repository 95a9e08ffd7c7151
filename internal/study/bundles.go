package study

import (
	"context"

	"biview/engine"
)

// NearIdentical is the correlation at which two features of one view are bundled.
const NearIdentical = 0.95

// Bundles gives each of the features the place, among them, of the first one
// with which its correlation is at least NearIdentical and that leads a bundle.
func Bundles(ctx context.Context, view engine.View, features []int32) ([]int, error) {
	bundles := make([]int, len(features))
	var leaders []int
next:
	for i, feature := range features {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		values := view.Feature(int(feature))
		for _, leader := range leaders {
			if nearIdentical(values, view.Feature(int(features[leader]))) {
				bundles[i] = leader
				continue next
			}
		}
		bundles[i], leaders = i, append(leaders, i)
	}
	return bundles, nil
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
