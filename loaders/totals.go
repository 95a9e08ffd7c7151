package loaders

import (
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/base/rowmajor"
)

// dropTotals removes a last row or column that a spreadsheet added to sum up the others.
func dropTotals(in *input, t *engine.Table) {
	rows, columns, c := len(t.Rows), len(t.Columns), numbersOf(t)
	byRow := func(row, column int) float64 { return c.at(row, column, columns) }
	byColumn := func(column, row int) float64 { return byRow(row, column) }
	if rows > 2 && isTotal(t.Rows[rows-1]) && !in.keeps(t.Rows[rows-1]) && sumsUp(byColumn, columns, rows) {
		in.notef("dropped the last row, %s, which is the sum of the others", naming.Quote(t.Rows[rows-1]))
		rows--
		if t.Rows = t.Rows[:rows]; c.packed != nil {
			c.packed = c.packed.Pick(naming.Indices(rows), nil)
		} else {
			c.dense = c.dense[:rows*columns]
		}
		shorten(t.RowAnnotations, rows)
	}
	if columns > 2 && isTotal(t.Columns[columns-1]) && !in.keeps(t.Columns[columns-1]) && sumsUp(byRow, rows, columns) {
		in.notef("dropped the last column, %s, which is the sum of the others", naming.Quote(t.Columns[columns-1]))
		if t.Columns = t.Columns[:columns-1]; c.packed != nil {
			c.packed = c.packed.Pick(nil, naming.Indices(columns-1))
		} else {
			c.dense = rowmajor.WithoutColumns(c.dense, columns, []int{columns - 1})
		}
		shorten(t.ColumnAnnotations, columns-1)
	}
	c.giveTo(t)
}

// noteSummaries points out last rows and columns that are named like statistics
// of the others. They are kept, since SD can as well be a place or a gene.
func noteSummaries(in *input, t *engine.Table) {
	const last = 4
	for _, names := range [][]string{t.Rows, t.Columns} {
		named := slices.DeleteFunc(slices.Clone(names[max(0, len(names)-last):]), func(name string) bool {
			return !slices.Contains([]string{"mean", "average", "median", "sd", "std", "stdev", "sem"}, simplify(name))
		})
		if len(named) > 0 {
			in.notef("read %s as data; if that sums up the rest, remove it from the file", naming.Examples(named))
		}
	}
}

func isTotal(name string) bool {
	return slices.Contains([]string{"total", "totals", "sum", "grandtotal", "all"}, simplify(name))
}

// sumsUp reports whether, in each of some series of values, the last is missing or is the sum of the rest.
func sumsUp(at func(series, i int) float64, series, length int) bool {
	// The file may show rounded numbers beside the sum of the exact ones.
	const tolerance = 0.01
	for s := range series {
		var sum, size float64
		for i := range length - 1 {
			if value := at(s, i); !math.IsNaN(value) {
				sum, size = sum+value, size+math.Abs(value)
			}
		}
		if math.Abs(at(s, length-1)-sum) > tolerance*size {
			return false
		}
	}
	return true
}

func shorten(a *engine.Annotations, n int) {
	if a == nil {
		return
	}
	a.IDs = a.IDs[:n]
	for i := range a.Fields {
		a.Fields[i].Values = a.Fields[i].Values[:n]
	}
}
