package loaders

import (
	"slices"
	"strings"

	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

// findMark settles the decimal mark from the first rows of the given columns of numbers.
func (g *grid) findMark(columns []int) error {
	if g.in.options.Decimal != 0 {
		return nil
	}
	var e markEvidence
	for _, row := range g.sample {
		for _, column := range columns {
			if cell := row.cells[column]; hasFraction(cell) && g.numbers.kind(cell) == numberCell {
				e.add(cell, row.line.Number, column)
			}
		}
		// This many agreeing cells leave no doubt, and a later cell with the other mark will be an error.
		if e.point+e.comma > 1000 {
			break
		}
	}
	g.numbers.grouped = e.grouped
	switch {
	case e.comma > e.point:
		g.numbers.mark = ','
	// Those who write semicolons between cells write points between thousands.
	case e.point == 0 && e.unclear != "" && (e.unclear[len(e.unclear)-4] == ',' || g.sep == text.Semicolon && !g.allHaveFractions(columns)):
		return g.cellErrorf(e.line, e.column, "%s could be a fraction or a number in the thousands; "+
			"name the decimal mark with --decimal point or --decimal comma", naming.Quote(e.unclear))
	}
	return nil
}

// allHaveFractions is false if some numbers are whole, as the counts under a thousand would be.
func (g *grid) allHaveFractions(columns []int) bool {
	return !slices.ContainsFunc(columns, func(column int) bool {
		p := g.profile(column)
		return p.fractions < p.numbers
	})
}

// notNumberError explains a cell that should have been a number.
func (g *grid) notNumberError(line, column int, cell, otherwise string) error {
	if g.numbers.kind(cell) == numberCell {
		mark := map[byte]string{'.': "point", ',': "comma"}[g.numbers.mark]
		return g.cellErrorf(line, column, "%s does not fit a file whose decimal mark is a %s; write all numbers alike, "+
			"or name the mark with --decimal, and the other may then group thousands", naming.Quote(cell), mark)
	}
	cell, _ = text.Clean(cell)
	if g.numbers.calls {
		return g.cellErrorf(line, column, "%s is not a genotype; correct it, or give --na %[1]s if it means missing%s", naming.Quote(cell), otherwise)
	}
	return g.cellErrorf(line, column, "%s is not a number; correct it, or give --na %[1]s if it means missing%s", naming.Quote(cell), otherwise)
}

// markEvidence gathers what a file's numbers show about its decimal mark.
type markEvidence struct {
	// point and comma count the cells that can be read with that mark alone.
	point, comma int
	// grouped is set by a cell, such as 1,234.5, that can only have grouped thousands.
	grouped bool
	// unclear is the first cell, such as 1,234, that either mark could explain.
	unclear      string
	line, column int
}

func (e *markEvidence) add(cell string, line, column int) {
	last := strings.LastIndexAny(cell, ".,")
	if last < 0 || len(cell) == 1 {
		return
	}
	isPoint, isOnly := cell[last] == '.', strings.IndexAny(cell, ".,") == last
	couldGroup := len(cell)-last == 4 && (e.point+e.comma == 0 || !isOnly) && thousands().MatchString(cell)
	switch {
	case isOnly && couldGroup:
		if e.unclear == "" || e.unclear[len(e.unclear)-4] == '.' && !isPoint {
			e.unclear, e.line, e.column = cell, line, column
		}
		return
	case isOnly && len(cell)-last == 4 && e.point+e.comma > 0 && isPoint != (e.point > 0):
		// Perhaps a thousand, in a file whose mark is the other.
		return
	case !isOnly:
		e.grouped = true
		// A mark that is repeated is not the decimal one.
		isPoint = isPoint != (strings.Count(cell, cell[last:last+1]) > 1)
	}
	if isPoint {
		e.point++
	} else {
		e.comma++
	}
}
