package communities

import (
	"fmt"
	"slices"

	"biview/tui/internal/ui"
	"biview/views"
)

var sideLetters = [2]string{"X", "Y"}

func newGroups(t *tab) *table {
	return &table{
		title: "Groups",
		enter: ui.Key("enter", "show", "put the matrix's cursor on the group", nil),
		open: func(row int) {
			side, group := t.shown.groupAt(row)
			t.detail.open = false
			t.matrix.pinpoint(side, int(t.shown.Sides()[side].Members(group)[0]))
			t.host.Focus(t.matrix)
		},
		readout: func(row int) string { return topSet(t.shown.hitsAt(t.shown.groupAt(row))) },
		terms: []ui.Term{
			{Label: "nodes", Meaning: "How many the group holds."},
			{Label: "Σ|Q|", Meaning: "Its row or column co-modularity: the sum of |Q| over its blocks. It sets the order of the matrix."},
		},
	}
}

// groupAt is the side and group in a row of the groups, which has X's and then Y's.
func (f *found) groupAt(row int) (side, group int) {
	if row < len(f.X.Sizes) {
		return 0, row + 1
	}
	return 1, row + 1 - len(f.X.Sizes)
}

func (t *tab) showGroups() {
	f := t.shown
	sizes, strengths := slices.Concat(f.X.Sizes, f.Y.Sizes), slices.Concat(f.X.Comodularity, f.Y.Comodularity)
	names := slices.Concat(f.groupNames[:]...)
	t.groups.fill(len(sizes),
		views.Column{Title: "group", Value: func(row int) float64 { return float64(row) }, Text: func(row int) string {
			side, group := f.groupAt(row)
			return fmt.Sprint(sideLetters[side], " ", group)
		}},
		views.NumberColumn("nodes", 0, 0, func(row int) float64 { return float64(sizes[row]) }),
		views.NumberColumn("Σ|Q|", 3, 0, func(row int) float64 { return strengths[row] }),
		views.Column{Title: "name", Text: func(row int) string { return names[row] }},
	)
}
