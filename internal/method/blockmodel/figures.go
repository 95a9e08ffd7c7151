package blockmodel

import (
	"context"
	"fmt"

	"biview/engine"
	"biview/internal/output"
)

func figures(r *Model, t *engine.Tensor, kinds []CellKind) (figures []output.NamedFigure) {
	add := func(name, title, rows, columns string, fill func(context.Context, *output.Heatmap) error) {
		figures = append(figures, output.NamedFigure{Name: "blockmodel-" + name, Make: func(ctx context.Context) (output.Figure, error) {
			subtitle := fmt.Sprintf("%s, k %s by %s", r.Quantity, Times(r.Fit.K), r.Fit.Method)
			figure := output.Heatmap{Caption: output.Caption{Title: title, Subtitle: subtitle, XLabel: rows, YLabel: columns}}
			err := fill(ctx, &figure)
			return figure, err
		}})
	}
	x, y := r.Ways[0].Name, r.Ways[1].Name
	add("b", "Block means", "groups of "+x, "groups of "+y, func(_ context.Context, h *output.Heatmap) error {
		h.HeatmapData, _ = BlockGrid(r)
		return nil
	})
	for w, way := range r.Ways {
		add(WayKey(w)+"-memberships", "Memberships", way.Name, "groups", func(_ context.Context, h *output.Heatmap) error {
			h.HeatmapData = membershipHeatmap(r, w)
			return nil
		})
	}
	for _, kind := range kinds {
		add(string(kind), "The "+string(kind)+" table", x, y, func(ctx context.Context, h *output.Heatmap) error {
			grid, err := NewCellGrid(ctx, r, t, kind)
			if err == nil {
				h.HeatmapData = grid.Heatmap()
			}
			return err
		})
	}
	return figures
}
