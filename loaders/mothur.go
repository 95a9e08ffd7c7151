package loaders

import (
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

func isMothurHeader(cells []string) bool {
	return len(cells) > 3 && simplify(cells[0]) == "label" && simplify(cells[1]) == "group" && strings.HasPrefix(simplify(cells[2]), "num")
}

// isMothur reports whether the file is one of mothur's shared or relabund files, perhaps under a title.
func (in *input) isMothur() bool {
	const mostTitles = 5
	if !in.tidies() {
		return false
	}
	head := in.head()
	return slices.ContainsFunc(head[:min(len(head), mostTitles)], func(line text.Line) bool {
		start := line.Text[:min(len(line.Text), 60)]
		return isMothurHeader(strings.FieldsFunc(start, func(r rune) bool { return strings.ContainsRune("\t ,;|\"", r) }))
	})
}

// parseMothur reads the rows of one label. Each label is a table of its own, which may have a header and a width of its own.
func parseMothur(in *input) (*engine.Table, error) {
	g := &grid{in: in, sep: findSeparator(in), numbers: in.notation()}
	wanted := in.pick()
	var labels []string
	g.skips = func(line text.Line) bool {
		label, _, _ := g.sep.Cut(line.Text, 0)
		if simplify(label) == "label" {
			return true
		}
		// A spreadsheet may write 0.03 as 0,03.
		if value, ok := parseEitherMark(label); ok {
			if asked, ok := parseEitherMark(wanted); ok && asked == value {
				label = wanted
			}
		}
		if !slices.Contains(labels, label) && len(labels) < mostCategories {
			labels = append(labels, strings.Clone(label))
		}
		return label != wanted && (wanted != "" || label != labels[0])
	}
	header, first, err := g.findMothurRows()
	if err != nil {
		return nil, err
	}
	if first.line.Number == 0 {
		return nil, in.errorf("no rows have the label %s that --pick asks for; the labels are %s", naming.Quote(wanted), naming.Examples(labels))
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
	t, err := g.presetPlan(1, 3, engine.InRows, nil).read()
	if err == nil && wanted == "" && len(labels) > 1 {
		err = in.errorf("it holds a table for each of the labels %s; choose one, as with --pick %s", naming.Examples(labels), naming.Quote(labels[0]))
	}
	if err == nil && len(labels) > 1 {
		in.notef("took the rows labelled %s, and set aside %s", naming.Quote(wanted), naming.Examples(without(labels, wanted)))
	}
	return t, err
}

// findMothurRows takes the lines before the first row that is wanted, and returns it with the header above it.
func (g *grid) findMothurRows() (header, first record, err error) {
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
		case header.cells != nil && !g.sep.OnlyEmptyCells(line.Text) && line.Text[0] != '#' && !g.skips(line):
			return header, record{cells, line}, nil
		}
		g.in.next()
	}
	return header, first, nil
}
