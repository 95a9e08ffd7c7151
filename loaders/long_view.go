package loaders

import (
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
)

// longView gathers the rows of a view in long form.
type longView struct {
	*longPlan
	// keys are the features and then the samples.
	keys  []*levels
	cells []longCell
	lines lineIndex
	// others are the remaining columns.
	others []*otherColumn
	// skipped counts the rows of totals and of units.
	skipped tally
}

type longCell struct {
	feature, sample int32
	value           float64
}

// otherColumn is an annotation of whichever key it never differs within.
type otherColumn struct {
	column int
	// values has, for each key, the column's value at each level. It is nil once a level has had two.
	values [2][]string
}

// readLongView turns a row for each value into a table with a column for each sample.
func (p *longPlan) readLongView() (*engine.Table, error) {
	v := &longView{longPlan: p, keys: p.newLevels()}
	for _, column := range without(p.usedColumns(), p.ways[0], p.ways[1], p.value) {
		v.others = append(v.others, &otherColumn{column, [2][]string{{}, {}}})
	}
	if err := p.eachRow(max(slices.Max(p.ways), p.value)+1, v.add); err != nil {
		return nil, err
	}
	t := &engine.Table{Rows: v.keys[0].Levels, Columns: v.keys[1].Levels, RowTitle: p.names[p.ways[0]]}
	if isSampleHeading(p.names[p.ways[1]]) {
		t.SamplesIn = engine.InColumns
	}
	p.noteNoHeader()
	v.skipped.note(p.in, "skipped %s of totals or units", "row")
	p.in.notef("read as a long table of %s for %d of %s by %d of %s; see --layout, --id-columns and --value-column", naming.Quote(p.label(p.value)),
		len(t.Rows), naming.Quote(p.label(p.ways[0])), len(t.Columns), naming.Quote(p.label(p.ways[1])))
	v.annotate(t)
	return t, v.spread(t)
}

func (v *longView) add(cells []string, _, line int) error {
	if a, b := cells[v.ways[0]], cells[v.ways[1]]; (a == "" || b == "") && (isTotal(a+b) || a+b == "" && v.numbers.kind(cells[v.value]) != numberCell) {
		v.skipped.add(line)
		return nil
	}
	var at [2]int32
	for i, column := range v.ways {
		level, err := v.keys[i].find(cells[column], line)
		if err != nil {
			return err
		} else if level == noLevel {
			return v.cellErrorf(line, column, "the name is missing")
		}
		at[i] = level
	}
	value, ok := v.numbers.parse(cells[v.value])
	if !ok {
		return v.notNumberError(line, v.value, cells[v.value], "")
	} else if math.IsNaN(value) {
		v.numbers.words.record(cells[v.value])
	}
	v.cells = append(v.cells, longCell{at[0], at[1], value})
	v.lines.add(line)
	cost := 4 * numberCost
	for _, other := range v.others {
		for i, values := range other.values {
			switch cell := cells[other.column]; {
			case values == nil:
			case int(at[i]) == len(values):
				other.values[i], cost = append(values, v.in.keep(cell, line)), cost+2*stringCost+len(cell)
			case values[at[i]] != cell && values[at[i]] != v.in.keep(cell, line):
				other.values[i] = nil
			}
		}
	}
	if err := v.in.budget.spend(int64(cost)); err != nil {
		return v.in.errorf("%w", err)
	}
	return nil
}

func (v *longView) annotate(t *engine.Table) {
	var fields [2][]engine.Field
	var ignored []int
	for _, other := range v.others {
		if key := slices.IndexFunc(other.values[:], func(values []string) bool { return values != nil }); key >= 0 {
			fields[key] = append(fields[key], v.field(other.column, other.values[key]))
		} else {
			ignored = append(ignored, other.column)
		}
	}
	if ignored != nil {
		v.in.notef("set aside %s: %s", naming.Counted(len(ignored), "other column"), naming.Examples(v.labels(ignored)))
	}
	namePositions(fields[0])
	t.RowAnnotations, t.ColumnAnnotations = v.in.annotations(t.Rows, fields[0]), v.in.annotations(t.Columns, fields[1])
}

// spread fills in the table's values.
func (v *longView) spread(t *engine.Table) (err error) {
	if t.Values, err = v.in.allocate(len(t.Rows), len(t.Columns)); err != nil {
		return err
	}
	// Until its cell is given, each value counts the row that gave it, from 1.
	place := func(c longCell) *float64 { return &t.Values[int(c.feature)*len(t.Columns)+int(c.sample)] }
	for i, c := range v.cells {
		if first := int(*place(c)); first > 0 {
			return v.in.lineErrorf(v.lines.of(i), "%s of %s was already given on line %d; keep one value for each, or name other columns with --id-columns",
				naming.Quote(t.Rows[c.feature]), naming.Quote(t.Columns[c.sample]), v.lines.of(first-1))
		}
		*place(c) = float64(i + 1)
	}
	absent, err := v.absentValue(len(t.Values))
	for i := range t.Values {
		t.Values[i] = absent
	}
	for _, c := range v.cells {
		*place(c) = c.value
	}
	return err
}

// absentValue settles what the cells with no row hold. A list of counts often leaves out its zeros.
func (v *longView) absentValue(cells int) (float64, error) {
	absent := naming.Counted(cells-len(v.cells), "cell")
	switch pick := v.in.options.Tidy.Pick; {
	case pick == "zeros":
		v.in.use("--pick")
		v.in.notef("took %s with no row for zeros", absent)
		return 0, nil
	case pick == "missing":
		v.in.use("--pick")
	case cells > len(v.cells) && v.mayLackZeros(cells):
		return 0, v.in.errorf("there is no row for %s, and no value is 0, so they may be zeros that were left out; "+
			"say which with --pick zeros or --pick missing (or give an edge list to --network)", absent)
	}
	if cells > len(v.cells) {
		v.in.notef("took %s with no row for missing; if they are zeros, give --pick zeros", absent)
	}
	return math.NaN(), nil
}

// mayLackZeros reports whether many cells are absent and the values are counts that come close to 0 but never reach it.
func (v *longView) mayLackZeros(cells int) bool {
	const smallCount, manyAbsent = 10, 0.05
	least := math.Inf(1)
	for _, c := range v.cells {
		if c.value <= 0 || c.value != math.Trunc(c.value) {
			return false
		}
		least = min(least, c.value)
	}
	return least <= smallCount && float64(cells-len(v.cells)) > manyAbsent*float64(cells)
}
