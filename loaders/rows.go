package loaders

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"biview/internal/base/naming"
	"biview/internal/base/rowmajor"
	"biview/loaders/internal/decimal"
	"biview/loaders/internal/text"
)

// rowParser reads the rows of a plan. Text 0 of each row is its id.
type rowParser struct {
	*plan
	spans []span
	// needed is how many cells a row must have.
	needed int
	// unseen marks the values whose columns were missing throughout the first rows.
	unseen []bool

	mu sync.Mutex
	// lateText holds, for such a value, the text found in it later.
	lateText map[int][]lateCell
}

// span is a run of columns of numbers, or one other column.
type span struct {
	kind spanKind
	// column is the first in the file, and place the first in the row's numbers or texts.
	column, place, length int
}

type spanKind int

const (
	skippedSpan spanKind = iota
	blankSpan
	textSpan
	numberSpan
)

type lateCell struct {
	row  int
	text string
}

func (p *plan) newRowParser() *rowParser {
	r := &rowParser{plan: p, unseen: make([]bool, len(p.values)), lateText: make(map[int][]lateCell)}
	value, text := 0, 0
	for column := range p.names {
		s := span{column: column, length: 1}
		switch {
		case column == p.id:
			s.kind = textSpan
		case text < len(p.texts) && p.texts[text] == column:
			text++
			s.kind, s.place = textSpan, text
		case value < len(p.values) && p.values[value] == column:
			r.unseen[value] = !slices.ContainsFunc(p.sample, func(row record) bool { return !p.numbers.isMissing(row.cells[column]) })
			s.kind, s.place = numberSpan, value
			value++
		case p.isBlank(column):
			s.kind = blankSpan
		}
		if last := len(r.spans) - 1; s.kind == numberSpan && last >= 0 && r.spans[last].kind == numberSpan {
			r.spans[last].length++
		} else {
			r.spans = append(r.spans, s)
		}
		if s.kind != blankSpan {
			r.needed = column + 1
		}
	}
	return r
}

func (r *rowParser) parse(line text.Line, into *row) error {
	if r.sep == text.Spaces {
		line.Text = strings.TrimRight(line.Text, " \t")
	}
	err := r.parseSpans(line, into)
	if err != nil {
		// A cell too few or too many explains whatever else is wrong.
		if _, ragged := r.split(line, r.needed, nil); ragged != nil {
			return ragged
		}
	}
	if r.numbers.hideMissing(into.numbers); r.palette != nil {
		r.palette.encode(into.numbers)
	}
	return err
}

func (r *rowParser) parseSpans(line text.Line, into *row) (err error) {
	at := 0
	for _, s := range r.spans {
		if s.kind == numberSpan {
			if at, err = r.parseNumbers(line, at, s, into); err != nil {
				return err
			}
			continue
		}
		var cell string
		if s.column >= r.needed && at > len(line.Text) {
			break
		} else if cell, at, err = r.cut(line, at, s.column); err != nil {
			return err
		}
		if s.kind == textSpan {
			into.texts[s.place] = r.in.keep(cell, line.Number)
		} else if s.kind == blankSpan && cell != "" {
			return r.cellErrorf(line.Number, s.column, "%s is in a column that has no name", naming.Quote(cell))
		}
	}
	if at < len(line.Text) && !r.sep.OnlyEmptyCells(line.Text[at:]) {
		return r.raggedError(line.Number, r.sep.Count(line.Text))
	}
	return nil
}

func (r *rowParser) cut(line text.Line, at, column int) (cell string, next int, err error) {
	if at > len(line.Text) {
		return "", at, r.raggedError(line.Number, column)
	}
	if cell, next, err = r.sep.Cut(line.Text, at); err != nil {
		err = r.cellErrorf(line.Number, column, "%w", err)
	}
	return cell, next, err
}

// parseNumbers reads bare numbers at full speed, and stops to look at each other cell.
func (r *rowParser) parseNumbers(line text.Line, at int, s span, into *row) (int, error) {
	numbers, mark := into.numbers[s.place:][:s.length], r.numbers.mark
	if mark == byte(r.sep) {
		// Only a cell in quotes can hold this mark.
		mark = '\r'
	}
	for done := 0; ; done++ {
		filled, next := decimal.Row(line.Text, at, byte(r.sep), mark, numbers[done:])
		if done += filled; done == len(numbers) {
			return next, nil
		}
		cell, next, err := r.cut(line, next, s.column+done)
		if err != nil {
			return 0, err
		}
		value, ok := r.numbers.parse(cell)
		if ok && math.IsNaN(value) {
			r.numbers.words.record(cell)
		} else if !ok {
			if !r.unseen[s.place+done] || r.numbers.kind(cell) == numberCell {
				return 0, r.notNumberInTable(line.Number, s.column+done, cell)
			}
			if err := r.keepLateText(s.place+done, lateCell{into.index, r.in.keep(cell, line.Number)}); err != nil {
				return 0, r.in.errorf("%w", err)
			}
			value = math.NaN()
		}
		numbers[done], at = value, next
	}
}

func (r *rowParser) keepLateText(value int, s lateCell) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.lateText[value] = append(r.lateText[value], s)
	return r.in.budget.spend(int64(nameCost + len(s.text)))
}

// annotateLateText makes annotations of the columns that turned out to hold text, such as occasional remarks.
func (r *rowParser) annotateLateText(m *matrix) error {
	width, moved := len(r.values), slices.Sorted(maps.Keys(r.lateText))
	for _, value := range moved {
		column, cells := r.values[value], make([]string, m.lines.rows)
		for _, s := range r.lateText[value] {
			cells[s.row] = s.text
		}
		for row := range m.lines.rows {
			if !math.IsNaN(m.numbers.at(row, value, width)) {
				first := slices.MinFunc(r.lateText[value], func(a, b lateCell) int { return cmp.Compare(a.row, b.row) })
				return r.notNumberInTable(m.lines.of(first.row), column, first.text)
			}
		}
		r.texts, r.guessed, m.texts = append(r.texts, column), append(r.guessed, column), append(m.texts, cells)
	}
	switch {
	case len(moved) == 0:
		return nil
	case len(moved) == width:
		m.numbers = numberCells{}
	case m.numbers.packed != nil:
		m.numbers.packed = m.numbers.packed.Pick(nil, rowmajor.WithoutRows(naming.Indices(width), 1, moved))
	default:
		m.numbers.dense = rowmajor.WithoutColumns(m.numbers.dense, width, moved)
	}
	r.values = rowmajor.WithoutColumns(r.values, width, moved)
	return nil
}
