package output

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"biview/internal/base/canvas"
	"github.com/charmbracelet/lipgloss"
)

// Printer writes for people and scripts to read on standard output or error. It writes
// each character that a terminal would obey as \uXXXX, which
// is also valid inside a JSON string. Each Write must hold whole characters.
type Printer struct {
	w io.Writer
	// renderer is nil unless w is a terminal, of so many cells.
	renderer *lipgloss.Renderer
	width    int
}

// NewPrinter returns a Printer that writes to w.
func NewPrinter(w io.Writer) *Printer { return &Printer{w: w} }

func (p *Printer) Write(text []byte) (int, error) {
	clean := make([]byte, 0, len(text))
	for _, r := range string(text) {
		if r != '\n' && r != '\t' && (unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)) {
			clean = fmt.Appendf(clean, `\u%04x`, r)
		} else {
			clean = append(clean, string(r)...)
		}
	}
	_, err := p.w.Write(clean)
	return len(text), err
}

// Heading heads a column of a printed table.
type Heading struct {
	Title string
	// Text columns are aligned left, and the others right.
	Text bool
}

// OneLine turns line breaks and tabs into spaces.
var OneLine = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace

// Table writes rows in aligned columns under their titles. Write errors are left to the writer, as bufio keeps them.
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
