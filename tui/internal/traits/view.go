// Package traits shows a tab's modules against the samples' traits, in place of the tab's own panels.
package traits

import (
	"context"
	"errors"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/method"
	"biview/internal/study/traits"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

// Owner is what a [View] needs of its tab.
type Owner struct {
	// Home has the focus when the view closes.
	Home func() ui.Pane
	// Current gives the label of the module under the tab's cursor, and Select moves that cursor. Both are optional.
	Current func() string
	Select  func(label string)
	// Tested is called when there are new tests to list. It is optional.
	Tested func()
}

// View tests a tab's modules in the background, and has the panes that show the tests.
type View struct {
	host  ui.Host
	owner Owner
	job   *jobs.Job
	// source and result are what was last asked for. table is of that source, but of an earlier result if stale.
	source method.Source
	result method.Modular
	table  *traits.Table
	stale  bool

	open, plotting bool
	grid           *gridPane
	plot           *plotPane
	members        *membersPane
}

// New returns a view that is closed.
func New(host ui.Host, owner Owner) *View {
	v := &View{host: host, owner: owner, job: host.NewJob()}
	v.grid, v.plot, v.members = &gridPane{view: v}, &plotPane{view: v}, &membersPane{view: v}
	return v
}

// Show tests a finished result, unless it is the last one. It is cheap when nothing has changed.
func (v *View) Show(source method.Source, result method.Modular) {
	sameInputs := source.Inputs == v.source.Inputs
	if v.source = source; sameInputs && result == v.result {
		return
	}
	v.result, v.stale = result, true
	v.job.Cancel()
	if !sameInputs && v.table != nil {
		v.take(nil)
	}
	if source.Inputs.HasTraits() {
		jobs.Run(v.job, "testing traits", func(ctx context.Context, _ engine.Progress, _ func(*traits.Table)) (*traits.Table, error) {
			return method.TestTraits(ctx, result, source.Inputs)
		}, v.take)
	}
}

func (v *View) take(table *traits.Table) {
	if v.stale = false; table == v.table {
		return
	}
	first := v.table == nil
	v.table = table
	v.grid.fill()
	if v.owner.Tested != nil {
		v.owner.Tested()
	}
	if v.open {
		v.findCurrent(first)
	}
}

// Row returns the tests of the module with a label, or nil. While new tests are under way, labels may mean other modules.
func (v *View) Row(label string) *traits.Row {
	if v.stale {
		return nil
	}
	return v.table.Labelled(label)
}

// Current returns the label of the module under the view's cursor, or "".
func (v *View) Current() string {
	if row := v.grid.current().row; row != nil && !v.stale {
		return row.Label
	}
	return ""
}

// Columns are a list's column of top traits, if any module has one.
func (v *View) Columns(expendable int, label func(row int) string) []views.Column {
	if v.table == nil || !slices.ContainsFunc(v.table.Rows, func(r *traits.Row) bool { return r.TopPhrase() != "" }) {
		return nil
	}
	const widest = 14
	return []views.Column{{Title: "trait", Expendable: expendable, Style: func(int) canvas.Style { return views.Accent }, Text: func(row int) string {
		if top, ok := v.Row(label(row)).Top(); ok {
			return canvas.Truncate(top.Name, widest)
		}
		return ""
	}}}
}

// Term explains that column.
var Term = ui.Term{Label: "trait", Meaning: "The column of --samples that its score follows most surely, if any does at a false discovery rate of 0.05. The key t shows them all."}

// IsOpen reports whether the view takes the place of the tab's panels.
func (v *View) IsOpen() bool { return v.open }

// Panels gives the plots room beside the grid on a wide screen, and its place on a narrow one.
func (v *View) Panels(area canvas.Rect) []ui.Panel {
	const wide = 110
	switch {
	case v.table == nil || area.W < wide && !v.plotting:
		return []ui.Panel{{Area: area, Pane: v.grid}}
	case area.W < wide:
		left, right := ui.SplitLeft(area, area.W/2)
		return []ui.Panel{{Area: left, Pane: v.plot}, {Area: right, Pane: v.members}}
	}
	left, right := ui.SplitLeft(area, min(area.W*11/20, 34+18*len(v.table.Columns)))
	upper, lower := ui.SplitTop(right, right.H/2)
	return []ui.Panel{{Area: left, Pane: v.grid}, {Area: upper, Pane: v.plot}, {Area: lower, Pane: v.members}}
}

// Keys are for the tab to offer, before its own.
func (v *View) Keys() []ui.Binding {
	hint := ""
	if v.source.Inputs.HasTraits() && !v.open {
		hint = "traits"
	}
	return []ui.Binding{
		ui.Key("t", hint, "show which modules follow which traits of the samples, or go back", v.toggle),
		ui.Key("esc", "back", "go back from a trait's plots, and then from the traits", v.back).When(v.open),
	}
}

// Withdraw says that the tab has modules which are not final, so that the tests are no longer of them.
func (v *View) Withdraw() {
	v.job.Cancel()
	v.result, v.stale = nil, true
}

// Close gives the tab its panels back, as when a link leads to one of them.
func (v *View) Close() { v.open, v.plotting = false, false }

func (v *View) toggle() {
	if v.open {
		v.Close()
		v.host.Focus(v.owner.Home())
		return
	}
	v.open = true
	v.findCurrent(true)
	v.host.Focus(v.grid)
}

func (v *View) back() {
	if !v.plotting {
		v.toggle()
		return
	}
	v.plotting = false
	v.host.Focus(v.grid)
}

// findCurrent puts the grid's cursor on the tab's current module, and if asked on its best trait.
func (v *View) findCurrent(best bool) {
	if v.table == nil {
		return
	}
	row, column := v.grid.Cursor()
	if v.owner.Current != nil {
		if at := slices.Index(v.grid.rows, v.Row(v.owner.Current())); at >= 0 {
			row = at
		}
	}
	if best {
		column = v.grid.rows[row].Best()
	}
	v.grid.SetCursor(row, column)
}

// drawAbsence draws why there are no tests, and reports whether that is so.
func (v *View) drawAbsence(c canvas.Canvas) bool {
	in, text := v.source.Inputs, "There are no modules to test."
	switch err := v.job.Err(); {
	case v.table != nil:
		return false
	case errors.Is(err, jobs.ErrStopped):
		text = "Stopped. Press x to go on."
	case err != nil:
		text = err.Error()
	case v.job.Busy() || v.result == nil:
		text = "Waiting for the modules and their tests…"
	case in == nil || in.Data == nil:
		text = "Traits belong to samples, so they need the two views X and Y."
	case v.host.Settings().Traits == traits.None:
		text = "Traits are turned off. Type :traits with no argument to test them all."
	case len(in.Traits.Notices) > 0 && !in.HasTraits():
		text = "No column of the samples can be tested; " + in.Traits.Notices[0] + "."
	case !in.HasTraits():
		text = "The samples have no traits, other than any adjusted for. Type :samples FILE to read a table with a row for each sample, " +
			"and a column for each trait, such as diet, dose or disease."
	}
	views.Message(c, text, views.Muted)
	return true
}
