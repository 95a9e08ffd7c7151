package loaders

import (
	"slices"
	"strconv"
	"strings"

	"biview/engine"
	"biview/internal/base/lazyregexp"
	"biview/internal/base/naming"
)

var gctVersion = lazyregexp.New(`^"?#1\.[23]"?[\s,;"]*$`)

// gctNull is the Connectivity Map's code for a missing annotation.
const gctNull = "-666"

// parseGCT reads GCT 1.2 and 1.3. The second line counts the rows and columns
// of numbers, and in 1.3 the annotations of each; 1.2 has one, of the rows.
func parseGCT(in *input) (*engine.Table, error) {
	in.next()
	line, _ := in.next()
	counts, ok := wholeNumbers(strings.FieldsFunc(line.Text, func(r rune) bool { return strings.ContainsRune("\t ,;\"", r) }))
	if len(counts) == 2 {
		counts = append(counts, 1, 0)
	}
	if !ok || len(counts) != 4 {
		return nil, in.lineErrorf(max(2, line.Number), "a GCT file gives its numbers of rows and columns here, not %s", naming.Quote(line.Text))
	}
	rows, columns, rowFields, columnFields := counts[0], counts[1], counts[2], counts[3]
	g, err := fixedGrid(in, "")
	if err != nil {
		return nil, err
	}
	if len(g.names)-1-rowFields != columns {
		return nil, in.lineErrorf(g.header, "the header has %d cells, but line %d calls for %d", len(g.names), line.Number, 1+rowFields+columns)
	}
	p := &plan{grid: g, samplesIn: engine.InColumns}
	for column := 1; column < len(g.names); column++ {
		if column <= rowFields {
			p.texts = append(p.texts, column)
		} else {
			p.values = append(p.values, column)
		}
	}
	if err := p.takeAnnotationRows(columnFields); err != nil {
		return nil, err
	}
	t, err := p.read()
	if err != nil {
		return nil, err
	}
	if len(t.Rows) != rows {
		return nil, in.lineErrorf(in.scanner.Number(), "the file ends after %s, but line %d calls for %d; it is truncated, or was edited",
			naming.Counted(len(t.Rows), "row"), line.Number, rows)
	}
	hideCode(t.RowAnnotations, gctNull)
	hideCode(t.ColumnAnnotations, gctNull)
	return t, nil
}

// takeAnnotationRows makes the next count rows annotations of the columns, and samples the rows after them.
func (p *plan) takeAnnotationRows(count int) error {
	for range count {
		line, ok := p.in.next()
		if !ok {
			break
		}
		cells, err := p.split(line, len(p.names), nil)
		if err != nil {
			return err
		}
		if err := p.in.budget.spend(int64(len(line.Text) + len(cells)*3*stringCost)); err != nil {
			return p.in.errorf("%w", err)
		}
		cells = p.in.keepAll(cells, line.Number)
		p.about = append(p.about, engine.Field{Name: cells[0], Values: cells})
	}
	if count == 0 {
		return nil
	}
	if p.in.peek().Number == 0 {
		return p.in.lineErrorf(p.in.scanner.Number(), "the file ends before its numbers start, so it is truncated")
	}
	records, err := p.splitHead()
	if err != nil {
		return err
	}
	p.setSample(records)
	return p.skipToRows()
}

// wholeNumbers parses counts, which are never negative.
func wholeNumbers(words []string) ([]int, bool) {
	numbers := make([]int, len(words))
	for i, word := range words {
		n, err := strconv.ParseUint(word, 10, 48)
		if err != nil {
			return nil, false
		}
		numbers[i] = int(n)
	}
	return numbers, true
}

func hideCode(a *engine.Annotations, code string) {
	if a == nil {
		return
	}
	for _, field := range a.Fields {
		hide(field.Values, code)
	}
}

func hide(values []string, codes ...string) {
	for i, value := range values {
		if slices.Contains(codes, value) {
			values[i] = ""
		}
	}
}
