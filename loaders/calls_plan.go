package loaders

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"biview/engine"
	"biview/internal/base/lazyregexp"
	"biview/internal/base/naming"
)

// fewestCallColumns is how many columns of letters it takes to make a table one of genotypes.
const fewestCallColumns = 4

// besideCalls heads columns whose letters are no sample's or marker's calls.
var besideCalls = lazyregexp.New(`^(alleles?[12ab]?|a[012]|ref|alt|major|minor|(ref|alt|major|minor|counted|other)allele|strand|sex|gender|chr|chrom|chromosome)$`)

// countCalls counts the cells that are calls, and adds their letters to a set.
func (n *notation) countCalls(cells []string, letters *letterSet) (calls, others int) {
	for _, cell := range cells {
		if number, ok := parseCall(cell); n.isMissing(cell) || ok && math.IsNaN(number) || cell == "00" {
			continue
		} else if ok && letters.add(number) {
			calls++
		} else {
			others++
		}
	}
	return calls, others
}

// headsCalls reports whether a first row stands over genotypes in letters and has none itself, which makes it their header.
func (g *grid) headsCalls(rows []record) bool {
	const looked = 200
	ends := func(r record) []string { return r.cells[max(0, len(r.cells)-looked):] }
	var letters letterSet
	calls, _ := g.numbers.countCalls(ends(rows[len(rows)-1]), &letters)
	if calls < fewestCallColumns {
		return false
	}
	own, others := g.numbers.countCalls(ends(rows[0]), new(letterSet))
	return 2*calls > others && others > 2*own
}

// planCalls plans the reading of genotypes in letters: HapMap, R/qtl's cross files either way round, or a plain table of them.
// It returns nil for any other table.
func (g *grid) planCalls() *plan {
	const hapMapColumns = 11
	if !g.in.tidies() || g.header == 0 {
		return nil
	}
	p := &plan{grid: g}
	switch mapRows := g.crossMapRows(); {
	case g.headed("rs", "alleles", "chrom", "pos") && len(g.names) > hapMapColumns && simplify(g.names[hapMapColumns-1]) == "qccode":
		p.samplesIn = engine.InColumns
		p.assignColumns(func(column int) bool { return column >= hapMapColumns && !g.holdsRemarks(column) })
	case mapRows > 0:
		p.planCross(mapRows)
	case !p.planRotatedCross() && !p.planPlainCalls():
		return nil
	}
	if g.numbers.calls = true; g.in.compactFrom > 0 {
		p.palette = new(callPalette)
	}
	p.check = p.decodeCalls
	return p
}

// holdsRemarks reports whether a column has text, and none of it calls.
func (g *grid) holdsRemarks(column int) bool {
	calls, _ := g.numbers.countCalls(g.cells(column), new(letterSet))
	return calls == 0 && g.isText(column)
}

// assignColumns makes values of the columns that hold calls, and annotations of the rest.
func (p *plan) assignColumns(holdsCalls func(column int) bool) {
	if chosen := p.lookUp("--id-columns", p.in.options.IDColumns); len(chosen) > 0 {
		p.id = chosen[0]
	}
	texts := p.lookUp("--text-columns", p.in.options.TextColumns)
	for _, column := range without(p.usedColumns(), p.id) {
		if holdsCalls(column) && !slices.Contains(texts, column) {
			p.values = append(p.values, column)
		} else {
			p.texts = append(p.texts, column)
		}
	}
}

func (p *plan) planPlainCalls() bool {
	const looked = 200
	// Looking at every column of a table of numbers would slow its reading.
	if last := p.sample[len(p.sample)-1]; !slices.ContainsFunc(slices.Concat(last.cells[:min(len(last.cells), looked)], last.cells[max(0, len(last.cells)-looked):]),
		func(cell string) bool { _, ok := parseCall(cell); return ok && !p.numbers.isMissing(cell) }) {
		return false
	}
	var letters letterSet
	holds, found, numeric := make([]bool, len(p.names)), 0, 0
	for column := range p.names {
		var own letterSet
		calls, others := p.numbers.countCalls(p.cells(column), &own)
		switch name := p.names[column]; {
		case besideCalls().MatchString(simplify(name)):
		case calls > others:
			holds[column], found = true, found+1
			p.numbers.countCalls(p.cells(column), &letters)
		case others == 0:
			holds[column] = found > 0
		case column > 0 && !p.isText(column) && positionRole(name) == "":
			numeric++
		}
	}
	_, fits := findScheme(letters.String(), false)
	// A table of nothing but calls cannot be read otherwise, so its error had better name the letters.
	_, mayFit := findScheme(letters.String(), true)
	hasStrayLetter := !mayFit && numeric == 0 && len(letters.String()) > 2
	if !fits && !hasStrayLetter || found < fewestCallColumns || found <= 2*numeric {
		return false
	}
	if p.id, _ = p.chooseIDs(); p.id != noColumn && holds[p.id] {
		p.id = p.likelyIDs(slices.DeleteFunc(p.usedColumns(), func(column int) bool { return holds[column] }))
	}
	p.assignColumns(func(column int) bool { return holds[column] })
	return true
}

// crossMapRows counts the rows under the header that give each marker's chromosome and position,
// and are empty under the phenotypes, as in R/qtl's "csv" and "csvs".
func (g *grid) crossMapRows() int {
	if len(g.sample) < 3 || g.sample[0].cells[0] != "" {
		return 0
	}
	chromosomes := g.sample[0].cells
	markers := slices.IndexFunc(chromosomes, func(cell string) bool { return cell != "" })
	if markers < 1 || slices.ContainsFunc(chromosomes[markers:], func(cell string) bool { return !chromosomeName().MatchString(cell) }) {
		return 0
	}
	rows := 1
	if filled, _ := (record{cells: g.sample[1].cells[:markers]}).filled(); filled == 0 && !slices.ContainsFunc(g.sample[1].cells[markers:], isNotNumber) {
		rows++
	}
	if calls, others := g.numbers.countCalls(g.sample[rows].cells[markers:], new(letterSet)); calls <= others && !allGenotypeNumbers(g, g.sample[rows:], markers) {
		return 0
	}
	return rows
}

var chromosomeName = lazyregexp.New(`^(?i)(chr|lg)?(\d{1,2}[a-z]?|[ivx]{1,5}|[xyzw]|un|mt?)$`)

func isNotNumber(cell string) bool { _, ok := parseEitherMark(cell); return !ok }

// allGenotypeNumbers reports whether rows have only single digits from a column on.
func allGenotypeNumbers(g *grid, rows []record, from int) bool {
	return !slices.ContainsFunc(rows, func(r record) bool {
		return slices.ContainsFunc(r.cells[from:], func(cell string) bool { return !g.numbers.isMissing(cell) && (len(cell) > 1 || cell[0]-'0' > 3) })
	})
}

func (p *plan) planCross(mapRows int) {
	chromosomes := p.sample[0].cells
	p.samplesIn, p.isCross = engine.InRows, true
	if p.id = slices.IndexFunc(p.names, isCrossID); p.id >= 0 && chromosomes[p.id] != "" {
		p.id = noColumn
	}
	for _, name := range []string{"chr", "cM"}[:mapRows] {
		p.takeRow(name)
	}
	p.about[0].Categorical = true
	p.assignColumns(func(column int) bool { return chromosomes[column] != "" })
}

func isCrossID(name string) bool { return simplify(name) == "id" || isSampleHeading(name) }

// planRotatedCross knows R/qtl's "csvr" and "csvsr" by the empty cells after each phenotype's name.
func (p *plan) planRotatedCross() bool {
	if len(p.names) < 3+fewestCallColumns || p.names[0] == "" || p.names[1] != "" {
		return false
	}
	first := slices.IndexFunc(p.names[1:], func(name string) bool { return name != "" }) + 1
	phenotypes := slices.IndexFunc(p.sample, func(r record) bool { return r.cells[1] != "" })
	if first < 2 || first > 3 || phenotypes < 0 || !chromosomeName().MatchString(p.sample[phenotypes].cells[1]) {
		return false
	}
	if calls, others := p.numbers.countCalls(p.sample[phenotypes].cells[first:], new(letterSet)); calls <= others {
		return false
	}
	p.samplesIn, p.isCross = engine.InColumns, true
	p.about = []engine.Field{{Name: p.names[0], Values: slices.Clone(p.names)}}
	for range phenotypes {
		p.takeRow(p.sample[0].cells[0])
	}
	ids := make([]string, len(p.names))
	if i := slices.IndexFunc(p.about, func(f engine.Field) bool { return isCrossID(f.Name) }); i >= 0 {
		ids = p.about[i].Values
		p.about = slices.Delete(p.about, i, i+1)
	}
	p.names = slices.Concat([]string{"marker", "chr", "cM"}[:first], ids[first:])
	p.assignColumns(func(column int) bool { return column >= first })
	return true
}

// takePhenotypes replaces a cross's genotypes by those of its phenotypes that are numbers.
func (p *plan) takePhenotypes(t *engine.Table) error {
	samples, about := t.Rows, t.RowAnnotations
	if t.SamplesIn == engine.InColumns {
		samples, about = t.Columns, t.ColumnAnnotations
	}
	phenotypes := engine.Table{Columns: samples, SamplesIn: engine.InColumns}
	var labels []engine.Field
	for _, field := range cmp.Or(about, &engine.Annotations{}).Fields {
		// Beside the sex, "pgm" is R/qtl's direction of the cross.
		if slices.Contains([]string{"sex", "pgm"}, simplify(field.Name)) || slices.ContainsFunc(field.Values, func(cell string) bool { return cell != "" && isNotNumber(cell) }) {
			labels = append(labels, field)
			continue
		}
		phenotypes.Rows = append(phenotypes.Rows, field.Name)
		for _, cell := range field.Values {
			value, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				value = math.NaN()
			}
			phenotypes.Values = append(phenotypes.Values, value)
		}
	}
	if phenotypes.Rows == nil {
		return p.in.errorf("--pick phenotypes finds no phenotype that is a number")
	}
	phenotypes.ColumnAnnotations = p.in.annotations(samples, labels)
	p.in.notef("took %s, and set aside the genotypes", naming.Counted(len(phenotypes.Rows), "phenotype"))
	*t = phenotypes
	return nil
}
