package shell

import (
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

const keptMessages = 200

// messages is what the user has been told. The last stays on screen until a key is pressed.
type messages struct {
	log     []message
	showing bool
	// heeded is set by the first key. Until then every message stays, since none was asked for.
	heeded bool
}

func (m *messages) dismiss() { m.showing, m.heeded = false, true }

type message struct {
	text  string
	style canvas.Style
	err   error
}

func (m *messages) add(next message) {
	if len(m.log) == keptMessages {
		m.log = slices.Delete(m.log, 0, 1)
	}
	m.log, m.showing = append(m.log, next), true
}

func (m *messages) shown() []message {
	switch {
	case !m.showing:
		return nil
	case !m.heeded:
		return m.log
	}
	return m.log[len(m.log)-1:]
}

// Say implements [ui.Host].
func (s *Shell) Say(text string) { s.messages.add(message{text: text}) }

// Fail implements [ui.Host].
func (s *Shell) Fail(err error) {
	// A failure, above all of a save, must be seen before the explorer ends.
	s.quitting = false
	s.messages.add(message{"✗ " + err.Error(), views.Failure, err})
}

// Failures lists the errors in the log.
func (s *Shell) Failures() []error {
	var failures []error
	for _, m := range s.messages.log {
		if m.err != nil {
			failures = append(failures, m.err)
		}
	}
	return failures
}

// reportWarnings points to the warnings of a load, unless that would repeat itself.
func (s *Shell) reportWarnings(warnings []string) {
	if len(warnings) == 0 {
		return
	}
	text := sentence(warnings[0])
	if len(warnings) > 1 {
		text += fmt.Sprintf(" (! shows %d more.)", len(warnings)-1)
	}
	if !slices.ContainsFunc(s.messages.log, func(m message) bool { return m.text == text }) {
		s.messages.add(message{text: text, style: views.Warning})
	}
}

// sentence ends text with a full stop. It leaves the first letter, which may be a file's.
func sentence(text string) string {
	if last, _ := utf8.DecodeLastRuneInString(text); last == '.' || unicode.IsSpace(last) {
		return text
	}
	return text + "."
}

func (s *Shell) showMessages() {
	page := &ui.TextDialog{Name: "Warnings and messages"}
	warnings := s.warnings()
	if in := s.inputs.state.Inputs; in != nil {
		warnings = slices.Concat(warnings, in.OtherWarnings())
	}
	page.Heading("Warnings")
	for _, warning := range warnings {
		page.Paragraph("! "+sentence(warning), views.Warning)
	}
	if len(warnings) == 0 {
		page.Paragraph("None.", views.Muted)
	}
	if len(s.messages.log) > 0 {
		page.Heading("Messages, the latest first")
	}
	for _, m := range slices.Backward(s.messages.log) {
		page.Paragraph(m.text, m.style)
	}
	page.Bindings = []ui.Binding{ui.Key("!", "", "close", s.CloseDialog)}
	s.Open(page)
}
