package loaders

import (
	"slices"
	"strconv"

	"biview/internal/base/naming"
)

// hasRowNumbers reports whether the first of some columns is the row numbers that R or pandas adds.
func (g *grid) hasRowNumbers(columns []int) bool {
	if len(columns) < 2 || g.header == 0 || !indexWord().MatchString(simplify(g.names[columns[0]])) {
		return false
	}
	for _, cell := range g.cells(columns[0]) {
		if n, err := strconv.Atoi(cell); err != nil || strconv.Itoa(n) != cell {
			return false
		}
	}
	return g.isUnique(columns[0])
}

// countsUp reports whether a column counts its rows from 0 or 1.
func (g *grid) countsUp(column int) bool {
	first, _ := strconv.Atoi(g.sample[0].cells[column])
	for i, cell := range g.cells(column) {
		if cell != strconv.Itoa(first+i) {
			return false
		}
	}
	return first <= 1
}

// noColumn stands for the ids of a table that has none.
const noColumn = -1

// chooseIDs returns the column that names the rows, and the other columns that hold anything of use.
func (g *grid) chooseIDs() (id int, others []int) {
	others = g.usedColumns()
	if slices.Equal(g.in.options.IDColumns, []string{"none"}) {
		g.in.use("--id-columns")
		return noColumn, others
	}
	if g.hasRowNumbers(others) {
		second := others[1]
		if isIDName(g.names[second]) && !g.repeatsOften(second) || g.countsUp(others[0]) && g.isText(second) && g.isUnique(second) {
			g.in.notef("the first column only numbers the rows, so their names were taken from %s", naming.Quote(g.label(second)))
			others = others[1:]
		}
	}
	id = g.likelyIDs(others)
	if chosen := g.lookUp("--id-columns", g.in.options.IDColumns); len(chosen) > 0 {
		id, others = chosen[0], g.usedColumns()
		if g.hasRowNumbers(others) {
			others = others[1:]
		}
	} else if id != noColumn && id != others[0] && simplify(g.names[id]) != "iid" {
		g.in.notef("the rows' names were taken from column %s; to use another, give --id-columns", naming.Quote(g.label(id)))
	}
	return id, slices.DeleteFunc(others, func(column int) bool { return column == id })
}

// likelyIDs returns the first column, unless that is evidently something else.
func (g *grid) likelyIDs(columns []int) int {
	if len(columns) == 0 {
		return noColumn
	}
	first := columns[0]
	name, p := g.names[first], g.profile(first)
	switch known := g.knownIDColumn(columns); {
	case g.hasPLINKIDs():
		return 1
	case known != noColumn:
		return known
	case isIDName(name), name == "" && g.header > 0, g.isText(first) && !g.repeatsOften(first) && (!g.in.tidies() || 2*p.empty <= len(g.sample)):
		return first
	}
	// Beyond these, a wide table has only measurements, some of whose names could pass for headings.
	const searched = 50
	others := slices.Concat(columns[1:min(len(columns), searched)], columns[max(1, len(columns)-searched):])
	if i := slices.IndexFunc(others, func(c int) bool { return isIDName(g.names[c]) && g.isUnique(c) && g.profile(c).fractions == 0 }); i >= 0 {
		return others[i]
	}
	if p.numbers > 0 && g.isUnique(first) && (p.fractions == 0 || len(g.sample) > 4 && ascends(g.cells(first))) {
		return first
	}
	if i := slices.IndexFunc(others, func(c int) bool { return g.isText(c) && g.isUnique(c) }); i >= 0 {
		return others[i]
	}
	if g.isText(first) {
		return first
	}
	return noColumn
}

// knownIDColumn returns the column of text that is mostly known ids, if the first column and the header have none.
func (g *grid) knownIDColumn(columns []int) int {
	if len(g.in.options.KnownIDs) == 0 {
		return noColumn
	}
	known := newKnownIDs(g.in.options)
	if known.count(g.names)+known.count(g.cells(columns[0])) > 0 {
		return noColumn
	}
	for _, column := range columns[1:] {
		if 2*known.count(g.cells(column)) > len(g.sample) && g.isText(column) && !g.repeatsOften(column) {
			return column
		}
	}
	return noColumn
}

// knownIDs is [Options.KnownIDs] as a set.
type knownIDs map[string]bool

func newKnownIDs(o Options) knownIDs {
	known := make(knownIDs, len(o.KnownIDs))
	for _, id := range o.KnownIDs {
		known[id] = true
	}
	return known
}

func (k knownIDs) count(cells []string) int {
	count := 0
	for _, cell := range cells {
		if k[cell] {
			count++
		}
	}
	return count
}
