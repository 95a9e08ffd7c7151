// Package packed holds tables of numbers in less than eight bytes a cell: small
// whole numbers in two bits or a byte, and tables of mostly zeros by their other cells.
package packed

// Matrix is a [*Codes] or a [*Sparse]. It does not change once it is built. NaN is a missing value.
type Matrix interface {
	Size() (rows, columns int)
	// Row writes a row to dst, which has a place for each column.
	Row(dst []float64, row int)
	At(row, column int) float64
	// Pick returns some rows and columns, none of them twice, in the order given. Nil means all.
	Pick(rows, columns []int) Matrix
	Transposed() Matrix
	// Bytes is the memory that the cells take.
	Bytes() int64
}

func pickedCount(picked []int, all int) int {
	if picked == nil {
		return all
	}
	return len(picked)
}

func pickedAt(picked []int, i int) int {
	if picked == nil {
		return i
	}
	return picked[i]
}

// nilIfAll returns nil if picked lists everything in order.
func nilIfAll(picked []int, all int) []int {
	if len(picked) != all {
		return picked
	}
	for i, at := range picked {
		if at != i {
			return picked
		}
	}
	return nil
}
