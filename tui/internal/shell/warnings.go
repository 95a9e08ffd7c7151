package shell

import (
	"biview/internal/base/canvas"
	"biview/internal/study"
	"biview/tui/internal/ui"
)

// warnings are what is still wrong, in the order in which to mend it: the inputs' faults come before the tab's.
func (s *Shell) warnings() (warnings []string) {
	if s.inputs.absent {
		warnings = append(warnings, s.inputs.warning)
	}
	all := s.inputs.state.Inputs.Advice()
	for i, advice := range all {
		if text := sentence(advice.Live()); i > 0 && advice.Fault == all[i-1].Fault {
			warnings[len(warnings)-1] += " " + text
		} else {
			warnings = append(warnings, text)
		}
	}
	return append(warnings, s.current.Status().Warnings...)
}

// warningLines wraps the warnings into the few lines that the screen can spare. Each
// is cut short if need be, so that the later ones keep a line.
func (s *Shell) warningLines() (lines []string) {
	room, width, warnings := 3+s.height/40, s.width-4, s.warnings()
	for i, warning := range warnings[:min(len(warnings), room)] {
		wrapped, share := canvas.Wrap(sentence(warning), width), max(1, room-len(lines)-(len(warnings)-1-i))
		if len(wrapped) > share || i == room-1 && len(warnings) > room {
			wrapped = wrapped[:min(share, len(wrapped))]
			last, more := &wrapped[len(wrapped)-1], "…"
			if len(lines)+len(wrapped) == room {
				more += " ! shows the rest"
			}
			*last = canvas.Head(*last, width-canvas.Width(more)) + more
		}
		lead := "! "
		for _, line := range wrapped {
			lines, lead = append(lines, lead+line), "  "
		}
	}
	return lines
}

// remedyKey mends the first fault of the inputs that has a definite remedy.
func (s *Shell) remedyKey() ui.Binding {
	remedied, next := study.Remedied(s.Settings(), s.inputs.state.Inputs.Advice())
	loaded := study.SameInputs(s.Settings(), s.inputs.state.Settings)
	return ui.Key("r", "remedy", "apply the remedy of the first warning that has one", func() { s.Change(remedied) }).When(next >= 0 && loaded)
}
