package bimodules

import (
	"cmp"
	"context"
	"math"
	"slices"

	"biview/engine/cocommunity"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/views"
)

// Heatmap is a bimodule's correlations with their rows and columns grouped.
type Heatmap struct {
	// R holds one member of X after another, in the bimodule's own order.
	R    []float64
	X, Y cocommunity.Side
	// ByParts is set if the groups are the parts, after which come the members of none.
	ByParts bool
}

// Heatmap groups a bimodule's members by its parts, unless it has none or k is given.
func (b *Bimodule) Heatmap(ctx context.Context, in *study.Inputs, k param.K) (*Heatmap, error) {
	if len(b.Parts) == 0 || k != param.AutoK {
		return b.clusteredHeatmap(ctx, in, k)
	}
	return &Heatmap{in.Data.Correlations(b.X, b.Y), b.sideByParts(in, 0), b.sideByParts(in, 1), true}, ctx.Err()
}

// clusteredHeatmap groups by spectral co-clustering, in order of co-modularity.
func (b *Bimodule) clusteredHeatmap(ctx context.Context, in *study.Inputs, k param.K) (*Heatmap, error) {
	r := in.Data.Correlations(b.X, b.Y)
	x, y, err := cocommunity.Arrange(ctx, r, len(b.X), len(b.Y), k.X, k.Y)
	return &Heatmap{R: r, X: x, Y: y}, err
}

// sideByParts orders each part's members by their signed weights, which keeps like signs together.
func (b *Bimodule) sideByParts(in *study.Inputs, side int) cocommunity.Side {
	s := cocommunity.Side{Group: b.PartOf()[side], Sizes: make([]int, len(b.Parts))}
	weights := slices.Clone(b.Weights(in)[side])
	own := make([][]float64, len(b.Parts))
	for i := range own {
		own[i] = b.Parts[i].Weights(in)[side]
	}
	for place, part := range s.Group {
		if s.Order = append(s.Order, int32(place)); part > 0 {
			weights[place] = own[part-1][s.Sizes[part-1]]
			s.Sizes[part-1]++
		}
	}
	block := func(place int32) int32 { return cmp.Or(s.Group[place], math.MaxInt32) }
	slices.SortStableFunc(s.Order, func(i, j int32) int {
		return cmp.Or(cmp.Compare(block(i), block(j)), cmp.Compare(rounded(weights[j]), rounded(weights[i])))
	})
	return s
}

// Data is the heatmap to draw, with the member at each of its rows and columns.
func (h *Heatmap) Data(xNames, yNames []string) (data views.HeatmapData, rows, columns []int) {
	data, rows, columns = views.CorrelationHeatmap(h.R, h.X, h.Y, xNames, yNames)
	for part := 0; h.ByParts && part < len(h.X.Sizes); part++ {
		data.Outlined = append(data.Outlined, views.Block{Row: part, Column: part})
	}
	return data, rows, columns
}

// Scores summarises each side of a bimodule by one number for each sample.
func (b *Bimodule) Scores(in *study.Inputs) (x, y []float64) {
	profile := b.Profile(in)
	return slices.Clone(profile.X.Score), slices.Clone(profile.Y.Score)
}
