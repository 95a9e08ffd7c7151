package shell

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
	"biview/views"
)

var errNoSelection = errors.New("there is no item under the cursor here")

// Marks implements [ui.Host].
func (s *Shell) Marks() ui.Marks { return s.marks }

func (s *Shell) setMarks(marks ui.Marks) {
	s.marks = marks
	s.keepUnsaved()
}

// selection is the item under the cursor, with its note if it is marked.
func (s *Shell) selection() (workspace.Mark, bool) {
	selector, ok := s.current.Tab.(ui.Selector)
	if !ok {
		return workspace.Mark{}, false
	}
	item, ok := selector.Selection()
	if i := slices.IndexFunc(s.marks, item.Same); ok && i >= 0 {
		item.Note = s.marks[i].Note
	}
	return item, ok
}

func (s *Shell) itemKeys() []ui.Binding {
	item, selected := s.selection()
	_, exports := s.current.Tab.(ui.Exporter)
	return []ui.Binding{
		ui.Key("space", "mark", "mark the item under the cursor, or unmark it", func() { s.toggleMark(item) }).When(selected),
		ui.Key("e", "export", "export the marked items, the current one, or all", s.showExport).When(exports),
		ui.Key("E", "figure", "save the view as a figure: PDF, SVG or PNG", s.askFigure),
		s.partnersKey(),
		ui.Key("N", "", "write a note on the item, and mark it", func() { s.askNote(item) }).When(selected),
		ui.Key("M", "", "list the marks, and go back to what found them", s.showMarks),
		ui.Key("y", "", "copy the item's feature names; :copy y copies one side's", func() { s.copyNames(item, item.X, item.Y) }).When(selected),
	}
}

func (s *Shell) toggleMark(item workspace.Mark) {
	i := slices.IndexFunc(s.marks, item.Same)
	if i < 0 {
		s.setMarks(slices.Concat(s.marks, ui.Marks{item}))
		return
	}
	unmark := func() { s.setMarks(slices.DeleteFunc(slices.Clone(s.marks), item.Same)) }
	if note := s.marks[i].Note; note != "" {
		s.confirm("Unmark "+item.Name+"?", "Its note will go with it: "+note, "unmark", unmark)
	} else {
		unmark()
	}
}

func (s *Shell) askNote(item workspace.Mark) {
	s.Ask(ui.Question{Label: "note on " + item.Name + ": ", Text: item.Note, Prose: true, Answer: func(note string) error {
		s.setNote(item, note)
		return nil
	}})
}

func (s *Shell) setNote(item workspace.Mark, note string) {
	marks := slices.Clone(s.marks)
	i := slices.IndexFunc(marks, item.Same)
	if i < 0 {
		i, marks = len(marks), append(marks, item)
	}
	marks[i].Note = note
	s.setMarks(marks)
}

func (s *Shell) noteCommand(note string) error {
	item, ok := s.selection()
	if !ok {
		return errNoSelection
	}
	s.setNote(item, note)
	return nil
}

func (s *Shell) copyCommand(side string) error {
	item, ok := s.selection()
	switch {
	case !ok:
		return errNoSelection
	case strings.EqualFold(side, "x"):
		s.copyNames(item, item.X)
	case strings.EqualFold(side, "y"):
		s.copyNames(item, item.Y)
	case side == "":
		s.copyNames(item, item.X, item.Y)
	default:
		return fmt.Errorf("copy takes x, y or nothing, not %q", side)
	}
	return nil
}

// Copy implements [ui.Host].
func (s *Shell) Copy(names []string) { s.copyNames(workspace.Mark{Name: "this list"}, names) }

// copyNames copies one name to a line, with nothing in it that a terminal would obey when it is pasted.
func (s *Shell) copyNames(item workspace.Mark, sides ...[]string) {
	names := slices.Concat(sides...)
	for i, name := range names {
		names[i] = strings.Join(strings.FieldsFunc(name, unicode.IsControl), " ")
	}
	if err := s.options.Copy(strings.Join(names, "\n")); err != nil {
		s.Fail(fmt.Errorf("cannot copy: %w", err))
		return
	}
	text := fmt.Sprintf("Copied %s of %s.", views.Plural(len(names), "name"), item.Name)
	if len(sides) > 1 {
		text += " :copy x or :copy y takes one side."
	}
	s.Say(text)
}
