package loaders

import (
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

// mothurColumns are the places of the three columns that are no OTUs.
type mothurColumns struct{ label, group, count int }

// findMothurColumns knows mothur's header, whose columns may have been moved.
func findMothurColumns(cells []string) (mothurColumns, bool) {
	place := func(words ...string) int {
		return slices.IndexFunc(cells, func(cell string) bool { return slices.Contains(words, simplify(cell)) })
	}
	if len(cells) <= 3 {
		return mothurColumns{}, false
	}
	if simplify(cells[0]) == "label" && simplify(cells[1]) == "group" && strings.HasPrefix(simplify(cells[2]), "num") {
		return mothurColumns{0, 1, 2}, true
	}
	c := mothurColumns{place("label"), place("group"), place("numotus", "numasvs", "numphylos", "numphylotypes")}
	return c, min(c.label, c.group, c.count) >= 0
}

func isMothurHeader(cells []string) bool {
	_, found := findMothurColumns(cells)
	return found
}

// mothurKeys returns a function that gives a line's label and group. One that stands
// after the OTUs is counted from the end, since their number differs between labels.
func (g *grid) mothurKeys(header record) func(line string) (label, group string) {
	c, _ := findMothurColumns(header.cells)
	_, width := header.filled()
	return func(line string) (label, group string) {
		if c.label == 0 && c.group == 1 {
			label, next, _ := g.sep.Cut(line, 0)
			if next <= len(line) {
				group, _, _ = g.sep.Cut(line, next)
			}
			return label, group
		}
		cells, _ := g.sep.Split(line, nil) // A faulty row is reported when it is read.
		row := record{cells: cells}
		_, reach := row.filled()
		cell := func(column int) string {
			if column >= max(3, width-3) {
				return row.cell(max(0, reach-width+column))
			}
			return row.cell(column)
		}
		return cell(c.label), cell(c.group)
	}
}

// isMothur reports whether the file is one of mothur's shared or relabund files, perhaps under a title.
func (in *input) isMothur() bool {
	const mostTitles, searched = 5, 2000
	if !in.tidies() {
		return false
	}
	head := in.head()
	return slices.ContainsFunc(head[:min(len(head), mostTitles)], func(line text.Line) bool {
		ends := line.Text
		if len(ends) > 2*searched {
			ends = ends[:searched] + " " + ends[len(ends)-searched:]
		}
		return isMothurHeader(strings.FieldsFunc(ends, func(r rune) bool { return strings.ContainsRune("\t ,;|\"", r) }))
	})
}

// parseMothur reads the rows of one label. Each label is a table of its own, which may have a header and a width of its own.
func parseMothur(in *input) (*engine.Table, error) {
	g := &grid{in: in, sep: findSeparator(in), numbers: in.notation()}
	labels := newMothurLabels(in.pick())
	header, first, err := g.findMothurRows(labels)
	if err != nil {
		return nil, err
	}
	if first.line.Number == 0 {
		return nil, in.errorf("no rows have the label %s that --pick asks for; the labels are %s", naming.Quote(labels.wanted), naming.Examples(labels.names))
	}
	records, err := g.splitHead()
	if err != nil {
		return nil, err
	}
	_, width := first.filled()
	if _, named := header.filled(); width > named || width <= 3 {
		return nil, in.lineErrorf(first.line.Number, "%s where the header on line %d has %d", naming.Counted(width, "cell"), header.line.Number, named)
	}
	g.setHeader(header, &layoutOfHead{width: width, rows: records})
	if err := g.skipToRows(); err != nil {
		return nil, err
	}
	c, _ := findMothurColumns(header.cells)
	// R's write.csv adds a column of row numbers.
	numbered := g.hasRowNumbers(g.usedColumns())
	t, err := g.formatPlan(c.group, func(column int) bool {
		return column == c.label || column == c.group || column == c.count || column == 0 && numbered
	}, engine.InRows).read()
	if err != nil {
		return nil, err
	}
	return t, labels.report(in)
}

// findMothurRows takes the lines before the first row that is wanted, and returns it with the header above it.
func (g *grid) findMothurRows(labels *mothurLabels) (header, first record, err error) {
	for line := g.in.peek(); line.Number > 0; line = g.in.peek() {
		if size := int64(g.sep.Count(line.Text)) * nameCost; size > g.in.budget.left() {
			return header, first, g.in.lineErrorf(line.Number, "%w", g.in.budget.refuse(size))
		}
		cells, err := g.sep.Split(line.Text, nil)
		switch {
		case err != nil:
			return header, first, g.in.lineErrorf(line.Number, "%w", err)
		case isMothurHeader(cells):
			header = record{cells, line}
			keysOf := g.mothurKeys(header)
			g.skips = func(line text.Line) bool {
				label, group := keysOf(line.Text)
				return labels.skips(label, group, line.Number)
			}
		case header.cells != nil && !g.sep.OnlyEmptyCells(line.Text) && line.Text[0] != '#' && !g.skips(line):
			return header, record{cells, line}, nil
		}
		g.in.next()
	}
	return header, first, nil
}
