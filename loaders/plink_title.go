package loaders

import (
	"slices"

	"biview/internal/base/heading"
	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

// withoutPLINKTitle returns the header, unless it may be a sentence above a PLINK file that has none.
// Under such a header the families would be read as a covariate.
func (g *grid) withoutPLINKTitle(header record, h *layoutOfHead) (record, error) {
	choice := g.in.options.Header
	if choice == WithoutHeader && g.mayBePLINKTitle(h.rows[0], h.rows[1:]) && !slices.ContainsFunc(h.rows[0].cells[2:], g.isValue) {
		h.titles, h.rows = append(h.titles, h.rows[0]), h.rows[1:]
	}
	switch {
	case choice != DetectHeader || !g.mayBePLINKTitle(header, h.rows):
		return header, nil
	case text.IsRemark(header.line.Text):
		return record{}, nil
	}
	return header, g.in.lineErrorf(header.line.Number, "cannot tell whether %s names the columns, or is a title above PLINK's family and sample ids; "+
		"give --header yes or --header no", naming.Quote(header.line.Text))
}

func (g *grid) isValue(cell string) bool { return g.numbers.kind(cell) != textCell }

// mayBePLINKTitle reports whether a line's words are not those of a header, and the rows below have the samples' ids second.
func (g *grid) mayBePLINKTitle(line record, rows []record) bool {
	if !g.in.tidies() || g.sep != text.Spaces || len(line.cells) < 3 || len(g.in.options.IDColumns) > 0 || namesColumns(line) {
		return false
	}
	var first, second []string
	for _, r := range rows {
		first, second = append(first, r.cell(0)), append(second, r.cell(1))
	}
	known := newKnownIDs(g.in.options)
	ids := known.count(second)
	return 2*ids > min(len(rows), len(known)) && distinctNames(second) == len(rows) && !known[line.cells[1]] &&
		(known.count(first) < ids || slices.Equal(first, second))
}

// namesColumns reports whether a line is quoted as R's headers are, names the ids second, or has several usual headings.
func namesColumns(line record) bool {
	usual := 0
	for _, cell := range line.cells {
		if isHeading(cell) || heading.IsTrait(cell) || heading.IsLabel(cell) || simplify(cell) == "family" {
			usual++
		}
	}
	return line.line.Text[0] == '"' || isIDName(line.cells[1]) || isSampleHeading(line.cells[1]) || usual > 1
}
