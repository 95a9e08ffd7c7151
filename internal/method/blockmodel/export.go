package blockmodel

import (
	"context"
	"io"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study/param"
)

// export holds the marked groups and blocks, and the whole fit too if they are all from it.
func export(ctx context.Context, e *method.Export) error {
	var whole *report
	if e.Covers(Same) {
		whole = new(e.Result.(*Model).report().withTraits(e.Inputs))
		if err := exportFit(ctx, e, *whole); err != nil {
			return err
		}
	}
	if len(e.Marked) > 0 {
		exportItems(e, whole)
	}
	return nil
}

// Same reports whether two settings give the same fit.
func Same(a, b param.Settings) bool { return KeyOf(a) == KeyOf(b) }

// exportFit leaves out what needs the table or the annotations if there are no inputs.
func exportFit(ctx context.Context, e *method.Export, list report) error {
	r, in, b := list.result, e.Inputs, e.Bundle
	e.AddRun(e.Source)
	b.JSON, b.Tables, b.Sets = list, tables(list, in), groupSets(r)
	kinds, table := []CellKind{Fitted}, (*engine.Tensor)(nil)
	if in != nil {
		var err error
		if table, err = r.Table(in); err != nil {
			return err
		}
		kinds = []CellKind{Observed, Fitted, Residual}
	}
	if r.Size() > mostGridCells {
		kinds = nil
	}
	if len(b.Formats) == 0 || slices.Contains(b.Formats, output.TSV) {
		b.Files = gridFiles(ctx, r, table, kinds)
	}
	e.Page = func(ctx context.Context) (method.Page, error) { return page(ctx, e, list, table, kinds), nil }
	if e.Options.Figures > 0 {
		b.Figures = Figures{e.Source, r}.All(kinds)
	}
	e.AddNotes(Same)
	e.AddTraits("block_", "group", list.scored(e))
	return nil
}

// groupSets has a set for each group of X and Y, of the features whose first membership it is.
func groupSets(r *Model) (sets []engine.FeatureSet) {
	for w, way := range r.Ways[:2] {
		for g, levels := range r.Members(w) {
			if len(levels) > 0 {
				sets = append(sets, engine.FeatureSet{Name: WayKey(w) + "_" + way.Groups[g], Description: way.Name, Members: naming.Pick(way.Levels, levels)})
			}
		}
	}
	return sets
}

// gridFiles can hold millions of cells, so they stay out of the workbook.
func gridFiles(ctx context.Context, r *Model, t *engine.Tensor, kinds []CellKind) (files []output.File) {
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
