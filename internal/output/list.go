package output

import (
	"bytes"
	"cmp"
	"io"
	"iter"
	"math"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/canvas"
)

// List is rows that may be too many to hold, and are read anew for each output.
// In JSON it must be a field of the outermost struct, which embeds no other.
type List[R any] struct {
	Columns Columns[R]
	Length  int
	// Rows may be run several times at once. Err, if set, says whether a run was cut short.
	Rows iter.Seq[R]
	Err  func() error
}

// Table is the list as a table to export.
func (l List[R]) Table(name string) Table {
	table := FlattenSeq(name, []struct{}{{}}, nil, func(struct{}) iter.Seq[R] { return l.Rows }, l.Columns)
	table.Length, table.Err = l.Length, l.Err
	return table
}

// write passes on the text that appendRow makes of the rows, in chunks of whole rows.
func (l List[R]) write(w io.Writer, progress engine.Progress, appendRow func(text []byte, row R) ([]byte, error)) (err error) {
	text, done := []byte(nil), 0
	for row := range l.Rows {
		if text, err = appendRow(text, row); err != nil {
			return err
		}
		if done++; len(text) >= chunk || done%chunk == 0 {
			if _, err := w.Write(text); err != nil {
				return err
			}
			text = text[:0]
			progress.Report(float64(done) / float64(l.Length))
		}
	}
	if _, err = w.Write(text); l.Err != nil {
		return cmp.Or(l.Err(), err)
	}
	return err
}

// Print writes what [Columns.Print] would. It reads the rows twice, first for the columns' widths.
func (l List[R]) Print(p *Printer) {
	if l.Length <= mostStyledRows {
		if l.Columns.Print(p, slices.Collect(l.Rows)); l.Err != nil {
			p.fail(l.Err())
		}
		return
	}
	var columns []*printedColumn[R]
	for _, c := range l.Columns.Where(func(c Column[R]) bool { return c.Title != "" }) {
		title := strings.TrimSpace(c.Title)
		columns = append(columns, &printedColumn[R]{Column: c, title: title, width: canvas.Width(title), least: math.Inf(1), most: math.Inf(-1)})
	}
	const measuring = 0.3
	p.fail(l.write(p, p.progress.Span(0, measuring), func(text []byte, row R) ([]byte, error) {
		for _, c := range columns {
			c.fit(row)
		}
		return text, nil
	}))
	var header, cell []byte
	for _, c := range columns {
		c.fitNumbers()
		header = c.appendAligned(header, []byte(c.title))
	}
	if _, err := p.Write(endLine(header)); err != nil {
		return
	}
	p.fail(l.write(p, p.progress.Span(measuring, 1), func(text []byte, row R) ([]byte, error) {
		for _, c := range columns {
			cell = c.appendPrinted(cell[:0], row)
			text = c.appendAligned(text, cell)
		}
		return endLine(text), nil
	}))
}

func endLine(text []byte) []byte { return append(bytes.TrimRight(text, " "), '\n') }

// printedColumn is a column with the room that its rows need.
type printedColumn[R any] struct {
	Column[R]
	title   string
	width   int
	numeric bool
	// With a fixed number of decimals, no number is wider than the least or the most.
	least, most float64
	scratch     []byte
}

func (c *printedColumn[R]) fit(row R) {
	var cell Cell
	if c.Value != nil {
		cell = c.Value(row)
	}
	c.numeric = c.numeric || cell.isNumber()
	if _, fixed := decimalsOf(c.Format); fixed && c.Text == nil && cell.isNumber() {
		c.least, c.most = min(c.least, cell.number), max(c.most, cell.number)
		return
	}
	c.scratch = c.appendPrinted(c.scratch[:0], row)
	c.width = max(c.width, widthOf(c.scratch))
}

func (c *printedColumn[R]) fitNumbers() {
	if c.least <= c.most {
		c.width = max(c.width, len(appendFormatted(nil, c.Format, c.least)), len(appendFormatted(nil, c.Format, c.most)))
	}
}

// appendAligned writes a cell and the gap after it.
func (c *printedColumn[R]) appendAligned(text, cell []byte) []byte {
	padding := c.width - len(cell)
	if hasAny(cell, &notPrintableASCII) {
		padding, cell = c.width-widthOf(cell), []byte(OneLine(string(cell)))
	}
	if !c.numeric {
		text, cell = append(text, cell...), nil
	}
	for range padding {
		text = append(text, ' ')
	}
	return append(append(text, cell...), ' ', ' ')
}

func widthOf(cell []byte) int {
	if hasAny(cell, &notPrintableASCII) {
		return canvas.Width(string(cell))
	}
	return len(cell)
}
