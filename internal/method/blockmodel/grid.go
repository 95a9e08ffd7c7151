package blockmodel

import (
	"slices"
	"strings"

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
