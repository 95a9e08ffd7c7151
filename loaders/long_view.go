package loaders

import (
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/base/packed"
)

// longView gathers the rows of a view in long form.
type longView struct {
	*longPlan
	// keys are the features and then the samples.
	keys  []*levels
	cells []packed.Entry
	lines lineIndex
	// others are the remaining columns.
	others []*otherColumn
	// skipped counts the rows of totals and of units.
	skipped tally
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
	if err := v.spread(t); err != nil || !p.numbers.calls {
		return t, err
	}
	return t, (&plan{grid: p.grid}).decodeCalls(t)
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
	v.cells = append(v.cells, packed.Entry{Row: at[0], Column: at[1], Value: value})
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
	rows, columns := len(t.Rows), len(t.Columns)
	var values numberCells
	if v.in.options.Tidy.Pick == "zeros" && !v.numbers.calls && v.in.listsSparsely(rows, columns, len(v.cells)) {
		if err := v.in.spendOn(rows, columns, int64(len(v.cells))*packed.EntryBytes); err != nil {
			return err
		}
		values, err = v.in.fromEntries(rows, columns, v.cells, v.findRepeat)
		if values.giveTo(t); err == nil {
			_, err = v.absentValue(rows * columns)
		}
		return err
	}
	if values, err = v.in.fromZeros(rows, columns, v.findRepeat); err != nil {
		return err
	}
	values.giveTo(t)
	absent, err := v.absentValue(len(t.Values))
	for i := range t.Values {
		t.Values[i] = absent
	}
	for _, c := range v.cells {
		t.Values[int(c.Row)*columns+int(c.Column)] = c.Value
	}
	return err
}

// findRepeat returns an error for the first cell that is given twice. It leaves in each cell the row that gave it, from 1.
func (v *longView) findRepeat(at cellPlace) error {
	for i, c := range v.cells {
		cell := at(int(c.Row), int(c.Column))
		if first := int(*cell); first > 0 {
			return v.in.lineErrorf(v.lines.of(i), "%s of %s was already given on line %d; keep one value for each, or name other columns with --id-columns",
				naming.Quote(v.keys[0].Levels[c.Row]), naming.Quote(v.keys[1].Levels[c.Column]), v.lines.of(first-1))
		}
		*cell = float64(i + 1)
	}
	return nil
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
		if c.Value <= 0 || c.Value != math.Trunc(c.Value) {
			return false
		}
		least = min(least, c.Value)
	}
	return least <= smallCount && float64(cells-len(v.cells)) > manyAbsent*float64(cells)
}
