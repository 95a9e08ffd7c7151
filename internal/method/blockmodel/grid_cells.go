package blockmodel

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/blockmodel"
	"biview/internal/base/naming"
	"biview/internal/study"
)

// mostGridCells bounds a table that is shown or written cell by cell, with room for every missing one. It is a variable for the tests.
var mostGridCells = 50e6

// isHuge says that heatmaps of the table are averaged, and that it is not written as text.
func (r *Model) isHuge() bool { return r.Size() > mostGridCells }

// hasGrid is false for a huge ready table, which may be nearly all gaps.
func (r *Model) hasGrid() bool { return !r.isHuge() || r.Quantity == fisherZ }

// CellGrid is a blockmodel's table laid flat, with NaN where there is no value. Its cells are worked out as they are read.
type CellGrid struct {
	gridLayout
	r    *Model
	kind CellKind
	// The observed cells are those of correlated, or else lie in values, row after row.
	correlated *blockmodel.CorrelationTable
	values     []float64
	// inputs, which may be nil, supply the names that a heatmap shows.
	inputs *study.Inputs
}

// Grid lays out one kind of table. in may be nil for Fitted, which covers the missing cells too.
func (r *Model) Grid(ctx context.Context, in *study.Inputs, kind CellKind) (*CellGrid, error) {
	if !r.hasGrid() {
		return nil, fmt.Errorf("a %s table is too large to lay out whole", Times(r.Levels()))
	}
	var names [][]string
	for _, way := range r.Ways {
		names = append(names, way.Levels)
	}
	g := &CellGrid{gridLayout: newGridLayout(names), r: r, kind: kind, inputs: in}
	if kind == Fitted {
		return g, nil
	}
	table, err := r.table(ctx, in, nil)
	if err != nil {
		return nil, err
	}
	if g.correlated = table.correlated; g.correlated == nil {
		g.layOut(table.listed)
	}
	return g, ctx.Err()
}

func (g *CellGrid) layOut(t *engine.Tensor) {
	g.values = make([]float64, int(g.r.Size()))
	// One huge copy, as slices.Repeat makes, cannot be preempted: the collector would wait for it, and the screen for that.
	for at := range g.values {
		g.values[at] = math.NaN()
	}
	for c, y := range t.Values {
		g.values[g.place(t.Index[c*len(t.Ways):][:len(t.Ways)])] = y
	}
}

func (g *CellGrid) layers() int { return g.columns / len(g.names[1]) }

// columnsOf lists the columns of some levels of Y, in one layer after another.
func (g *CellGrid) columnsOf(levels []int) (columns []int) {
	for layer := range g.layers() {
		for _, level := range levels {
			columns = append(columns, layer*len(g.names[1])+level)
		}
	}
	return columns
}

// eachRow gives visit, until it returns false, the cells of the ith of some levels of X in the columns of some of Y.
func (g *CellGrid) eachRow(ctx context.Context, levels [2][]int, progress engine.Progress, visit func(i int, cells []float64) bool) error {
	const bandRows = 96
	columns := g.columnsOf(levels[1])
	if len(columns) == 0 {
		return nil
	}
	band := slices.Collect(slices.Chunk(make([]float64, min(bandRows, len(levels[0]))*len(columns)), len(columns)))
	predict := g.predictor(columns)
	for first := 0; first < len(levels[0]); first += bandRows {
		rows := levels[0][first:min(first+bandRows, len(levels[0]))]
		if err := g.observe(ctx, band[:len(rows)], rows, levels[1], columns); err != nil {
			return err
		}
		for i, level := range rows {
			cells := band[i]
			switch g.kind {
			case Fitted:
				cells = predict(level)
			case Residual:
				floats.Sub(cells, predict(level))
			}
			if !visit(first+i, cells) {
				return nil
			}
		}
		progress.Report(float64(first+len(rows)) / float64(len(levels[0])))
	}
	return nil
}

// observe fills in the observed cells, unless the grid is of fitted ones.
func (g *CellGrid) observe(ctx context.Context, dst [][]float64, x, y, columns []int) error {
	if g.correlated != nil {
		part := make([][]float64, len(dst))
		for layer := range g.layers() {
			for i, cells := range dst {
				part[i] = cells[layer*len(y):][:len(y)]
			}
			if err := g.correlated.Fill(ctx, part, narrowed(x), narrowed(y), layer); err != nil {
				return err
			}
		}
	} else if g.values != nil {
		for i, level := range x {
			copy(dst[i], naming.Pick(g.values[level*g.columns:], columns))
		}
	}
	return ctx.Err()
}

func narrowed(levels []int) []int32 {
	narrow := make([]int32, len(levels))
	for i, level := range levels {
		narrow[i] = int32(level)
	}
	return narrow
}

// predictor gives the fitted means of a level of X in some columns. They are good until the next call.
func (g *CellGrid) predictor(columns []int) func(level int) []float64 {
	if g.kind == Observed {
		return nil
	}
	fit, cell := g.r.Fit, make([]int32, len(g.names))
	// pure has the means of a level that is wholly in each group.
	var pure [][]float64
	for b := range slices.Chunk(fit.B, len(fit.B)/fit.K[0]) {
		others, means := blockmodel.Result{K: fit.K[1:], B: b, Memberships: fit.Memberships[1:]}, make([]float64, len(columns))
		for j, column := range columns {
			g.setColumn(cell, column)
			means[j] = others.Predict(cell[1:]...)
		}
		pure = append(pure, means)
	}
	means := make([]float64, len(columns))
	return func(level int) []float64 {
		clear(means)
		for group, weight := range fit.Memberships[0][level] {
			if weight != 0 {
				floats.AddScaled(means, weight, pure[group])
			}
		}
		return means
	}
}
