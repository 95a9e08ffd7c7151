package bimodules

import (
	"slices"
	"strings"

	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/views"
)

// nameOf returns a module's name, or one from its first members where that is not known.
func (f *found) nameOf(b *bimodules.Bimodule) bimodules.ModuleName {
	if name, known := f.names[b.Label()]; known {
		return name
	}
	return b.Name(nil)
}

// name is short enough for a line of a dialog.
func (f *found) name(b *bimodules.Bimodule) string {
	name := f.nameOf(b)
	return shortName(name.Hub(0)) + " × " + shortName(name.Hub(1))
}

// shortName keeps the end of a taxonomy, and the start of any other long name.
func shortName(name string) string {
	const longest = 24
	if len(name) <= longest {
		return name
	}
	return views.NewLabels([]string{name}).Fit(longest)[0]
}

// nameColumns say what each row is. The set is left out if no row has one.
func (l *list) nameColumns() []views.Column {
	columns := []views.Column{l.hubColumn(0, 3), l.hubColumn(1, 1)}
	columns = append(columns, l.tab.overlays.traits.Columns(2, func(row int) string { return l.rows[row].Label() })...)
	if slices.ContainsFunc(l.rows, func(b *bimodules.Bimodule) bool { return l.result.names[b.Label()].Set != "" }) {
		columns = append(columns, views.Column{Title: "top set", Expendable: 4, Text: func(row int) string { return l.result.nameOf(l.rows[row]).Set }})
	}
	return columns
}

// hubColumn shortens its names where they do not differ, unless comparing so many would hold up the screen.
func (l *list) hubColumn(side, expendable int) views.Column {
	const mostCompared = 2000
	column := views.Column{Title: "XY"[side:side+1] + " hub", Expendable: expendable}
	hub := func(row int) string { return l.result.nameOf(l.rows[row]).Hub(side) }
	if len(l.rows) > 0 && l.result.nameOf(l.rows[0]).Points[side] {
		column.Title, column.Text = "XY"[side:side+1]+" region", hub
		return column
	}
	if len(l.rows) > mostCompared {
		column.Text = func(row int) string { return shortName(hub(row)) }
		return column
	}
	names := make([]string, len(l.rows))
	for row := range names {
		names[row] = hub(row)
	}
	column.Names = views.NewLabels(names)
	return column
}

// nameLines is the room under the list for the whole name of the row under the cursor, with a rule above it.
func nameLines(height int) int {
	if height < 14 {
		return 0
	}
	return 4
}

func (l *list) drawName(c canvas.Canvas) {
	c.Sub(0, 0, c.Width(), 1).Fill('─', views.Muted)
	b := l.current()
	c.Text(1, 0, " "+b.Title()+" ", views.Strong)
	width, room := c.Width()-2, c.Height()-1
	name := l.result.nameOf(b)
	name.Trait = l.tab.overlays.traits.Row(b.Label()).TopPhrase()
	lines := canvas.Wrap(name.String(), width)
	if len(lines) > room && room > 0 {
		lines = append(lines[:room-1], canvas.Truncate(strings.Join(lines[room-1:], " "), width))
	}
	for y, line := range lines {
		c.Text(1, 1+y, line, views.Plain)
	}
}

// mentions reports whether a word in lower case is in a module's name, or in a member's name or annotations.
func (l *list) mentions(b *bimodules.Bimodule, word string) bool {
	holds := func(text string) bool { return strings.Contains(strings.ToLower(text), word) }
	if holds(l.result.nameOf(b).Set) || slices.ContainsFunc(b.XNames, holds) || slices.ContainsFunc(b.YNames, holds) {
		return true
	}
	indices, _ := b.Features()
	for i, side := range l.tab.search.inputs.Sides() {
		if side != nil && slices.ContainsFunc(indices[i], func(feature int32) bool { return annotated(side, feature, holds) }) {
			return true
		}
	}
	regions := l.result.nameOf(b).Regions
	return holds(regions[0]) || holds(regions[1])
}

func annotated(side *study.Side, feature int32, holds func(string) bool) bool {
	for _, field := range side.Annotations.Fields {
		if int(feature) < len(field.Values) && holds(field.Values[feature]) {
			return true
		}
	}
	return false
}
