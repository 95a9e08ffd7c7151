package ui

import (
	"fmt"

	"biview/internal/base/canvas"
	"biview/views"
)

// Text is a scrolling page of prose and two-column entries, to embed in a pane.
// Its zero value is empty.
type Text struct {
	paragraphs []paragraph
	section    int
	// first, shown and total count lines as they were last drawn.
	first, shown, total int
}

type paragraph struct {
	label, text views.Span
	// entry paragraphs hang from their section's column of labels.
	entry   bool
	section int
}

// Clear empties the page, and keeps the scroll position for what is added next.
func (t *Text) Clear() { t.paragraphs, t.section = t.paragraphs[:0], 0 }

// Heading starts a section.
func (t *Text) Heading(text string) {
	if len(t.paragraphs) > 0 {
		t.Paragraph("", views.Plain)
	}
	t.section++
	t.Paragraph(text, views.Strong)
}

// Paragraph adds wrapped text.
func (t *Text) Paragraph(text string, style canvas.Style) {
	t.paragraphs = append(t.paragraphs, paragraph{text: views.Span{Text: text, Style: style}})
}

// Entry adds a label with wrapped text beside it.
func (t *Text) Entry(label, text string) {
	t.paragraphs = append(t.paragraphs, paragraph{views.Span{Text: label, Style: views.Accent}, views.Span{Text: text}, true, t.section})
}

// Height is how many lines the page takes at a width.
func (t *Text) Height(width int) int { return len(t.wrap(width)) }

// Move scrolls.
func (t *Text) Move(_, dy int) { t.first = max(0, min(t.first+dy, t.total-t.shown)) }

// Footer says how far the page is scrolled, if it does not fit.
func (t *Text) Footer() string {
	if t.total <= t.shown {
		return ""
	}
	return fmt.Sprintf("lines %d–%d of %d · ↑↓ scroll", t.first+1, t.first+t.shown, t.total)
}

// Draw shows the lines in view.
func (t *Text) Draw(c canvas.Canvas, _ bool) {
	lines := t.wrap(c.Width())
	t.shown, t.total = c.Height(), len(lines)
	t.Move(0, 0)
	for y, line := range lines[t.first:min(t.first+t.shown, t.total)] {
		c.Text(1, y, line.label.Text, line.label.Style)
		c.Text(1+line.indent, y, line.text.Text, line.text.Style)
	}
}

type textLine struct {
	label, text views.Span
	indent      int
}

func (t *Text) wrap(width int) []textLine {
	const margins, gap = 2, 2
	labelWidths := make([]int, t.section+1)
	for _, p := range t.paragraphs {
		labelWidths[p.section] = min(width/3, max(labelWidths[p.section], canvas.Width(p.label.Text)))
	}
	var lines []textLine
	for _, p := range t.paragraphs {
		line, labels := textLine{label: p.label, text: p.text}, labelWidths[p.section]
		if p.entry {
			line.indent = labels + gap
		}
		if canvas.Width(p.label.Text) > labels {
			lines = append(lines, textLine{label: p.label})
			line.label.Text = ""
		}
		for _, line.text.Text = range canvas.Wrap(p.text.Text, width-margins-line.indent) {
			lines = append(lines, line)
			line.label.Text = ""
		}
	}
	return lines
}
