package blockmodel

import (
	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

// listPane is what the panes that are lists have in common.
type listPane struct {
	tab  *tab
	list views.List
}

func (p *listPane) Draw(c canvas.Canvas, focused bool) { p.list.Draw(c, focused) }
func (p *listPane) Move(dx, dy int)                    { p.list.Move(dx, dy) }
func (p *listPane) Click(x, y int)                     { p.list.Click(x, y) }
func (p *listPane) Keys() []ui.Binding                 { return ui.SortKeys(&p.list) }

// onRow binds a key that acts on the row under the cursor.
func (p *listPane) onRow(key, hint, help string, do func(row int)) ui.Binding {
	row, ok := p.list.Current()
	return ui.Key(key, hint, help, func() { do(row) }).When(ok)
}

// about describes the row under the cursor, if there is one.
func (p *listPane) about(describe func(row int) string) string {
	if row, ok := p.list.Current(); ok {
		return describe(row)
	}
	return ""
}

// groupColumn names a group for each row, in its colour, or none where the group is −1.
func groupColumn(title string, expendable int, names []string, group func(row int) int) views.Column {
	return views.Column{Title: title, Expendable: expendable, Text: func(row int) string {
		if g := group(row); g >= 0 {
			return names[g]
		}
		return ""
	}}
}
