package loaders

import (
	"slices"
	"strings"

	"biview/internal/base/naming"
)

// headerRating is how much a row looks like the header of the rows below it.
type headerRating int

const (
	notHeader headerRating = iota
	maybeHeader
	likelyHeader
	surelyHeader
)

// headerRater rates how much rows look like headers.
type headerRater struct {
	numbers notation
	width   int
	known   knownIDs
}

func newHeaderRater(g *grid, width int) *headerRater {
	// The first columns are evidence enough, however wide the table.
	const mostColumns = 200
	r := &headerRater{numbers: g.numbers, width: min(width, mostColumns), known: newKnownIDs(g.in.options)}
	r.numbers.logical = true
	return r
}

// headerEvidence counts the cells of a row that tell one way or the other.
type headerEvidence struct {
	// overNumbers are words above columns of numbers, and numbers are numbers there.
	overNumbers, numbers int
	// numeric lists the columns of those numbers, other than the first.
	numeric []int
	// heading are words that usually head a column.
	heading int
	// alike are words that recur in their columns, or differ from them only in digits.
	alike int
	// unlike are words with no digits above names that all have some.
	unlike int
}

func (r *headerRater) rate(cells []string, below []record) headerRating {
	cells = resized(slices.Clone(cells[:min(len(cells), r.width)]), r.width)
	cells[0] = strings.TrimSpace(strings.TrimPrefix(cells[0], "#"))
	if len(below) == 0 {
		// A lone row with numbers in it is data.
		below = []record{{cells: cells}}
		if r.evidence(cells, below).numbers == 0 && (r.width > 2 || isHeading(cells[0])) {
			return surelyHeader
		}
		return notHeader
	}
	c := r.evidence(cells, below)
	switch across, next := r.known.count(cells[1:]), r.known.count(resized(below[0].cells, r.width)[1:]); {
	case across > 1 && across > 2*next:
		return surelyHeader
	case r.known[cells[0]] && c.overNumbers == 0:
		return notHeader
	case c.heading > 0 && c.overNumbers == 0 && c.numbers > 0 && r.allNumbers(cells[1:]):
		// "sex,0,1,0" is a covariate, but "gene,1,2,3" a header.
		if isIDName(cells[0]) || r.rateNumbers(cells, below, c) > notHeader {
			return likelyHeader
		}
		return notHeader
	case c.heading > 0 || c.overNumbers > c.numbers || cells[0] == "" && below[0].cell(0) != "":
		return surelyHeader
	case c.alike > 0 && c.overNumbers*4 <= c.numbers:
		return notHeader
	case c.overNumbers > 0:
		return likelyHeader
	case c.numbers > 0:
		return r.rateNumbers(cells, below, c)
	case c.unlike > 0:
		return likelyHeader
	}
	return maybeHeader
}

func (r *headerRater) allNumbers(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return r.numbers.kind(cell) == textCell })
}

func (r *headerRater) evidence(cells []string, below []record) headerEvidence {
	var c headerEvidence
	for column, cell := range cells {
		kind, p := r.numbers.kind(cell), profileOf(&r.numbers, below, column)
		switch {
		case kind == missingCell:
		case p.numbers > p.words && kind == numberCell:
			if c.numbers++; column > 0 {
				c.numeric = append(c.numeric, column)
			}
		case p.numbers > p.words && numberLike().MatchString(cell):
		case p.numbers > p.words && column > 0:
			c.overNumbers++
		default:
			c.compare(cell, below, column)
		}
	}
	return c
}

// compare counts a word by its likeness to the column below it.
func (c *headerEvidence) compare(cell string, below []record, column int) {
	pattern, alike, digits := withoutDigits(cell), false, true
	for _, row := range below {
		other := withoutDigits(row.cell(column))
		alike = alike || cell == row.cell(column) || other == pattern && pattern != cell
		digits = digits && other != row.cell(column)
	}
	switch {
	case alike:
		c.alike++
	case isHeading(cell):
		c.heading++
	case digits && pattern == cell:
		c.unlike++
	}
}

func withoutDigits(s string) string {
	return strings.Map(func(r rune) rune {
		if r >= '0' && r <= '9' {
			return -1
		}
		return r
	}, s)
}

// rateNumbers rates a row that has numbers above numbers: they could be ids, years or wavelengths.
func (r *headerRater) rateNumbers(cells []string, below []record, c headerEvidence) headerRating {
	names, next := naming.Pick(cells, c.numeric), naming.Pick(resized(below[0].cells, r.width), c.numeric)
	besideWords := len(names) < len(cells)-1
	if r.numbers.kind(cells[0]) != textCell || len(names) < 2 || besideWords && len(names) < 4 || distinctNames(names) < len(names) {
		return notHeader
	}
	whole, ordered := !slices.ContainsFunc(names, hasFraction), len(names) > 3 && ascends(names)
	switch {
	case whole && (slices.ContainsFunc(next, hasFraction) || slices.ContainsFunc(names, isPadded)), ordered && !ascends(next):
		return likelyHeader
	case whole || ordered:
		return maybeHeader
	}
	return notHeader
}

func hasFraction(cell string) bool {
	return len(cell) > 1 && (strings.IndexByte(cell, '.') >= 0 || strings.IndexByte(cell, ',') >= 0)
}

func isPadded(whole string) bool { return len(whole) > 1 && whole[0] == '0' }

func ascends(cells []string) bool {
	for i := 1; i < len(cells); i++ {
		before, _ := parseEitherMark(cells[i-1])
		if value, ok := parseEitherMark(cells[i]); !ok || value <= before {
			return false
		}
	}
	return true
}
