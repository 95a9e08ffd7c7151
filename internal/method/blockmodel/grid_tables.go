package blockmodel

import (
	"cmp"
	"context"
	"io"
	"math"

	"biview/internal/base/naming"
	"biview/internal/output"
)

// writeRows writes a table whose rows are made from those of the grid, which has its levels in the order of the input.
func (g *CellGrid) writeRows(ctx context.Context, w io.Writer, columns []string, rows func(level int, cells []float64, yield func([]output.Cell) bool) bool) error {
	var unread error
	unwritten := output.Table{Columns: columns, Rows: func(yield func([]output.Cell) bool) {
		all := [2][]int{naming.Indices(len(g.names[0])), naming.Indices(len(g.names[1]))}
		unread = g.eachRow(ctx, all, nil, func(level int, cells []float64) bool { return rows(level, cells, yield) })
	}}.WriteTSV(w)
	return cmp.Or(unread, unwritten)
}

func (g *CellGrid) writeCells(ctx context.Context, w io.Writer) error {
	unit, row := roundingUnit(g.r), make([]output.Cell, 1+g.columns)
	return g.writeRows(ctx, w, append([]string{"name"}, g.columnNames(" × ")...), func(level int, cells []float64, yield func([]output.Cell) bool) bool {
		row[0] = output.Text(g.names[0][level])
		for column, value := range cells {
			row[1+column] = output.Number(math.Round(value*unit) / unit)
		}
		return yield(row)
	})
}

// writePredictions lists the gaps of an observed grid, with their fitted means.
func (g *CellGrid) writePredictions(ctx context.Context, w io.Writer) error {
	unit, cell, row := roundingUnit(g.r), make([]int32, len(g.names)), make([]output.Cell, len(g.names)+1)
	return g.writeRows(ctx, w, wayColumns(g.r, "", "predicted"), func(level int, cells []float64, yield func([]output.Cell) bool) bool {
		for column, value := range cells {
			if !math.IsNaN(value) {
				continue
			}
			cell[0] = int32(level)
			g.setColumn(cell, column)
			for w, level := range cell {
				row[w] = output.Text(g.names[w][level])
			}
			if row[len(cell)] = output.Number(math.Round(g.r.Fit.Predict(cell...)*unit) / unit); !yield(row) {
				return false
			}
		}
		return true
	})
}

// roundingUnit keeps six digits of the largest block, which makes the files a third of the size.
func roundingUnit(r *Model) float64 {
	return math.Pow(10, 5-math.Floor(math.Log10(blockLimit(r))))
}
