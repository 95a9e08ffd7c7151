package loaders

import (
	"biview/internal/base/packed"
)

// cellPlace returns where a cell's value is kept.
type cellPlace func(row, column int) *float64

// listsSparsely reports whether a table that is given by so many entries is to be read as a list of them.
func (in *input) listsSparsely(rows, columns, entries int) bool {
	return in.packs(float64(rows)*float64(columns)) && packed.MaybeSparse(entries, rows*columns)
}

// newEntries makes room for a list, and for the matrix that is sorted from it.
func (in *input) newEntries(rows, columns, entries int) ([]packed.Entry, error) {
	const listedCost = 16
	if err := in.spendOn(rows, columns, int64(entries)*(listedCost+packed.EntryBytes)); err != nil {
		return nil, err
	}
	return packed.NewEntries(entries), nil
}

// fromEntries makes a table of a list. If any cell is listed twice, it calls merge to fill in every value from zero.
func (in *input) fromEntries(rows, columns int, entries []packed.Entry, merge func(cellPlace) error) (numberCells, error) {
	m, repeated := packed.FromEntries(entries, rows, columns)
	if repeated {
		if err := merge(m.Cell); err != nil {
			return numberCells{}, err
		}
	}
	return in.join(rows, columns, m)
}

// fromZeros makes a dense table, and calls fill with it.
func (in *input) fromZeros(rows, columns int, fill func(cellPlace) error) (numberCells, error) {
	values, err := in.allocate(rows, columns)
	if err != nil {
		return numberCells{}, err
	}
	return numberCells{dense: values}, fill(func(row, column int) *float64 { return &values[row*columns+column] })
}
