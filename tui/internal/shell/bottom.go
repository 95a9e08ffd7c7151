package shell

import (
	"slices"

	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

// drawBottom draws the prompt, or else the latest message, or else the hints.
// A long message grows upwards over the panels.
func (s *Shell) drawBottom(c canvas.Canvas, width int) {
	const mostLines = 5
	if s.prompt != nil {
		s.prompt.draw(c)
		return
	}
	var lines []views.Span
	for _, m := range s.bottomMessages() {
		for _, line := range canvas.Wrap(m.text, width-2) {
			lines = append(lines, views.Span{Text: line, Style: m.style})
		}
	}
	if lines == nil {
		line, _ := s.hintLine(width)
		line.Draw(c, 0, s.height-1)
		return
	}
	if len(lines) > mostLines {
		lines = append(lines[:mostLines-1], views.Span{Text: "… ! shows the rest", Style: views.Muted})
	}
	area := c.Below(s.height - len(lines))
	area.Fill(' ', views.Plain)
	for y, line := range lines {
		area.Text(1, y, line.Text, line.Style)
	}
}

// bottomMessages are those not yet dismissed, or else a read-out too long for any border.
func (s *Shell) bottomMessages() []message {
	if shown := s.messages.shown(); shown != nil {
		return shown
	}
	if text := s.longReadout(); canvas.Width(text) > s.width-captionMargins {
		return []message{{text: text}}
	}
	return nil
}

// longReadout is the focused panel's read-out if its own border cuts it short.
func (s *Shell) longReadout() string {
	panel := s.focusedPanel()
	if footed, ok := panel.Shown().(ui.Footed); ok && s.dialog == nil && canvas.Width(footed.Footer()) > panel.Area.W-captionMargins {
		return footed.Footer()
	}
	return ""
}

// hintLine shows as many hinted keys as fit. With each span comes the key that a click on it presses.
func (s *Shell) hintLine(width int) (line views.Line, keys []string) {
	var hinted []ui.Binding
	taken := map[string]bool{}
	for _, b := range s.activeKeys() {
		if b.Off || taken[b.Keys[0]] {
			continue
		}
		for _, key := range b.Keys {
			taken[key] = true
		}
		if b.Hint != "" {
			hinted = append(hinted, b)
		}
	}
	for {
		line, keys = nil, nil
		drop := 0
		for i, b := range hinted {
			line = append(line, views.Span{Text: " " + keyLabel(b.Keys[0]), Style: views.Accent}, views.Span{Text: " " + b.Hint + " ", Style: views.Muted})
			keys = append(keys, b.Keys[0], b.Keys[0])
			if s.hintRank(b) >= s.hintRank(hinted[drop]) {
				drop = i
			}
		}
		if line.Width() <= width || len(hinted) == 1 {
			return line, keys
		}
		hinted = slices.Delete(hinted, drop, drop+1)
	}
}

// hintRank is higher for the hints that go first when the line is full. The main
// actions matter most on the first panel, and on any other that panel's own keys do.
func (s *Shell) hintRank(b ui.Binding) int {
	switch key := b.Keys[0]; {
	case key == "?", key == "q", key == "O", key == "esc" && s.dialog != nil:
		return 0
	case key == "esc", key == "r", s.dialog != nil:
		return 1
	case key == "tab", key == "z", key == "p":
		return 4
	case slices.Contains([]string{"space", "e", "v", "/", ":"}, key) == (s.current.focus == 0):
		return 2
	}
	return 3
}

func keyLabel(key string) string {
	if arrow, ok := arrows[key]; ok {
		return arrow
	}
	return key
}

var arrows = map[string]string{"up": "↑", "down": "↓", "left": "←", "right": "→"}
