package bimodules

import (
	"context"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/engine/cocommunity"
	"biview/internal/study"
	"biview/internal/study/param"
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

// Heatmap is a bimodule's correlations with their rows and columns grouped.
type Heatmap struct {
	// R holds one member of X after another, in the bimodule's own order.
	R    []float64
	X, Y cocommunity.Side
}

// Heatmap groups a bimodule's members by spectral co-clustering, in order of co-modularity.
func (b Bimodule) Heatmap(ctx context.Context, in *study.Inputs, k param.K) (*Heatmap, error) {
	r := in.Data.Correlations(b.X, b.Y)
	x, y, err := cocommunity.Arrange(ctx, r, len(b.X), len(b.Y), k.X, k.Y)
	return &Heatmap{r, x, y}, err
}

// Scores summarises each side of a bimodule by one number for each sample.
func (b Bimodule) Scores(in *study.Inputs) (x, y []float64) {
	return bimodule.Scores(in.Data, b.Bimodule)
}
