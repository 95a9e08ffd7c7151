package output

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/lipgloss"

	"biview/engine"
	"biview/internal/base/canvas"
)

// Printer writes for people and scripts to read on standard output or error. It writes
// each character that a terminal would obey as \uXXXX, which
// is also valid inside a JSON string. Each Write must hold whole characters.
type Printer struct {
	w io.Writer
	// renderer is nil unless w is a terminal, of so many cells.
	renderer *lipgloss.Renderer
	width    int
	// progress follows the printing of a [List].
	progress engine.Progress
	err      error
}

// NewPrinter returns a Printer that writes to w.
func NewPrinter(w io.Writer) *Printer { return &Printer{w: w} }

// Watch makes the printer stop when a context ends, and report how far it is with a long list.
func (p *Printer) Watch(ctx context.Context, progress engine.Progress) *Printer {
	p.w, p.progress = &watched{ctx: ctx, w: p.w}, progress
	return p
}

// Err is the first failure. After it nothing is written.
func (p *Printer) Err() error { return p.err }

func (p *Printer) fail(err error) { p.err = cmp.Or(p.err, err) }

func (p *Printer) Write(text []byte) (int, error) {
	if p.err == nil {
		_, p.err = p.w.Write(withoutControls(text))
	}
	return len(text), p.err
}

func withoutControls(text []byte) []byte {
	if !hasAny(text, &specialOnScreen) {
		return text
	}
	clean := make([]byte, 0, len(text))
	for _, r := range string(text) {
		if r != '\n' && r != '\t' && (unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)) {
			clean = fmt.Appendf(clean, `\u%04x`, r)
		} else {
			clean = utf8.AppendRune(clean, r)
		}
	}
	return clean
}

// Heading heads a column of a printed table.
type Heading struct {
	Title string
	// Text columns are aligned left, and the others right.
	Text bool
}

// OneLine turns line breaks and tabs into spaces.
var OneLine = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace

// Table writes rows in aligned columns under their titles.
func (p *Printer) Table(columns []Heading, rows [][]string) {
	titles, widths := make([]string, len(columns)), make([]int, len(columns))
	for i, column := range columns {
		titles[i] = column.Title
	}
	rows = append([][]string{titles}, rows...)
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], canvas.Width(cell))
		}
	}
	if p.renderer != nil && len(rows) <= mostStyledRows {
		fmt.Fprintln(p.w, p.styledTable(columns, rows, widths))
		return
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-canvas.Width(cell))
			if cells[i] = padding + OneLine(cell); columns[i].Text {
				cells[i] = OneLine(cell) + padding
			}
		}
		fmt.Fprintln(p, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
}

// FirstNames joins as many names as fit in width cells, and counts the rest.
func FirstNames(names []string, width int) string {
	text := ""
	for i, name := range names {
		more := fmt.Sprintf(" +%d", len(names)-i)
		switch {
		case i == 0:
			// The end of a long name, such as a taxonomy, tells most.
			if text = name; canvas.Width(name) > width {
				text = "…" + canvas.Tail(name, width-1)
			}
		case canvas.Width(text)+2+canvas.Width(name) > width:
			return text + more
		default:
			text += ", " + name
		}
	}
	return text
}

// NamesWidth is the usual room for [FirstNames] in a table.
const NamesWidth = 24
