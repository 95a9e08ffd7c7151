package bimodules

import (
	"context"

	"biview/engine/bimodule"
	"biview/engine/cocommunity"
	"biview/internal/study"
	"biview/internal/study/param"
)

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
