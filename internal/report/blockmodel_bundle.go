package report

import (
	"context"
	"fmt"
	"io"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/output"
	"biview/internal/param"
	"biview/internal/pipeline"
)

// BlockmodelBundle exports a fit. With no inputs, it leaves out what needs the table or the annotations.
func BlockmodelBundle(ctx context.Context, options param.ExportSettings, list BlockmodelFit, in *pipeline.Inputs, files []pipeline.File) (*output.Bundle, error) {
	r := list.result
	b := NewBundle(param.BlockmodelCommand.Name, options, Source{param.BlockmodelCommand, r.Settings, files})
	b.JSON, b.Tables, b.Sets = list, blockmodelTables(list, in), groupSets(r)
	kinds, table := []CellKind{Fitted}, (*engine.Tensor)(nil)
	if in != nil {
		var err error
		if table, err = in.BlockTable(r); err != nil {
			return nil, err
		}
		kinds = []CellKind{Observed, Fitted, Residual}
	}
	if r.Size() > mostGridCells {
		kinds = nil
	}
	if len(b.Formats) == 0 || slices.Contains(b.Formats, output.TSV) {
		b.Files = gridFiles(ctx, r, table, kinds)
	}
	if options.Figures > 0 {
		b.Figures = blockmodelFigures(r, table, kinds)
	}
	return b, nil
}

// groupSets has a set for each group of X and Y, of the features whose first membership it is.
func groupSets(r *pipeline.Blockmodel) (sets []engine.FeatureSet) {
	for w, way := range r.Ways[:2] {
		for g, levels := range r.Members(w) {
			if len(levels) > 0 {
				sets = append(sets, engine.FeatureSet{Name: pipeline.WayKey(w) + "_" + way.Groups[g], Description: way.Name, Members: naming.Pick(way.Levels, levels)})
			}
		}
	}
	return sets
}

// gridFiles can hold millions of cells, so they stay out of the workbook.
func gridFiles(ctx context.Context, r *pipeline.Blockmodel, t *engine.Tensor, kinds []CellKind) (files []output.File) {
	add := func(name string, kind CellKind, table func(*CellGrid) output.Table) {
		files = append(files, output.File{Name: name + ".tsv", Write: func(w io.Writer) error {
			grid, err := NewCellGrid(ctx, r, t, kind)
			if err != nil {
				return err
			}
			return table(grid).WriteTSV(w)
		}})
	}
	for _, kind := range kinds {
		add(string(kind), kind, (*CellGrid).table)
	}
	if slices.Contains(kinds, Observed) && float64(r.Cells) < r.Size() {
		add("predictions", Observed, (*CellGrid).predictions)
	}
	return files
}

func blockmodelFigures(r *pipeline.Blockmodel, t *engine.Tensor, kinds []CellKind) (figures []output.NamedFigure) {
	add := func(name, title, rows, columns string, fill func(context.Context, *output.Heatmap) error) {
		figures = append(figures, output.NamedFigure{Name: "blockmodel-" + name, Make: func(ctx context.Context) (output.Figure, error) {
			subtitle := fmt.Sprintf("%s, k %s by %s", r.Quantity, pipeline.Times(r.Fit.K), r.Fit.Method)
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
		add(pipeline.WayKey(w)+"-memberships", "Memberships", way.Name, "groups", func(_ context.Context, h *output.Heatmap) error {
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
