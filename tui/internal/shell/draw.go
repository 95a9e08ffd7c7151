package shell

import (
	"fmt"
	"slices"
	"time"

	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

// captionMargins is what a frame keeps for itself beside a title or a footer.
const captionMargins = 4

// Draw paints the screen. The time moves the progress indicator.
func (s *Shell) Draw(terminal canvas.Terminal, now time.Time) canvas.Canvas {
	c := canvas.New(s.width, s.height, terminal)
	if s.tooSmall() {
		views.Message(c, fmt.Sprintf("biview needs %d×%d, and this window is %d×%d. Please make it larger, or press q to quit.",
			minWidth, minHeight, s.width, s.height), views.Plain)
		return c
	}
	s.drawTitle(c.Row(0))
	used := s.drawStatus(c.Row(1))

	focused := s.focusedPanel().Shown()
	for _, panel := range s.visiblePanels() {
		drawPanel(c, panel, panel.Shown() == focused && s.dialog == nil)
	}
	body := s.body()
	// Across the lowest border, a long read-out hides neither content nor the hints.
	if text := s.longReadout(); text != "" && canvas.Width(text) <= s.width-captionMargins {
		views.Frame(c.Row(body.Y+body.H-1), nil, text, true)
	}
	for i, line := range s.warningLines() {
		c.Text(1, body.Y+body.H+i, line, views.Warning)
	}
	if s.dialog != nil {
		s.drawDialog(c)
	}

	// Progress belongs in the header, and takes from the hints only where that is full.
	progress, row, reserved := s.progressLine(terminal, now), 1, 0
	if used+progress.Width() > s.width {
		row, reserved = s.height-1, progress.Width()
	}
	s.drawBottom(c, s.width-reserved)
	if row == 1 || s.prompt == nil {
		progress.Draw(c, s.width-progress.Width(), row)
	}
	return c
}

func drawPanel(c canvas.Canvas, panel ui.Panel, focused bool) {
	c, pane := c.Window(panel.Area), panel.Shown()
	pane.Draw(c.Inset(1, 1), focused)
	title, footer := views.Title(pane.Title(), focused), ""
	if panel.Deck != nil {
		title, _ = deckTitle(panel, focused)
	}
	if footed, ok := pane.(ui.Footed); ok {
		footer = footed.Footer()
	}
	views.Frame(c, title, footer, focused)
}

// deckTitle names as many of a deck's pages as fit, and the one in view by its
// full title if there is room. With each span comes the pane that a click on it shows, if any.
func deckTitle(panel ui.Panel, focused bool) (title views.Line, targets []ui.Pane) {
	pages := slices.DeleteFunc(slices.Clone(panel.Deck.Pages), func(page ui.Page) bool { return page.Hidden })
	at := slices.IndexFunc(pages, func(page ui.Page) bool { return page.Pane == panel.Shown() })
	name := pages[at].Name
	pages[at].Name = panel.Shown().Title()
	for from, to := 0, len(pages); ; {
		title, targets = pageNames(pages, from, at, to, focused)
		switch {
		case title.Width() <= panel.Area.W-captionMargins || to-from == 1:
			return title, targets
		case pages[at].Name != name:
			pages[at].Name = name
		case to-at > 2 || from == at:
			to--
		default:
			from++
		}
	}
}

// pageNames lists some of the pages, with an arrow on each side that has more.
func pageNames(pages []ui.Page, from, at, to int, focused bool) (title views.Line, targets []ui.Pane) {
	add := func(span views.Span, target ui.Pane) { title, targets = append(title, span), append(targets, target) }
	if from > 0 {
		add(views.Span{Text: "‹ ", Style: views.Accent}, pages[from-1].Pane)
	}
	for i := from; i < to; i++ {
		if i > from {
			add(views.Span{Text: " │ ", Style: views.Border}, nil)
		}
		span := views.Span{Text: pages[i].Name, Style: views.Muted}
		if i == at {
			span = views.Title(span.Text, focused)[0]
			span.Style = span.Style.With(canvas.Bold | canvas.Underline)
		}
		add(span, pages[i].Pane)
	}
	if to < len(pages) {
		add(views.Span{Text: " ›", Style: views.Accent}, pages[to].Pane)
	}
	return title, targets
}

// spanAt is the index of the span that covers a column, or -1.
func spanAt(line views.Line, x int) int {
	for i, span := range line {
		width := canvas.Width(span.Text)
		if x >= 0 && x < width {
			return i
		}
		x -= width
	}
	return -1
}
