package communities

import (
	"biview/internal/base/canvas"
	"biview/internal/output"
	"biview/tui/internal/ui"
	"biview/views"
)

// table is a pane that holds a plain list.
type table struct {
	views.List
	title string
	terms []ui.Term
	// empty stands in for a list with no rows.
	empty string
	// readout, if set, gives a row's footer.
	readout func(row int) string
	// feature, if set, gives a row's feature.
	feature func(row int) ui.Features
	// enter is bound with a row's action, if open is set.
	enter ui.Binding
	open  func(row int)
	// figure, if set, draws what the rows belong to.
	figure func() output.NamedFigure
}

func (t *table) Title() string      { return t.title }
func (t *table) Explain() []ui.Term { return t.terms }

func (t *table) Draw(c canvas.Canvas, focused bool) {
	if len(t.Rows()) == 0 {
		views.Message(c, t.empty, views.Muted)
	} else {
		t.List.Draw(c, focused)
	}
}

func (t *table) Footer() string {
	if row, ok := t.Current(); ok && t.readout != nil {
		return t.readout(row)
	}
	return ""
}

func (t *table) Keys() []ui.Binding {
	keys := ui.SortKeys(&t.List)
	if t.open == nil {
		return keys
	}
	row, ok := t.Current()
	enter := t.enter
	enter.Do = func() { t.open(row) }
	return append([]ui.Binding{enter.When(ok)}, keys...)
}

// fill replaces the rows, and puts the cursor on the first.
func (t *table) fill(rows int, columns ...views.Column) {
	t.SetRows(rows, columns)
	t.Move(0, -ui.Far)
}

func (t *table) Feature() ui.Features {
	if row, ok := t.Current(); ok && t.feature != nil {
		return t.feature(row)
	}
	return ui.Features{}
}
