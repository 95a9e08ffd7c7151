// Package packed holds tables of numbers in less than eight bytes a cell: small
// whole numbers in two bits or a byte, and tables of mostly zeros by their other cells.
package packed

// Matrix is a [*Codes] or a [*Sparse]. It does not change once it is built. NaN is a missing value.
type Matrix interface {
	Rows
	At(row, column int) float64
	// Pick returns some rows and columns, none of them twice, in the order given. Nil means all.
	Pick(rows, columns []int) Matrix
	Transposed() Matrix
	// Hidden returns the matrix with a value made missing, and counts the cells
	// that had it. In a sparse matrix, the value must not be 0.
	Hidden(value float64) (Matrix, int)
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

// Holder hides a matrix from those who cannot import this package.
type Holder struct{ matrix Matrix }

// Hold returns nil for a nil matrix.
func Hold(m Matrix) *Holder {
	if m == nil {
		return nil
	}
	return &Holder{m}
}

// Matrix returns nil for a nil Holder.
func (h *Holder) Matrix() Matrix {
	if h == nil {
		return nil
	}
	return h.matrix
}
