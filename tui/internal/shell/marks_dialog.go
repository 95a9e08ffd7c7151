package shell

import (
	"fmt"
	"slices"
	"strings"

	"biview/internal/method/bimodules"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
	"biview/views"
)

// marksDialog lists the marks of every tab.
type marksDialog struct {
	views.List
	shell *Shell
	marks ui.Marks
}

func (s *Shell) showMarks() {
	if len(s.marks) == 0 {
		s.Say("Nothing is marked yet: Space marks the item under the cursor. " + s.recoveryOffer())
		return
	}
	s.Open(&marksDialog{shell: s})
}

func (d *marksDialog) refresh() {
	if d.marks.Unchanged(d.shell.marks) {
		return
	}
	if d.marks = d.shell.marks; len(d.marks) == 0 {
		d.shell.CloseDialog()
	}
	found := make([]string, len(d.marks))
	for i, mark := range d.marks {
		found[i] = d.shell.foundWith(mark)
	}
	d.SetRows(len(d.marks), []views.Column{
		{Title: "item", Text: func(row int) string { return d.marks[row].Name }},
		{Title: "size", Text: func(row int) string {
			return views.Count(len(d.marks[row].X)) + "×" + views.Count(len(d.marks[row].Y))
		}},
		{Title: "found with", Text: func(row int) string { return found[row] }, Style: muted},
		{Title: "note", Text: func(row int) string { return d.marks[row].Note }},
	})
}

func (d *marksDialog) Title() string                { return "Marks" }
func (d *marksDialog) Footer() string               { return d.Position() }
func (d *marksDialog) Size(int) (width, height int) { return 110, 1 + max(3, len(d.marks)) }

func (d *marksDialog) Keys() []ui.Binding {
	s := d.shell
	row, _ := d.Current()
	mark := d.marks[row]
	return append([]ui.Binding{
		ui.Key("enter", "go there", "go to it, with the parameters that found it", func() { s.goToMark(mark) }),
		ui.Key("N", "note", "write a note", func() { s.askNote(mark) }),
		{Keys: []string{"space", "d"}, Hint: "unmark", Help: "unmark", Do: func() { s.toggleMark(mark) }},
		ui.Key("y", "copy", "copy its feature names", func() { s.copyNames(mark, mark.X, mark.Y) }),
		ui.Key("M", "", "close", s.CloseDialog),
	}, ui.SortKeys(&d.List)...)
}

// tabOf is the tab of a method, or nil.
func (s *Shell) tabOf(method workspace.Method) *tabView {
	for _, tab := range s.tabs {
		if exporter, ok := tab.Tab.(ui.Exporter); ok && exporter.Method().Name == method {
			return tab
		}
	}
	return nil
}

// deciding lists the parameters that decide what a method finds.
func (s *Shell) deciding(method workspace.Method) []*param.Param {
	tab := s.tabOf(method)
	if tab == nil {
		return nil
	}
	return slices.DeleteFunc(s.parameters(tab), func(p *param.Param) bool {
		return p == param.Samples || p.Group == param.Annotating || p.Group == param.Exporting || p.Group == bimodules.ChoiceOfAlpha
	})
}

// foundWith names α and whatever else was not at its default.
func (s *Shell) foundWith(mark workspace.Mark) string {
	var parts []string
	given := param.Defaults()
	for _, p := range s.deciding(mark.Method) {
		switch value := p.Get(mark.Settings); {
		case p == param.Alpha && mark.Settings.Input.Network == "":
			parts = slices.Insert(parts, 0, "α "+value)
		case value != p.Get(given) && p.Set(&given, value) == nil:
			parts = append(parts, p.Name+" "+value)
		}
	}
	return strings.Join(parts, ", ")
}

func (s *Shell) goToMark(mark workspace.Mark) {
	tab := s.tabOf(mark.Method)
	if tab == nil {
		s.Fail(fmt.Errorf("no tab shows items of %q", mark.Method))
		return
	}
	before, next := s.Settings(), s.Settings()
	for _, p := range s.deciding(mark.Method) {
		_ = p.Set(&next, p.Get(mark.Settings)) // A parameter takes any value that it gives.
	}
	s.Follow(ui.Link{Tab: tab.Tab, Go: func() func() {
		s.Change(next)
		selector, ok := tab.Tab.(ui.Selector)
		if !ok {
			return nil
		}
		from, selected := selector.Selection()
		selector.Reveal(mark)
		return func() {
			if s.Settings() == next {
				s.Change(before)
			}
			if selected {
				selector.Reveal(from)
			}
		}
	}})
}
