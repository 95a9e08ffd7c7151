package loaders

import (
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
)

// readEitherLayout reads a whole table and gives it to wide, or else hands its grid to long.
func readEitherLayout(in *input, wide func(*engine.Table) error, long func(*grid) error) error {
	parse := specialFormat(in)
	if parse == nil {
		g, err := findGrid(in, headerIfUnclear)
		if err != nil {
			return err
		}
		isLong, err := g.isLong()
		if err != nil {
			return err
		} else if isLong {
			return long(g)
		}
		parse = func(*input) (*engine.Table, error) { return g.readTable() }
	}
	in.standsAlone = true
	t, err := parse(in)
	if err != nil {
		return err
	}
	if in.tidies() {
		t.Source = in.name
		in.passOnTidying(t)
		t = t.Tidied()
		in.notices = append(in.notices, t.Notices...)
	}
	if i := slices.IndexFunc(t.Values, func(value float64) bool { return math.IsInf(value, 0) }); i >= 0 {
		return in.errorf("the value in row %s, column %s is infinite; correct it, or give --na=Inf,-Inf to leave such values out",
			naming.Quote(t.Rows[i/len(t.Columns)]), naming.Quote(t.Columns[i%len(t.Columns)]))
	}
	t.Rows, t.Columns = keepApart(in, t.Rows), keepApart(in, t.Columns)
	return wide(t)
}

// isLong reports whether a grid has a row for each edge or cell, rather than being the table itself.
func (g *grid) isLong() (bool, error) {
	g.in.use("--layout")
	if o := g.in.options; o.Layout != DetectLayout {
		return o.Layout == Long, nil
	} else if len(o.IDColumns) > 1 || o.ValueColumn != "" {
		return true, nil
	}
	const widestLong = 12
	columns := g.usedColumns()
	if g.hasRowNumbers(columns) && len(columns) > 2 && (g.isText(columns[1]) && g.isText(columns[2]) || g.hasLongHeadings(columns[1:])) {
		columns = columns[1:]
	}
	if len(columns) <= 2 {
		return true, nil
	}
	first, last, numeric := columns[0], columns[len(columns)-1], 0
	for _, column := range columns[1:] {
		if !g.isText(column) || g.isLogical(column) {
			numeric++
		}
	}
	named := g.isText(columns[1]) && !g.isLogical(columns[1])
	switch {
	case numeric > widestLong, g.isMeasurement(first) && !named, g.header > 0 && g.names[first] == "" && !named:
		return false, nil
	case g.hasLongHeadings(columns), named && (numeric <= 1 || g.repeatsOften(first)):
		return true, nil
	case !g.isText(first) && numeric == len(columns)-2 && g.isText(last) && g.isUnique(last):
		return false, nil
	case g.repeatsOften(first) && g.profile(columns[1]).fractions == 0:
		if numeric > 2 {
			g.in.notef("the first column repeats, so each row was read as one edge or cell; if this is the matrix itself, give --layout wide")
		}
		return true, nil
	case g.isText(first) && g.header > 0 && (!named || numeric > 3), g.profile(columns[1]).fractions > 0, numeric > 3:
		return false, nil
	case !named && !g.isUnique(first) && g.header == 0:
		return true, nil
	}
	return false, g.in.lineErrorf(g.sample[0].line.Number, "cannot tell whether %s is one edge or cell, or a whole row of a table; "+
		"give --layout long or --layout wide", naming.Quote(g.sample[0].line.Text))
}

func (g *grid) isLogical(column int) bool {
	return profileOf(&notation{logical: true, na: g.numbers.na}, g.sample, column).words == 0
}

func (g *grid) hasLongHeadings(columns []int) bool {
	return len(g.headedBy(columns, sourceWord().MatchString)) > 0 && len(g.headedBy(columns, targetWord().MatchString)) > 0 ||
		slices.ContainsFunc(g.headedBy(columns, valueWord().MatchString), func(column int) bool { return len(g.names[column]) > 1 })
}

func (g *grid) headedBy(columns []int, matches func(word string) bool) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !matches(simplify(g.names[column])) })
}

func keepApart(in *input, names []string) []string {
	distinct, repeated := naming.KeepApart(names)
	if repeated != nil {
		in.notef("kept %s apart by adding #2, #3 and so on: %s", naming.Counted(len(repeated), "repeated name"), naming.Examples(repeated))
	}
	return distinct
}
