package ui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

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
	layout              layout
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
func (t *Text) Height(width int) int { return len(t.lines(width, t.layout.terminal)) }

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
	lines := t.lines(c.Width(), c.Terminal())
	t.shown, t.total = c.Height(), len(lines)
	t.Move(0, 0)
	lines[t.first:].Draw(c.Inset(margin, 0))
}

const margin = 1

// layout is a page as it was last rendered.
type layout struct {
	paragraphs []paragraph
	width      int
	terminal   canvas.Terminal
	lines      canvas.Block
}

// lines renders the page only when it has changed, since some panes fill it anew for every frame.
func (t *Text) lines(width int, terminal canvas.Terminal) canvas.Block {
	if l := &t.layout; l.width != width || l.terminal != terminal || !slices.Equal(l.paragraphs, t.paragraphs) {
		*l = layout{slices.Clone(t.paragraphs), width, terminal, t.render(width, terminal)}
	}
	return t.layout.lines
}

func (t *Text) render(width int, terminal canvas.Terminal) (lines canvas.Block) {
	labelWidths := make([]int, t.section+1)
	for _, p := range t.paragraphs {
		labelWidths[p.section] = min(width/3, max(labelWidths[p.section], canvas.Width(p.label.Text)))
	}
	for _, p := range t.paragraphs {
		lines = append(lines, canvas.NewBlock(p.render(width-2*margin, labelWidths[p.section], terminal))...)
	}
	return lines
}

// render puts an entry's label beside its text, or above if it is wider than the column of labels.
func (p paragraph) render(width, labelWidth int, terminal canvas.Terminal) string {
	const gap = 2
	wrapped := func(span views.Span, width int) string {
		return terminal.Lipgloss(span.Style).Render(strings.Join(canvas.Wrap(canvas.Printable(span.Text), width), "\n"))
	}
	if !p.entry {
		return wrapped(p.text, width)
	}
	label, text := wrapped(p.label, width), wrapped(p.text, width-labelWidth-gap)
	if canvas.Width(p.label.Text) > labelWidth {
		return label + "\n" + lipgloss.JoinHorizontal(lipgloss.Top, strings.Repeat(" ", labelWidth+gap), text)
	}
	label += strings.Repeat(" ", labelWidth+gap-canvas.Width(p.label.Text))
	if !strings.Contains(text, "\n") {
		return label + text
	}
	return lipgloss.JoinHorizontal(lipgloss.Top, label, text)
}
