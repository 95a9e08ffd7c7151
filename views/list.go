package views

import (
	"slices"

	"biview/internal/base/canvas"
)

// Column describes one column of a [List]. Its functions are given a row as the
// caller numbers them, whatever the order on screen.
type Column struct {
	Title string
	// Text is asked only for the rows in view and for a sample that sets the width.
	Text func(row int) string
	// Value makes the column numeric: aligned right and sorted by value, NaN last.
	Value func(row int) float64
	// Style is optional.
	Style func(row int) canvas.Style
	// Names, in place of Text, holds a name for each row, shortened to fit.
	Names *Labels
	// NameOf is for rows that share names: it gives a row's index in Names.
	NameOf func(row int) int
	// Draw, in place of Text, paints the cell, which gets any width left over.
	Draw func(c canvas.Canvas, row int)
	// Expendable columns are hidden when there is no room, the highest first.
	Expendable int
}

// List is a table that draws only the rows in view. Its zero value is empty.
type List struct {
	// Gutter optionally gives a row a one-cell sign, such as a tick, left of the columns.
	Gutter func(row int) Span
	// Parent optionally gives the row that a row stays under however the list is
	// sorted, or the row itself. A parent has no parent of its own.
	Parent func(row int) int

	columns []Column
	total   int
	keep    func(row int) bool
	// order holds the rows that pass the filter, as they are shown.
	order         []int
	cursor, first int
	// sortColumn counts from 1; 0 is the caller's own order.
	sortColumn int
	descending bool
	widths     []int
	placed     []placedColumn
}

// SetRows replaces the contents. It keeps the sort, the filter and the cursor's place.
func (l *List) SetRows(rows int, columns []Column) {
	l.total, l.columns, l.widths, l.placed = rows, columns, nil, nil
	if l.sortColumn > len(columns) {
		l.sortColumn = 0
	}
	l.arrange()
}

// Filter shows only the rows that keep accepts, or all of them if it is nil.
func (l *List) Filter(keep func(row int) bool) {
	l.keep = keep
	l.rearrange()
}

// Rows lists the rows that pass the filter, in order. The caller must not change it.
func (l *List) Rows() []int { return l.order }

// Current is the row under the cursor, unless the list is empty.
func (l *List) Current() (row int, ok bool) {
	if len(l.order) == 0 {
		return 0, false
	}
	return l.order[l.cursor], true
}

// Select moves the cursor to a row, and reports whether that row is in the list.
func (l *List) Select(row int) bool {
	at := slices.Index(l.order, row)
	if at >= 0 {
		l.cursor = at
	}
	return at >= 0
}

// Move moves the cursor down by dy rows, stopping at either end.
func (l *List) Move(_, dy int) {
	l.cursor = clamp(l.cursor+clamp(dy, -l.total, l.total), 0, len(l.order)-1)
}

// Click selects the row at x, y, or sorts by the heading there.
func (l *List) Click(x, y int) {
	if y > 0 {
		if at := l.first + y - 1; at < len(l.order) {
			l.cursor = at
		}
		return
	}
	for _, p := range l.placed {
		if x < p.x-1 || x >= p.x+p.width {
			continue
		}
		if p.index+1 == l.sortColumn {
			l.ReverseSort()
		} else {
			l.SortBy(p.index, l.columns[p.index].Value != nil)
		}
	}
}

// Position says where the cursor is, such as "3 of 1,200".
func (l *List) Position() string {
	if len(l.order) == 0 {
		return ""
	}
	return Count(l.cursor+1) + " of " + Count(len(l.order))
}

// SortBy orders the rows by a column, or in their own order if it is negative.
func (l *List) SortBy(column int, descending bool) {
	l.sortColumn, l.descending = clamp(column+1, 0, len(l.columns)), descending
	l.rearrange()
}

// NextSort sorts by the next column, numbers largest first, and after the last
// one goes back to the rows' own order.
func (l *List) NextSort() {
	for next := l.sortColumn; next < len(l.columns); next++ {
		if column := l.columns[next]; column.Value != nil || column.Draw == nil {
			l.SortBy(next, column.Value != nil)
			return
		}
	}
	l.SortBy(-1, false)
}

// ReverseSort turns the order round.
func (l *List) ReverseSort() { l.SortBy(l.sortColumn-1, !l.descending) }

// rearrange is arrange with the cursor kept on its row.
func (l *List) rearrange() {
	row, ok := l.Current()
	l.arrange()
	if ok {
		l.Select(row)
	}
}

func (l *List) arrange() {
	l.order = make([]int, 0, l.total)
	for row := range l.total {
		if l.keep == nil || l.keep(row) {
			l.order = append(l.order, row)
		}
	}
	if l.sortColumn > 0 {
		l.columns[l.sortColumn-1].sort(l.order, l.descending)
	} else if l.descending {
		slices.Reverse(l.order)
	}
	if l.Parent != nil {
		l.order = nest(l.order, l.Parent)
	}
	l.cursor = clamp(l.cursor, 0, len(l.order)-1)
}

func (c Column) nameOf(row int) int {
	if c.NameOf == nil {
		return row
	}
	return c.NameOf(row)
}

func (c Column) text(row int) string {
	switch {
	case c.Names != nil:
		return c.Names.whole[c.nameOf(row)]
	case c.Text != nil:
		return c.Text(row)
	}
	return ""
}
