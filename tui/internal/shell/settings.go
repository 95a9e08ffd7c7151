package shell

import (
	"strings"

	"biview/internal/study/param"
)

// history holds the settings, with those that undo and redo lead to.
type history struct {
	now          param.Settings
	past, future []param.Settings
}

// Settings implements [ui.Host].
func (s *Shell) Settings() param.Settings { return s.history.now }

// Change implements [ui.Host].
func (s *Shell) Change(next param.Settings) {
	h := &s.history
	if next != h.now {
		h.now, h.past, h.future = next, append(h.past, h.now), nil
		s.load()
	}
}

func (s *Shell) undo() { s.retrace(&s.history.past, &s.history.future, "undo", "Back to") }
func (s *Shell) redo() { s.retrace(&s.history.future, &s.history.past, "redo", "Again") }

// retrace takes the settings from the top of one stack, and leaves the present ones on the other.
func (s *Shell) retrace(from, to *[]param.Settings, verb, lead string) {
	if len(*from) == 0 {
		s.Say("There is no parameter change to " + verb + ".")
		return
	}
	before, last := s.history.now, len(*from)-1
	s.history.now, *from, *to = (*from)[last], (*from)[:last], append(*to, before)
	s.Say(lead + " " + differences(before, s.history.now) + ".")
	s.load()
}

// differences names the parameters that lead from one setting to another, with their new values.
func differences(from, to param.Settings) string {
	var changes []string
	for _, p := range param.All() {
		if value := p.Get(to); value != p.Get(from) && p.Set(&from, value) == nil {
			changes = append(changes, p.Name+" "+shownValue(value))
		}
	}
	return strings.Join(changes, ", ")
}

func shownValue(value string) string {
	if value == "" {
		return "none"
	}
	return value
}
