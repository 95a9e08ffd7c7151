// Package rowmajor removes rows and columns from a table that is stored one row after another.
package rowmajor

// WithoutColumns closes up, in place, a table of the given width. The columns must be in order.
func WithoutColumns[T any](cells []T, width int, columns []int) []T {
	kept := cells[:0]
	for start := 0; start < len(cells); start += width {
		from := start
		for _, column := range columns {
			kept, from = append(kept, cells[from:start+column]...), start+column+1
		}
		kept = append(kept, cells[from:start+width]...)
	}
	return kept
}

// WithoutRows closes up, in place, a table of the given width. The rows must be in order.
func WithoutRows[T any](cells []T, width int, rows []int) []T {
	kept, from := cells[:0], 0
	for _, row := range rows {
		kept, from = append(kept, cells[from:row*width]...), (row+1)*width
	}
	return append(kept, cells[from:]...)
}
