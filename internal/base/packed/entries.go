package packed

import (
	"cmp"
	"slices"

	"biview/internal/base/memory"
)

// Entry is one cell.
type Entry struct {
	Row, Column int32
	Value       float64
}

// NewEntries returns an empty list with room for so many.
func NewEntries(room int) []Entry { return memory.Block[Entry](room)[:0] }

// FromEntries sorts cells that are given in any order. If any is given twice it says
// so and leaves every value zero, for the caller to merge them through [Sparse.Cell].
func FromEntries(entries []Entry, rows, columns int) (s *Sparse, repeated bool) {
	next := make([]int, rows)
	for _, e := range entries {
		next[e.Row]++
	}
	s = newSparse(next, columns)
	copy(next, s.Starts)
	for _, e := range entries {
		s.Columns[next[e.Row]], s.Values[next[e.Row]] = e.Column, e.Value
		next[e.Row]++
	}
	var space []Entry
	for row := range rows {
		listed, values := s.Entries(row)
		if !slices.IsSorted(listed) {
			space = sortRow(listed, values, space[:0])
		}
		for k := 1; k < len(listed); k++ {
			repeated = repeated || listed[k] == listed[k-1]
		}
	}
	if repeated {
		s.keepPlacesOnce()
	}
	return s, repeated
}

func sortRow(columns []int32, values []float64, space []Entry) []Entry {
	for k, column := range columns {
		space = append(space, Entry{Column: column, Value: values[k]})
	}
	slices.SortFunc(space, func(a, b Entry) int { return cmp.Compare(a.Column, b.Column) })
	for k, e := range space {
		columns[k], values[k] = e.Column, e.Value
	}
	return space
}

func (s *Sparse) keepPlacesOnce() {
	once := s.Columns[:0]
	for row := range len(s.Starts) - 1 {
		listed, _ := s.Entries(row)
		s.Starts[row] = len(once)
		once = append(once, slices.Compact(listed)...)
	}
	s.Starts[len(s.Starts)-1], s.Columns, s.Values = len(once), once, s.Values[:len(once)]
	clear(s.Values)
}

// Cell is for building the matrix. It returns nil if the cell is not listed.
func (s *Sparse) Cell(row, column int) *float64 {
	columns, values := s.Entries(row)
	if k, listed := slices.BinarySearch(columns, int32(column)); listed {
		return &values[k]
	}
	return nil
}
