package views

import (
	"slices"
	"testing"
)

func TestNestedRowsFollowTheirParentInAnyOrder(t *testing.T) {
	parents, sizes := []int{0, 0, 0, 3, 4, 4}, []float64{5, 1, 2, 9, 7, 8}
	l := List{Parent: func(row int) int { return parents[row] }}
	l.SetRows(len(sizes), []Column{NumberColumn("size", 0, 0, func(row int) float64 { return sizes[row] })})
	l.SortBy(0, true)
	if want := []int{3, 4, 5, 0, 2, 1}; !slices.Equal(l.Rows(), want) {
		t.Errorf("sorted rows are %v, want %v", l.Rows(), want)
	}
	l.Filter(func(row int) bool { return row != 4 })
	if want := []int{3, 5, 0, 2, 1}; !slices.Equal(l.Rows(), want) {
		t.Errorf("without a parent the rows are %v, want %v", l.Rows(), want)
	}
}
