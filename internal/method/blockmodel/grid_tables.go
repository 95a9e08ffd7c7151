package blockmodel

import (
	"math"

	"biview/internal/output"
)

// table has the levels in the order of the input.
func (g *CellGrid) table() output.Table {
	unit := roundingUnit(g.r)
	return output.Table{Columns: append([]string{"name"}, g.columnNames(" × ")...), Rows: func(yield func([]output.Cell) bool) {
		row := make([]output.Cell, 1+g.columns)
		for level, name := range g.names[0] {
			row[0] = output.Text(name)
			for column, value := range g.values[level*g.columns:][:g.columns] {
				row[1+column] = output.Number(math.Round(value*unit) / unit)
			}
			if !yield(row) {
				return
			}
		}
	}}
}

// predictions lists the gaps of an observed grid, with their fitted means.
func (g *CellGrid) predictions() output.Table {
	unit := roundingUnit(g.r)
	return output.Table{Columns: wayColumns(g.r, "", "predicted"), Rows: func(yield func([]output.Cell) bool) {
		cell, row := make([]int32, len(g.names)), make([]output.Cell, len(g.names)+1)
		for at, value := range g.values {
			if !math.IsNaN(value) {
				continue
			}
			cell[0] = int32(at / g.columns)
			g.setColumn(cell, at%g.columns)
			for w, level := range cell {
				row[w] = output.Text(g.names[w][level])
			}
			if row[len(cell)] = output.Number(math.Round(g.r.Fit.Predict(cell...)*unit) / unit); !yield(row) {
				return
			}
		}
	}}
}

// roundingUnit keeps six digits of the largest block, which makes the files a third of the size.
func roundingUnit(r *Model) float64 {
	return math.Pow(10, 5-math.Floor(math.Log10(blockLimit(r))))
}
