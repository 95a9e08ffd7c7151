package shell

import (
	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
)

const (
	minWidth, minHeight = 80, 24
	headerHeight        = 2
)

func (s *Shell) tooSmall() bool { return s.width < minWidth || s.height < minHeight }

// body is the part of the screen that panels share. It never shrinks below what
// the least screen gives it, since events still arrive on one that is too small.
func (s *Shell) body() canvas.Rect {
	height := max(s.height, minHeight) - headerHeight - 1
	if !s.tooSmall() {
		height -= len(s.warningLines())
	}
	return canvas.Rect{Y: headerHeight, W: max(s.width, minWidth), H: height}
}

// panels lays out the current tab, whether or not a panel is enlarged.
func (s *Shell) panels() []ui.Panel {
	panels := s.current.Panels(s.body())
	s.current.focus = min(s.current.focus, len(panels)-1)
	return panels
}

func (s *Shell) focusedPanel() ui.Panel {
	panels := s.panels()
	panel := panels[s.current.focus]
	if s.current.enlarged {
		panel.Area = s.body()
	}
	return panel
}

func (s *Shell) visiblePanels() []ui.Panel {
	if s.current.enlarged {
		return []ui.Panel{s.focusedPanel()}
	}
	return s.panels()
}

// Focus implements [ui.Host].
func (s *Shell) Focus(pane ui.Pane) {
	for i, panel := range s.panels() {
		if panel.Pane == pane || panel.Deck != nil && panel.Deck.Show(pane) {
			s.current.focus = i
		}
	}
}

func (s *Shell) moveFocus(step int) {
	count := len(s.panels())
	s.current.focus = (s.current.focus + step + count) % count
}

// nearestDeck is the focused deck, or else the last one in view, so that its
// pages can be turned from the list.
func (s *Shell) nearestDeck() *ui.Deck {
	deck := s.focusedPanel().Deck
	if deck != nil {
		return deck
	}
	for _, panel := range s.visiblePanels() {
		if panel.Deck != nil {
			deck = panel.Deck
		}
	}
	return deck
}

// inside is an area less its frame.
func inside(area canvas.Rect) canvas.Rect {
	return canvas.Rect{X: area.X + 1, Y: area.Y + 1, W: area.W - 2, H: area.H - 2}
}
