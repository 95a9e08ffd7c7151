package packed

import (
	"slices"

	"biview/internal/base/memory"
)

// EntryBytes is the memory that a [Sparse] takes for a cell that it lists.
const EntryBytes = 12

// Sparse is a matrix that lists the cells that are not zero, row by row.
type Sparse struct {
	Width int
	// Starts has where each row begins in Columns and Values, and then where the last ends.
	Starts []int
	// Columns ascend within a row.
	Columns []int32
	Values  []float64
}

// newSparse makes room for so many entries in each row.
func newSparse(counts []int, width int) *Sparse {
	starts := make([]int, len(counts)+1)
	for row, count := range counts {
		starts[row+1] = starts[row] + count
	}
	entries := starts[len(counts)]
	return &Sparse{width, starts, memory.Block[int32](entries), memory.Block[float64](entries)}
}

// AppendRow is for building the matrix, from a Sparse that has only its Width.
func (s *Sparse) AppendRow(values []float64) {
	if s.Starts == nil {
		s.Starts = []int{0}
	}
	for column, value := range values {
		if value != 0 {
			s.Columns, s.Values = append(s.Columns, int32(column)), append(s.Values, value)
		}
	}
	s.Starts = append(s.Starts, len(s.Values))
}

// Size is as in [Matrix].
func (s *Sparse) Size() (rows, columns int) { return len(s.Starts) - 1, s.Width }

// Bytes is as in [Matrix].
func (s *Sparse) Bytes() int64 { return EntryBytes*int64(len(s.Values)) + 8*int64(len(s.Starts)) }

// Entries returns the cells that a row lists.
func (s *Sparse) Entries(row int) (columns []int32, values []float64) {
	from, to := s.Starts[row], s.Starts[row+1]
	return s.Columns[from:to:to], s.Values[from:to:to]
}

// Row is as in [Matrix].
func (s *Sparse) Row(dst []float64, row int) {
	clear(dst[:s.Width])
	columns, values := s.Entries(row)
	for k, column := range columns {
		dst[column] = values[k]
	}
}

// At is as in [Matrix].
func (s *Sparse) At(row, column int) float64 {
	if cell := s.Cell(row, column); cell != nil {
		return *cell
	}
	return 0
}

// Pick is as in [Matrix].
func (s *Sparse) Pick(rows, columns []int) Matrix {
	rows, columns = nilIfAll(rows, len(s.Starts)-1), nilIfAll(columns, s.Width)
	if !slices.IsSorted(columns) {
		// Transposing sorts each row's columns.
		return s.Transposed().Pick(columns, nil).Transposed().Pick(rows, nil)
	}
	if rows == nil && columns == nil {
		return s
	}
	place := slices.Repeat([]int32{-1}, s.Width)
	for to := range pickedCount(columns, s.Width) {
		place[pickedAt(columns, to)] = int32(to)
	}
	counts := make([]int, pickedCount(rows, len(s.Starts)-1))
	for row := range counts {
		listed, _ := s.Entries(pickedAt(rows, row))
		for _, column := range listed {
			if place[column] >= 0 {
				counts[row]++
			}
		}
	}
	picked, at := newSparse(counts, pickedCount(columns, s.Width)), 0
	for row := range counts {
		listed, values := s.Entries(pickedAt(rows, row))
		for k, column := range listed {
			if place[column] >= 0 {
				picked.Columns[at], picked.Values[at] = place[column], values[k]
				at++
			}
		}
	}
	return picked
}

// Transposed is as in [Matrix]. The columns of s may be in any order.
func (s *Sparse) Transposed() Matrix {
	counts := make([]int, s.Width)
	for _, column := range s.Columns {
		counts[column]++
	}
	transposed := newSparse(counts, len(s.Starts)-1)
	next := slices.Clone(transposed.Starts)
	for row := range transposed.Width {
		columns, values := s.Entries(row)
		for k, column := range columns {
			transposed.Columns[next[column]], transposed.Values[next[column]] = int32(row), values[k]
			next[column]++
		}
	}
	return transposed
}
