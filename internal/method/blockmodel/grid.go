package blockmodel

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"biview/engine"
	"biview/engine/blockmodel"
	"biview/internal/study"
	"biview/views"
)

// CellKind is what a grid of a blockmodel's cells shows.
type CellKind string

// The kinds of grid.
const (
	Observed CellKind = "observed"
	Fitted   CellKind = "fitted"
	Residual CellKind = "residual"
)

// mostGridCells bounds a grid, which unlike the table has room for every missing cell.
const mostGridCells = 50_000_000

// blockLimit is the largest size of an entry of B, and never zero.
func blockLimit(r *Model) float64 {
	return max(slices.Max(r.Fit.B), -slices.Min(r.Fit.B), 1e-100)
}

// gridLayout lays a table of any number of ways flat: X in rows, and in columns
// Y once for each combination of the further ways, which is a layer.
type gridLayout struct {
	names   [][]string
	columns int
}

func newGridLayout(names [][]string) gridLayout {
	g := gridLayout{names, 1}
	for _, way := range names[1:] {
		g.columns *= len(way)
	}
	return g
}

// setColumn fills in a cell's place in every way but the first.
func (g gridLayout) setColumn(cell []int32, column int) {
	for w := 1; w < len(cell); w++ {
		cell[w], column = int32(column%len(g.names[w])), column/len(g.names[w])
	}
}

// place is a cell's index in the grid, row after row.
func (g gridLayout) place(cell []int32) int {
	at := int(cell[0])
	for w := len(cell) - 1; w > 0; w-- {
		at = at*len(g.names[w]) + int(cell[w])
	}
	return at
}

func (g gridLayout) columnNames(separator string) []string {
	names, cell := make([]string, g.columns), make([]int32, len(g.names))
	for column := range names {
		g.setColumn(cell, column)
		var parts []string
		for w, level := range cell[1:] {
			parts = append(parts, g.names[1+w][level])
		}
		names[column] = strings.Join(parts, separator)
	}
	return names
}

// BlockGrid returns B laid flat, with the index in B of each of its places. in may be nil.
func BlockGrid(r *Model, in *study.Inputs) (data views.HeatmapData, blocks []int) {
	var names [][]string
	for _, way := range r.Ways {
		names = append(names, way.Groups)
	}
	if names[0] = r.GroupNames(0, in); len(names) == 2 {
		names[1] = r.GroupNames(1, in)
	}
	layout, cell := newGridLayout(names), make([]int32, len(names))
	values, blocks := make([]float64, len(r.Fit.B)), make([]int, len(r.Fit.B))
	for block, mean := range r.Fit.B {
		for w, g := range r.Fit.Groups(block) {
			cell[w] = int32(g)
		}
		values[layout.place(cell)], blocks[layout.place(cell)] = mean, block
	}
	return views.HeatmapData{
		Matrix:  views.Dense(values, len(names[0]), layout.columns, nil, nil),
		Rows:    views.HeatmapAxis{Names: views.NewLabels(names[0])},
		Columns: views.HeatmapAxis{Names: views.NewLabels(layout.columnNames("×"))},
		Scale:   views.Scale{Name: "B", Limit: blockLimit(r), Unsigned: slices.Min(r.Fit.B) >= 0},
	}, blocks
}

// CellGrid is a blockmodel's table laid flat, with NaN where there is no value.
type CellGrid struct {
	gridLayout
	r      *Model
	kind   CellKind
	values []float64
	// inputs, which may be nil, supply the names that a heatmap shows.
	inputs *study.Inputs
}

// Grid lays out one kind of table. in may be nil for Fitted.
func (r *Model) Grid(ctx context.Context, in *study.Inputs, kind CellKind) (grid *CellGrid, err error) {
	var table *engine.Tensor
	if kind != Fitted {
		if table, err = r.Table(in); err != nil {
			return nil, err
		}
	}
	if grid, err = NewCellGrid(ctx, r, table, kind); err == nil {
		grid.inputs = in
	}
	return grid, err
}

// NewCellGrid fills a grid. The table may be nil for Fitted, which covers the missing cells too.
func NewCellGrid(ctx context.Context, r *Model, t *engine.Tensor, kind CellKind) (*CellGrid, error) {
	if r.Size() > mostGridCells {
		return nil, fmt.Errorf("a %s table is too large to lay out whole", Times(r.Levels()))
	}
	var names [][]string
	for _, way := range r.Ways {
		names = append(names, way.Levels)
	}
	g := &CellGrid{gridLayout: newGridLayout(names), r: r, kind: kind, values: make([]float64, int(r.Size()))}
	// One huge copy, as slices.Repeat makes, cannot be preempted: the collector would wait for it, and the screen for that.
	for at := range g.values {
		g.values[at] = math.NaN()
	}
	cell := make([]int32, len(names))
	for at := 0; kind == Fitted && at < len(g.values); at++ {
		if at%g.columns == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		cell[0] = int32(at / g.columns)
		g.setColumn(cell, at%g.columns)
		g.values[at] = r.Fit.Predict(cell...)
	}
	for c := 0; kind != Fitted && c < len(t.Values); c++ {
		if c%g.columns == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		y, cell := t.Values[c], t.Index[c*len(cell):][:len(cell)]
		if kind == Residual {
			y -= r.Fit.Predict(cell...)
		}
		g.values[g.place(cell)] = y
	}
	return g, nil
}

// Heatmap orders the rows, and the columns of each layer, by first membership.
// All kinds share a scale, so that residuals look as small as they are.
func (g *CellGrid) Heatmap() views.HeatmapData { return g.heatmap(g.grouped()) }

// grouped returns the levels of X and of Y in order of first membership, and how many each group has.
func (g *CellGrid) grouped() (order, sizes [2][]int) {
	for w := range order {
		for _, levels := range g.r.Members(w) {
			order[w], sizes[w] = append(order[w], levels...), append(sizes[w], len(levels))
		}
	}
	return order, sizes
}

func (g *CellGrid) heatmap(order, sizes [2][]int) views.HeatmapData {
	var columns []int
	for first := 0; first < g.columns; first += len(g.names[1]) {
		for _, level := range order[1] {
			columns = append(columns, first+level)
		}
	}
	shown, groupNames := newGridLayout(slices.Clone(g.names)), [2][]string{}
	for w := range order {
		if shown.names[w] = g.r.DisplayNames(w, g.inputs); sizes[w] != nil {
			groupNames[w] = g.r.GroupNames(w, g.inputs)
		}
	}
	if layers := g.columns / len(g.names[1]); layers > 1 {
		sizes[1], groupNames[1] = slices.Repeat([]int{len(order[1])}, layers), newGridLayout(g.names[1:]).columnNames(" × ")
	}
	values := make([]float64, 0, len(order[0])*len(columns))
	for _, row := range order[0] {
		for _, column := range columns {
			values = append(values, g.values[row*g.columns+column])
		}
	}
	scale := views.Scale{Name: string(g.kind), Limit: blockLimit(g.r)}
	if g.r.Fit.Response == blockmodel.Bernoulli {
		scale.Limit, scale.Unsigned = 1, g.kind != Residual
	}
	return views.HeatmapData{
		Matrix:  views.Dense(values, len(order[0]), len(columns), nil, nil),
		Rows:    views.HeatmapAxis{Names: views.NewLabels(views.Reorder(shown.names[0], order[0])), GroupSizes: sizes[0], GroupNames: groupNames[0]},
		Columns: views.HeatmapAxis{Names: views.NewLabels(views.Reorder(shown.columnNames(" × "), columns)), GroupSizes: sizes[1], GroupNames: groupNames[1]},
		Scale:   scale,
	}
}
