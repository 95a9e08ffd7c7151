package communities

import (
	"fmt"
	"slices"
	"strconv"

	"biview/engine/cocommunity"
	"biview/internal/base/canvas"
	"biview/internal/method/communities"
	"biview/tui/internal/traits"
	"biview/tui/internal/ui"
	"biview/views"
)

// list is the pane of ranked blocks.
type list struct {
	views.List
	tab *tab
	// item is the block under the cursor, or nil.
	item *communities.CoCommunity
	// anchor is the block that the user last chose. As results come and go the
	// cursor keeps to the one most like it.
	anchor *communities.CoCommunity
	// notes holds the note of each marked row.
	notes map[int]string
	marks ui.Marks
}

func newList(t *tab) *list {
	l := &list{tab: t}
	l.Gutter = func(row int) views.Span {
		if _, marked := l.notes[row]; marked {
			return ui.Tick
		}
		return views.Span{}
	}
	return l
}

func (l *list) show() {
	l.item = nil
	// Lifting the filter first keeps the old one from meeting the new rows.
	l.Filter(nil)
	l.SetRows(len(l.tab.shown.ranked), l.columns())
	l.Filter(l.tab.levels.within())
	l.matchMarks()
	l.goTo(l.anchor)
}

// sync catches up with the marks and the cursor.
func (l *list) sync() {
	if !l.marks.Unchanged(l.tab.host.Marks()) {
		l.matchMarks()
	}
	if row, ok := l.Current(); ok && (l.item == nil || l.item.ID != row+1) {
		l.item = l.tab.shown.CoCommunity(row+1, l.tab.shown.ranked[row])
	}
}

func (l *list) matchMarks() {
	f := l.tab.shown
	l.marks, l.notes = l.tab.host.Marks(), map[int]string{}
	for _, mark := range l.marks {
		if mark.Method != communities.Name {
			continue
		}
		x, y := f.groupWith(0, mark.X), f.groupWith(1, mark.Y)
		if row := f.rowOf(x, y); row >= 0 {
			l.notes[row] = mark.Note
		}
	}
}

// goTo puts the cursor on the block most like an item, which may be nil or from another result.
func (l *list) goTo(item *communities.CoCommunity) {
	if l.anchor = item; item == nil {
		l.List.Move(0, -ui.Far)
	} else if f := l.tab.shown; f != nil && !l.Select(f.mostLike(item)) && len(l.tab.levels.path) > 0 {
		l.tab.listWholeLevel()
		l.Select(f.mostLike(item))
	}
}

// choose puts the cursor on a row, at the user's wish.
func (l *list) choose(row int) {
	if !l.Select(row) {
		l.tab.listWholeLevel()
		l.Select(row)
	}
	l.settle()
}

func (l *list) settle() {
	if l.tab.shown != nil {
		l.sync()
		l.anchor = l.item
	}
}

func (l *list) Move(dx, dy int) {
	l.List.Move(dx, dy)
	l.settle()
}

func (l *list) Click(x, y int) {
	l.List.Click(x, y)
	l.settle()
}

// Zoom works on the matrix, so that it can be zoomed while the list picks the place.
func (l *list) Zoom(step int) { l.tab.matrix.Zoom(step) }

func (l *list) Title() string {
	levels := &l.tab.levels
	switch {
	case len(levels.all) < 2:
		return "Co-communities"
	case len(levels.path) == 0:
		return "Co-communities · " + levels.name()
	}
	return "Within " + levels.all[levels.at-1].blockName(levels.path[len(levels.path)-1].Block)
}

// position counts the co-communities apart from the other blocks, so that it agrees with the header.
func (l *list) position() string {
	f, place, alike := l.tab.shown, 0, 0
	for _, row := range l.Rows() {
		if f.ranked[row].Significant == l.item.Block.Significant {
			if alike++; row == l.item.ID-1 {
				place = alike
			}
		}
	}
	text := views.Count(place) + " of " + views.Count(alike)
	switch {
	case !f.Tested:
		return text + " untested"
	case !l.item.Block.Significant:
		return text + " not significant"
	case len(l.tab.levels.path) > 0:
		all, _ := f.Significant()
		return text + " within, of " + views.Count(all)
	}
	return text
}

func (l *list) Draw(c canvas.Canvas, focused bool) {
	if l.item != nil {
		l.List.Draw(c, focused)
	} else if l.tab.hasGroups() {
		views.Message(c, "No block is denser than expected.", views.Muted)
	}
}

func (l *list) Footer() string {
	if l.item == nil {
		return ""
	}
	footer := l.position()
	if note := l.notes[l.item.ID-1]; note != "" {
		footer += " · " + note
	}
	return footer
}

func (l *list) Keys() []ui.Binding {
	members := ui.Key("enter", "members", "at the finest level, list the members, their enrichment and the bimodules that overlap", l.tab.openDetail)
	return slices.Concat(l.tab.levelKeys(), []ui.Binding{members.When(l.item != nil && !l.tab.detail.open)}, ui.SortKeys(&l.List))
}

// measures put first what matters most in a narrow list.
var measures = communities.BlockColumns.Leading("comodularity", "fold", "held_out_q")

func (l *list) columns() []views.Column {
	f := l.tab.shown
	size := func(title string, sizes []int, group func(cocommunity.Block) int) views.Column {
		return views.NumberColumn(title, 0, 0, func(row int) float64 { return float64(sizes[group(f.ranked[row])-1]) })
	}
	columns := append([]views.Column{
		{Title: "#", Value: func(row int) float64 { return float64(row) }, Text: f.rank},
		{Title: "block", Expendable: 3, Text: func(row int) string { return communities.Place(f.ranked[row]) }},
		size("X", f.X.Sizes, func(b cocommunity.Block) int { return b.XGroup }),
		size("Y", f.Y.Sizes, func(b cocommunity.Block) int { return b.YGroup }),
	}, ui.NumberColumns(measures, func(row int) cocommunity.Block { return f.ranked[row] })...)
	if !f.Tested {
		columns[slices.IndexFunc(columns, func(c views.Column) bool { return c.Title == "q" })].Text = func(int) string { return "…" }
	}
	// What a block is matters more than all its numbers but its size and fold.
	for i := range columns {
		if columns[i].Expendable > 1 || columns[i].Title == "Q" {
			columns[i].Expendable += 3
		}
	}
	columns = append(columns, f.nameColumns()...)
	for i := range columns {
		columns[i].Style = f.rowStyle
	}
	return append(columns, l.tab.traits.Columns(1, func(row int) string { return strconv.Itoa(row + 1) })...)
}

// rank numbers a row, in brackets if its block is not a co-community.
func (f *found) rank(row int) string {
	if f.Tested && !f.ranked[row].Significant {
		return fmt.Sprintf("(%d)", row+1)
	}
	return strconv.Itoa(row + 1)
}

func (f *found) rowStyle(row int) canvas.Style {
	if f.ranked[row].Significant {
		return views.Plain
	}
	return views.Muted
}

func (l *list) Explain() []ui.Term {
	return slices.Concat([]ui.Term{
		{Label: "#", Meaning: "Its rank by Q. Blocks that are denser than expected but not significant come last, in brackets."},
		{Label: "block", Meaning: "Its group of X, which is rows of the matrix, and its group of Y, which is columns."},
		{Label: "X, Y", Meaning: "How many nodes each of those groups holds."},
	}, ui.Terms(measures), []ui.Term{
		{Label: "z, paper q", Meaning: "The paper's z-test and its q-value. They overstate the evidence, since the groups were fitted to the same edges."},
		{Label: "X group, Y group", Meaning: "A known set that holds much of the group, or else the members that most mark it out."},
		traits.Term,
	})
}
