package blockmodel

import (
	"context"
	"io"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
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
	kinds := []CellKind{Fitted}
	if in != nil {
		if _, err := r.table(ctx, in, e.Progress); err != nil {
			return err
		}
		kinds = []CellKind{Observed, Fitted, Residual}
	}
	if !r.hasGrid() {
		kinds = nil
	}
	if !r.isHuge() && (len(b.Formats) == 0 || slices.Contains(b.Formats, output.TSV)) {
		b.Files = gridFiles(ctx, r, in, kinds)
	}
	e.Page = func(ctx context.Context) (method.Page, error) { return page(ctx, e, list, kinds), nil }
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
func gridFiles(ctx context.Context, r *Model, in *study.Inputs, kinds []CellKind) (files []output.File) {
	// These are about the bytes of a number, and of a line that also names its cell.
	const cellBytes, predictionBytes = 8.5, 30
	add := func(name string, kind CellKind, size float64, write func(*CellGrid, context.Context, io.Writer) error) {
		files = append(files, output.File{Name: name + ".tsv", Size: int64(size), Write: func(w io.Writer) error {
			grid, err := r.Grid(ctx, in, kind)
			if err != nil {
				return err
			}
			return write(grid, ctx, w)
		}})
	}
	for _, kind := range kinds {
		add(string(kind), kind, cellBytes*r.Size(), (*CellGrid).writeCells)
	}
	if slices.Contains(kinds, Observed) && float64(r.Cells) < r.Size() {
		add("predictions", Observed, predictionBytes*(r.Size()-float64(r.Cells)), (*CellGrid).writePredictions)
	}
	return files
}
