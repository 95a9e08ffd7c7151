package output

import (
	"cmp"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Table is a table to export.
type Table struct {
	// Name names its TSV file and its sheet.
	Name    string
	Columns []string
	// Rows yields a cell for each column, and may reuse the slice. It is run
	// once for each format, perhaps at the same time.
	Rows iter.Seq[[]Cell]
	// Length is the number of rows, or 0 if they must be counted.
	Length int
	// Err, if set, says whether a run of Rows was cut short.
	Err func() error
}

// TableOf is a table whose columns depend on the data, and whose rows a function adds one by one.
// Once no more rows are wanted, add does not return.
func TableOf(name string, columns []string, rows func(add func(...Cell))) Table {
	return Table{Name: name, Columns: columns, Rows: func(yield func([]Cell) bool) {
		wanted := true
		defer func() {
			if !wanted {
				_ = recover()
			}
		}()
		rows(func(cells ...Cell) {
			if wanted = yield(cells); !wanted {
				panic("no more rows are wanted")
			}
		})
	}}
}

// Head returns a table of at most so many of the first rows, and the number of all.
func (t Table) Head(most int) (head Table, rows int) {
	var first [][]Cell
	for row := range t.Rows {
		if rows < most {
			first = append(first, slices.Clone(row))
		} else if t.Length > 0 {
			break
		}
		rows++
	}
	return Table{Name: t.Name, Columns: t.Columns, Rows: slices.Values(first)}, max(rows, t.Length)
}

func (t Table) failure() error {
	if t.Err == nil {
		return nil
	}
	return t.Err()
}

// Cell is one value of a [Table]. The zero Cell is a missing value.
type Cell struct {
	kind   cellKind
	text   string
	number float64
}

type cellKind uint8

const (
	missingCell cellKind = iota
	textCell
	numberCell
	integerCell
	boolCell
)

// Text is a cell that stays text whatever it holds.
func Text(text string) Cell { return Cell{kind: textCell, text: text} }

// Int is a cell with a whole number.
func Int(n int) Cell { return Cell{kind: integerCell, number: float64(n)} }

// Number is a cell with a number, which is missing if it is NaN or infinite.
func Number(value float64) Cell {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return Cell{}
	}
	return Cell{kind: numberCell, number: value}
}

// Bool is a cell that R, pandas and spreadsheets read as a truth value.
func Bool(value bool) Cell {
	if value {
		return Cell{kind: boolCell, text: "TRUE"}
	}
	return Cell{kind: boolCell, text: "FALSE"}
}

// Annotation is a cell for text from the user's files: a number if it is one as
// written, so that an id such as 007 or 1E5 is not.
func Annotation(text string) Cell {
	if text == "" {
		return Cell{}
	}
	const exactDigits = 15
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || len(text) > exactDigits || math.IsNaN(value) || math.IsInf(value, 0) ||
		strconv.FormatFloat(value, 'f', -1, 64) != text {
		return Text(text)
	}
	return Number(value)
}

// TextIfAny is a text cell, which is missing if the text is empty.
func TextIfAny(text string) Cell {
	if text == "" {
		return Cell{}
	}
	return Text(text)
}

func (c Cell) isNumber() bool { return c.kind == numberCell || c.kind == integerCell }

// Float is the cell's number, or NaN if it holds none.
func (c Cell) Float() float64 {
	if c.isNumber() {
		return c.number
	}
	return math.NaN()
}

// WriteTSV writes the table with a header line, tabs between the cells, and
// nothing for a missing value.
func (t Table) WriteTSV(w io.Writer) error {
	text := appendTSVRow(nil, t.header())
	for row := range t.Rows {
		if text = appendTSVRow(text, row); len(text) >= chunk {
			if _, err := w.Write(text); err != nil {
				return err
			}
			text = text[:0]
		}
	}
	_, err := w.Write(text)
	return cmp.Or(t.failure(), err)
}

func appendTSVRow(text []byte, row []Cell) []byte {
	for i, cell := range row {
		if i > 0 {
			text = append(text, '\t')
		}
		text = cell.appendTSV(text)
	}
	return append(text, '\n')
}

func (t Table) header() []Cell {
	header := make([]Cell, len(t.Columns))
	for i, name := range t.Columns {
		header[i] = Text(name)
	}
	return header
}

func (c Cell) appendTSV(line []byte) []byte {
	if c.isNumber() {
		return appendNumber(line, c.number)
	} else if !hasAny(c.text, &specialInTSV) {
		return append(line, c.text...)
	}
	text := plain(c.text)
	if isFormula(text) {
		text = "'" + text
	}
	if strings.Contains(text, `"`) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(line, text...)
}

// appendNumber writes the fewest digits that read back as the same float64.
func appendNumber(line []byte, value float64) []byte {
	if size := math.Abs(value); size != 0 && (size < 1e-4 || size >= 1e15) {
		return strconv.AppendFloat(line, value, 'e', -1, 64)
	} else if size >= 1 && size == math.Trunc(size) {
		return strconv.AppendInt(line, int64(value), 10)
	}
	return strconv.AppendFloat(line, value, 'f', -1, 64)
}

// isFormula reports whether a spreadsheet that opened the text would evaluate it.
func isFormula(text string) bool {
	text = strings.TrimLeft(text, " ")
	if len(text) < 2 || !strings.ContainsRune("=+-@", rune(text[0])) {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err != nil
}

// plain returns text as one line of valid UTF-8 without the control characters
// that XML forbids and that a terminal would obey.
func plain(text string) string {
	if !hasAny(text, &notPrintableASCII) {
		return text
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n' || r == '\r':
			return ' '
		case unicode.IsControl(r) || r == 0xfffe || r == 0xffff:
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
