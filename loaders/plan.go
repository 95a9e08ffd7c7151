package loaders

import (
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
)

// plan says what each column of a grid is to a table of numbers. Those that it does not list are skipped.
type plan struct {
	*grid
	id int
	// texts and values are the columns of annotations and of numbers, in order.
	texts, values []int
	// guessed lists the texts that nothing but their first cells showed to be text.
	guessed []int
	// palette is set while genotypes in letters are held as their places in it.
	palette *callPalette
	// samplesIn and finish are set by a format that is recognised.
	samplesIn engine.Axis
	finish    func(*engine.Table)
	// check is a last step that may fail.
	check func(*engine.Table) error
	// isCross is set for R/qtl's files, which hold phenotypes beside the genotypes.
	isCross bool
	// about holds rows of text between the header and the numbers.
	about []engine.Field
}

// newPlan sorts the columns other than id into text and numbers. Those that isText picks are text whatever they hold.
func (g *grid) newPlan(id int, columns []int, isText func(column int) bool) *plan {
	p := &plan{grid: g, id: id, about: g.labelled}
	chosen := g.lookUp("--text-columns", g.in.options.TextColumns)
	columns = slices.DeleteFunc(columns, func(column int) bool {
		named := isText(column) || slices.Contains(chosen, column)
		if named {
			p.texts = append(p.texts, column)
		}
		return named
	})
	p.takeTextRows(columns)
	p.sortColumns(columns)
	if len(p.values) == 0 {
		g.numbers.logical = true
		p.sortColumns(columns)
	}
	p.texts = slices.Sorted(slices.Values(slices.Concat(p.texts, p.guessed)))
	return p
}

func (p *plan) sortColumns(columns []int) {
	p.guessed, p.values = nil, nil
	for _, column := range columns {
		if p.isText(column) {
			p.guessed = append(p.guessed, column)
		} else {
			p.values = append(p.values, column)
		}
	}
}

// takeTextRows keeps rows such as "group,case,control" under the header as annotations of the columns.
func (p *plan) takeTextRows(columns []int) {
	const mostRows = 50
	hasNumber := func(r record) bool {
		return slices.ContainsFunc(columns, func(column int) bool { return p.numbers.kind(r.cells[column]) == numberCell })
	}
	first := slices.IndexFunc(p.sample[:min(len(p.sample), mostRows)], hasNumber)
	if first <= 0 || p.id == noColumn || p.header == 0 {
		return
	}
	// A row with nothing in the columns of numbers is a sample with no values.
	numeric := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return p.numbers.kind(p.sample[first].cells[column]) != numberCell })
	for range first {
		r := p.sample[0]
		words := 0
		for _, column := range numeric {
			if cell := r.cells[column]; p.numbers.kind(cell) == textCell && !numberLike().MatchString(cell) {
				words++
			}
		}
		// A row of units has no name, and may be mostly empty.
		isText := 2*words > len(numeric) && (len(columns) > 1 || r.line.Text[0] == '#')
		if !isText && r.cells[p.id] != "" {
			return
		}
		p.takeRow(strings.TrimPrefix(r.cells[p.id], "#"))
		p.in.notef("line %d holds text, so it was kept as an annotation of the columns", r.line.Number)
	}
}

// takeRow makes the first row an annotation of the columns.
func (p *plan) takeRow(name string) {
	r := p.sample[0]
	if name == "" {
		name = "header"
	}
	p.about = append(p.about, engine.Field{Name: p.in.keep(name, r.line.Number), Values: p.in.keepAll(r.cells, r.line.Number)})
	p.sample = p.sample[1:]
	for next := p.in.peek(); next.Number > 0 && next.Number <= r.line.Number; next = p.in.peek() {
		p.in.next()
	}
}

func (p *plan) read() (*engine.Table, error) {
	if len(p.values) == 0 {
		return nil, p.noNumbersError()
	}
	if err := p.findMark(p.values); err != nil {
		return nil, err
	}
	if err := p.in.budget.spend(int64(len(p.names)) * nameCost); err != nil {
		return nil, p.in.errorf("%w", err)
	}
	rows := p.newRowParser()
	m, err := readMatrix(p.in, rowFormat{numbers: len(p.values), texts: 1 + len(p.texts), isRow: p.isRow, parse: rows.parse})
	if err != nil {
		return nil, err
	}
	// A letter among the annotations is no genotype.
	p.numbers.calls = false
	p.noteOddLines()
	for _, column := range p.guessed {
		cells := m.texts[1+slices.Index(p.texts, column)]
		if i := p.numbers.firstFault(cells); i >= 0 {
			return nil, p.notNumberInTable(m.lines.of(i), column, cells[i])
		}
	}
	if err := rows.annotateLateText(m); err != nil {
		return nil, err
	}
	return p.table(m), nil
}

func (p *plan) noNumbersError() error {
	first := p.sample[0]
	if len(p.names) == 1 {
		return p.in.lineErrorf(first.line.Number, "there is only one column, %s; if its cells are separated by something else than "+
			"commas, tabs, semicolons or spaces, give --separator", naming.Quote(first.line.Text))
	}
	last := len(p.names) - 1
	return p.cellErrorf(first.line.Number, last, "%s is not a number, and no column holds numbers; "+
		"give --na for a word that means missing, or --separator if %s do not separate the cells", naming.Quote(first.cells[last]), separatorNames[p.sep])
}

func (p *plan) notNumberInTable(line, column int, cell string) error {
	return p.notNumberError(line, column, cell, ", or --text-columns "+naming.Quote(p.flagName(column))+" if the column is an annotation")
}

func (p *plan) table(m *matrix) *engine.Table {
	t := &engine.Table{Rows: m.texts[0], Columns: naming.Pick(p.names, p.values), SamplesIn: p.samplesIn}
	m.numbers.giveTo(t)
	if p.id != noColumn {
		t.RowTitle = p.names[p.id]
	}
	p.nameTheRest(t)
	var fields []engine.Field
	for i, column := range p.texts {
		fields = append(fields, p.field(column, m.texts[1+i]))
	}
	if len(p.guessed) > 0 {
		p.in.notef("kept %s as annotations: %s", naming.Counted(len(p.guessed), "text column"), naming.Examples(p.labels(p.guessed)))
	}
	for i := range p.about {
		p.about[i].Values = p.numbers.tidy(naming.Pick(p.about[i].Values, p.values))
	}
	namePositions(fields)
	t.RowAnnotations, t.ColumnAnnotations = p.in.annotations(t.Rows, fields), p.in.annotations(t.Columns, p.about)
	return t
}

// nameTheRest names the rows and columns that the file does not.
func (p *plan) nameTheRest(t *engine.Table) {
	if rows := p.in.fillNames(t.Rows, "row"); p.id == noColumn && len(p.in.options.IDColumns) == 0 {
		p.in.notef("no column names the rows, so all were read as data; if one does, give --id-columns")
	} else if p.id != noColumn && rows > 0 {
		p.in.notef("named %s by number, having no name", naming.Counted(rows, "row"))
	}
	p.noteNoHeader()
	if columns := p.in.fillNames(t.Columns, "column"); p.header > 0 && columns > 0 {
		p.in.notef("named %s by number, having no name", naming.Counted(columns, "column"))
	}
}

func (in *input) fillNames(names []string, what string) (filled int) {
	for i, name := range names {
		if name == "" {
			names[i], filled = in.unnamed(what, i), filled+1
		}
	}
	return filled
}

// fixedGrid is a table whose format gives its header on the next line.
func fixedGrid(in *input, endMark string) (*grid, error) {
	if in.peek().Number == 0 {
		return nil, in.lineErrorf(in.scanner.Number(), "the file ends before its table starts, so it is truncated")
	}
	g := &grid{in: in, sep: findSeparator(in), endMark: endMark, numbers: in.notation()}
	records, err := g.splitHead()
	if err != nil {
		return nil, err
	}
	_, width := records[0].filled()
	g.setHeader(records[0], &layoutOfHead{width: max(1, width), rows: records[1:]})
	return g, g.skipToRows()
}
