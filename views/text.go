package views

import "biview/internal/base/canvas"

// Span is a run of text in one style.
type Span struct {
	Text  string
	Style canvas.Style
}

// Line is a row of spans.
type Line []Span

// Width is how many cells the line takes.
func (l Line) Width() int {
	width := 0
	for _, span := range l {
		width += canvas.Width(span.Text)
	}
	return width
}

// Draw puts the line at x, y, cut with an ellipsis at the edge of c, and
// returns the column after it.
func (l Line) Draw(c canvas.Canvas, x, y int) int {
	for _, span := range l {
		x = c.Text(x, y, span.Text, span.Style)
	}
	if x > c.Width() {
		c.Set(c.Width()-1, y, '…', Muted)
	}
	return min(x, c.Width())
}

// Message fills an otherwise empty panel with centred, wrapped text.
func Message(c canvas.Canvas, text string, style canvas.Style) {
	const readableWidth = 64
	lines := canvas.Wrap(text, min(readableWidth, c.Width()-2))
	top := max(0, (c.Height()-len(lines))/2)
	for i, line := range lines {
		c.TextCentered(top+i, line, style)
	}
}
