package shell

import (
	"biview/internal/base/canvas"
	"biview/internal/study/param"
	"biview/tui/internal/ui"
	"biview/views"
)

// parameterDialog lists the tab's parameters, and turns them where they stand.
type parameterDialog struct {
	shell  *Shell
	list   views.List
	params []*param.Param
}

// descriptionHeight is the rule and the lines below the list that describe its current row.
const descriptionHeight = 3

func (s *Shell) showParameters() {
	d := &parameterDialog{shell: s, params: s.parameters(s.current)}
	value := func(row int) string { return d.params[row].Get(s.Settings()) }
	d.list.SetRows(len(d.params), []views.Column{
		{Title: "parameter", Text: func(row int) string { return d.params[row].Name }},
		{Title: "value", Text: func(row int) string { return shownValue(value(row)) }, Style: func(row int) canvas.Style {
			if value(row) != d.params[row].Default() {
				return views.Focus
			}
			return views.Plain
		}},
		{Title: "group", Text: func(row int) string { return string(d.params[row].Group) }, Style: muted},
	})
	s.Open(d)
}

func muted(int) canvas.Style { return views.Muted }

func (d *parameterDialog) Title() string { return "Parameters" }

func (d *parameterDialog) Size(int) (width, height int) {
	return 72, 1 + len(d.params) + descriptionHeight
}

func (d *parameterDialog) current() *param.Param {
	row, _ := d.list.Current()
	return d.params[row]
}

func (d *parameterDialog) Draw(c canvas.Canvas, focused bool) {
	rows := c.Height() - descriptionHeight
	d.list.Draw(c.Sub(0, 0, c.Width(), rows), focused)
	c.HLine(0, rows, c.Width(), views.Border)
	for i, line := range canvas.Wrap(describeParameter(d.current()), c.Width()-2) {
		c.Text(1, rows+1+i, line, views.Plain)
	}
}

func (d *parameterDialog) Move(_, dy int) { d.list.Move(0, dy) }
func (d *parameterDialog) Click(x, y int) { d.list.Click(x, y) }

func (d *parameterDialog) Keys() []ui.Binding {
	s, p := d.shell, d.current()
	edit := func() { s.askCommandFrom(p.Name + " ") }
	step := func(direction int) func() {
		return func() {
			if next := s.Settings(); p.Step(&next, direction) {
				s.Change(next)
			} else {
				s.Say("There is no step that way; Enter takes any value.")
			}
		}
	}
	return []ui.Binding{
		{Keys: []string{"left", "h"}, Hint: "less", Help: "the value before", Do: step(-1)},
		{Keys: []string{"right", "l"}, Hint: "more", Help: "the next value", Do: step(+1)},
		ui.Key("enter", "type a value", "type a value", edit),
		ui.Key("d", "default", "back to the default", func() { ui.Set(s, p, p.Default()) }),
		ui.Key("u", "undo", "undo a parameter change", s.undo),
		ui.Key("p", "", "close", s.CloseDialog),
	}
}
