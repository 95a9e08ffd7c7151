package loaders

import (
	"math"
	"slices"
	"strings"

	"biview/internal/base/naming"
)

// longPlan says which columns of a long table name a cell, and which holds its value.
type longPlan struct {
	*grid
	ways  []int
	value int
}

// planLong finds the ways and the value. An edge list has two ways, and may have no value.
func (g *grid) planLong(isNetwork bool) (*longPlan, error) {
	p := &longPlan{grid: g, ways: g.lookUp("--id-columns", g.in.options.IDColumns)}
	all := g.usedColumns()
	if len(all) > 2 && g.hasRowNumbers(all) && (g.names[all[0]] == "" || g.isText(all[1]) && g.isText(all[2])) {
		all = all[1:]
	}
	if len(p.ways) < 2 {
		p.ways = nil
	}
	if isNetwork && p.ways == nil {
		p.ways = g.findEnds(all)
	}
	if isNetwork && len(p.ways) != 2 {
		return nil, g.in.errorf("an edge list needs two columns of names, but this has %s: %s; see --id-columns and --separator",
			naming.Counted(len(p.ways), "column"), naming.Examples(g.labels(p.ways)))
	}
	rest := without(all, slices.Concat(p.ways, g.lookUp("--text-columns", g.in.options.TextColumns))...)
	var err error
	if p.value, err = p.findValue(rest); err != nil {
		return nil, err
	}
	if p.ways == nil {
		p.ways = slices.DeleteFunc(without(rest, p.value), g.isMeasurement)
	}
	if ignored := without(all, append(slices.Clone(p.ways), p.value)...); len(ignored) > 0 {
		g.in.notef("took the names from %s, and ignored %s; see --id-columns and --value-column", naming.Examples(g.labels(p.ways)), naming.Examples(g.labels(ignored)))
	}
	if p.value == noColumn {
		return p, nil
	}
	if name := g.names[p.value]; isNetwork && name != "" && g.in.options.ValueColumn == "" && !valueWord().MatchString(simplify(name)) {
		g.in.notef("took column %s for the edges' weights; if it is something else, give --value-column none", naming.Quote(name))
	}
	g.numbers.logical = true
	return p, g.findMark([]int{p.value})
}

func without[T comparable](items []T, unwanted ...T) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return slices.Contains(unwanted, item) })
}

// isMeasurement reports whether a column has fractions that seldom repeat, unlike the levels of a way such as time.
func (g *grid) isMeasurement(column int) bool {
	return !g.isText(column) && g.profile(column).fractions > 0 && 2*distinctNames(g.cells(column)) > len(g.sample)
}

// findEnds returns the columns of an edge's two ends: those headed so, or else the first two that are not its weight.
func (g *grid) findEnds(columns []int) []int {
	sources, targets := g.headedBy(columns, sourceWord().MatchString), g.headedBy(columns, targetWord().MatchString)
	if len(sources) == 1 && len(targets) == 1 {
		return []int{min(sources[0], targets[0]), max(sources[0], targets[0])}
	}
	if len(columns) > 2 && !g.isText(columns[0]) && (valueWord().MatchString(simplify(g.names[columns[0]])) || g.isMeasurement(columns[0])) {
		columns = columns[1:]
	}
	return columns[:min(2, len(columns))]
}

// findValue picks the column of values from some that are not known to be ways.
func (p *longPlan) findValue(columns []int) (int, error) {
	p.in.use("--value-column")
	if wanted := p.in.options.ValueColumn; strings.EqualFold(wanted, "none") {
		return noColumn, nil
	} else if chosen := p.lookUp("--value-column", withoutEmpty([]string{wanted})); len(chosen) > 0 {
		return chosen[0], nil
	} else if wanted != "" {
		return 0, p.in.errorf("--value-column %s is not among its columns: %s", naming.Quote(wanted), naming.Examples(p.labels(p.usedColumns())))
	}
	numeric := slices.DeleteFunc(slices.Clone(columns), func(column int) bool {
		return p.isText(column) && !p.isLogical(column) || p.profile(column).empty == len(p.sample)
	})
	headed := p.headedBy(numeric, valueWord().MatchString)
	measured := slices.DeleteFunc(slices.Clone(numeric), func(column int) bool { return !p.isMeasurement(column) })
	switch {
	case len(numeric) == 0:
		return noColumn, nil
	case len(headed) == 1:
		return headed[0], nil
	case len(numeric) == 1, p.ways != nil && p.header == 0:
		return numeric[0], nil
	case p.ways == nil && len(measured) == 1:
		return measured[0], nil
	case p.ways == nil && len(measured) == 0 && len(headed) == 0:
		return numeric[len(numeric)-1], nil
	}
	return 0, p.in.errorf("the values could be in any of the columns %s; choose one with --value-column, or give --layout wide if this is the matrix itself", naming.Examples(p.labels(numeric)))
}

// number returns a row's value, which is 1 if the table has none.
func (p *longPlan) number(cells []string, line int) (float64, error) {
	if p.value == noColumn {
		return 1, nil
	}
	value, ok := p.numbers.parse(cells[p.value])
	if !ok {
		return 0, p.notNumberError(line, p.value, cells[p.value], "")
	}
	if math.IsInf(value, 0) {
		return 0, p.cellErrorf(line, p.value, "%s is infinite; correct it, or give --na %[1]s to leave it out", naming.Quote(cells[p.value]))
	}
	return value, nil
}
