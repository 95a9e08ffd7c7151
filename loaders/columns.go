package loaders

import "slices"

// profile counts the kinds of cell in a column of the first rows.
type profile struct {
	numbers, words int
	// fractions counts the numbers that have a decimal mark, and empty the cells with nothing at all.
	fractions, empty int
}

func profileOf(n *notation, rows []record, column int) profile {
	var p profile
	for _, row := range rows {
		switch cell := row.cell(column); n.kind(cell) {
		case numberCell:
			if p.numbers++; hasFraction(cell) {
				p.fractions++
			}
		case textCell:
			p.words++
		case missingCell:
			if cell == "" {
				p.empty++
			}
		}
	}
	return p
}

func (g *grid) profile(column int) profile { return profileOf(&g.numbers, g.sample, column) }

func (g *grid) cells(column int) []string {
	cells := make([]string, len(g.sample))
	for i, row := range g.sample {
		cells[i] = row.cells[column]
	}
	return cells
}

// isBlank reports whether a column has no name and, so far, nothing in it.
func (g *grid) isBlank(column int) bool {
	return g.names[column] == "" && g.profile(column).empty == len(g.sample)
}

// isText reports whether a column holds words rather than numbers with a few faults.
func (g *grid) isText(column int) bool {
	hasWord := slices.ContainsFunc(g.sample, func(row record) bool { return g.numbers.kind(row.cells[column]) == textCell })
	return hasWord && g.numbers.firstFault(g.cells(column)) < 0
}

// firstFault returns the first cell that is not a number if the cells are
// evidently meant to be numbers, and otherwise -1. Words count only once each,
// so that a column of measurements is one even if most of it says "below limit".
func (n *notation) firstFault(cells []string) int {
	first, numbers, quantities, words := -1, 0, 0, make(map[string]bool)
	for i, cell := range cells {
		kind := n.kind(cell)
		if kind == textCell && first < 0 {
			first = i
		}
		if kind == numberCell || kind == textCell && numberLike().MatchString(cell) {
			numbers++
		} else if kind == textCell && !words[cell] {
			if words[cell] = true; withUnit().MatchString(cell) {
				quantities++
			}
		}
	}
	// A few doses, each with its unit, are labels; a different one in each row is a measurement.
	if len(words) > numbers && (quantities < len(words) || 2*quantities <= len(cells) || quantities < 3) {
		return -1
	}
	return first
}

func (g *grid) isUnique(column int) bool { return distinctNames(g.cells(column)) == len(g.sample) }

// repeatsOften reports whether a column has too many repeats to be a table's row names.
func (g *grid) repeatsOften(column int) bool {
	return 4*distinctNames(g.cells(column)) <= 3*(len(g.sample)-g.profile(column).empty)
}

// usedColumns lists the columns that are not blank.
func (g *grid) usedColumns() []int {
	var columns []int
	for column := range g.names {
		if !g.isBlank(column) {
			columns = append(columns, column)
		}
	}
	return columns
}
