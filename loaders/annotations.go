package loaders

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/decimal"
	"biview/loaders/internal/text"
)

// ReadAnnotations reads a table of text that describes samples or features. It
// also reads covariates, whose samples may be either its ids or its fields. The
// columns of a genomic position are renamed "chr" and "pos", or "start" and "end".
func ReadAnnotations(ctx context.Context, path string, o Options) (*engine.Annotations, error) {
	a, notices, err := read(ctx, path, o, parseAnnotations)
	if err != nil {
		return nil, err
	}
	a.Notices = notices
	return a, nil
}

func parseAnnotations(in *input) (*engine.Annotations, error) {
	g, err := findGrid(in, headerIfUnclear)
	if err != nil {
		return nil, err
	}
	g.namePLINKColumns()
	if err := g.nameFamilyColumn(); err != nil {
		return nil, err
	}
	g.takeLabelColumns()
	id, others := g.chooseIDs()
	if id == noColumn && len(others) > 0 {
		id, others = others[0], others[1:]
	}
	if len(others) == 0 {
		return nil, in.lineErrorf(g.sample[0].line.Number, "there is only one column, %s, and annotations need ids and at least one more; "+
			"if it holds several cells, give --separator", naming.Quote(g.sample[0].line.Text))
	}
	numeric := g.numericColumns(others)
	if err := g.findMark(numeric); err != nil {
		return nil, err
	}
	m, err := g.readColumns(slices.Concat([]int{id}, others))
	if err != nil {
		return nil, err
	}
	g.noteNoHeader()
	a := &engine.Annotations{Source: in.name, IDs: m.texts[0]}
	for i, column := range others {
		cells := m.texts[1+i]
		if row := slices.IndexFunc(cells, g.numbers.mayBeThousands); row >= 0 && slices.Contains(numeric, column) {
			return nil, g.notNumberError(m.lines.of(row), column, cells[row], "")
		}
		a.Fields = append(a.Fields, g.field(column, cells))
		in.noteLookalikes(a.Fields[i].Name, a.Fields[i].Values, mostCategories)
	}
	namePositions(a.Fields)
	if g.hasPLINKIDs() && id == 1 {
		a.IDs = plinkIDs(in, a.Fields[0].Values, a.IDs)
		// A family is no covariate.
		a.Fields = a.Fields[1:]
		tidyPedigree(a.Fields)
	}
	if g.hasPLINKPhenotypes() {
		g.hidePLINKMissingIn(a.Fields)
	}
	return a, nil
}

// takeLabelColumns makes categories of the columns that the user says are text.
func (g *grid) takeLabelColumns() {
	if g.in.tidies() {
		g.labelColumns = g.lookUp("--text-columns", g.in.options.TextColumns)
	}
}

// numericColumns picks those of some columns that may hold quantities. That is all of them if a row is all numbers.
func (g *grid) numericColumns(columns []int) []int {
	for _, row := range g.sample {
		if len(columns) > 1 && !slices.ContainsFunc(columns, func(column int) bool { return g.numbers.kind(row.cells[column]) != numberCell }) {
			return columns
		}
	}
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool {
		p := g.profile(column)
		return p.words > p.numbers || g.isCategorical(column)
	})
}

// readColumns reads some columns of every row as text.
func (g *grid) readColumns(columns []int) (*matrix, error) {
	fewest := slices.Max(columns) + 1
	if g.isQIIMEMetadata() {
		fewest = 1
	}
	m, err := readMatrix(g.in, rowFormat{texts: len(columns), isRow: g.isRow, parse: func(line text.Line, into *row) error {
		cells, err := g.split(line, fewest, make([]string, 0, len(g.names)))
		for i := 0; i < len(columns) && err == nil; i++ {
			into.texts[i] = g.in.keep(record{cells: cells}.cell(columns[i]), line.Number)
		}
		return err
	}})
	g.noteOddLines()
	return m, err
}

// mostCategories is how many different values a column may have and still be taken for categories.
const mostCategories = 50

// noteLookalikes points out labels such as "male" and "Male." among the first different values of a column.
func (in *input) noteLookalikes(column string, values []string, mostLevels int) {
	spelling := make(map[string]string)
	for _, value := range values {
		key := strings.TrimRight(strings.ToLower(norm.NFKC.String(value)), ".")
		if earlier, seen := spelling[key]; seen && earlier != value {
			in.notef("column %s has both %s and %s, which count as different values", naming.Quote(column), naming.Quote(earlier), naming.Quote(value))
			return
		}
		if spelling[key] = value; len(spelling) > mostLevels {
			return
		}
	}
}

func (g *grid) field(column int, cells []string) engine.Field {
	numbers := g.numbers
	// These are QIIME's schemes in which a word is never missing.
	if scheme := (record{cells: g.missingSchemes}).cell(column); scheme == "blank" || scheme == "no-missing" {
		numbers.words = nil
	}
	return engine.Field{Name: g.label(column), Values: numbers.tidy(cells), Categorical: g.isCategorical(column)}
}

// tidy rewrites a column of annotations as the engine wants it: "" for a missing value, and numbers as Go reads them.
func (n *notation) tidy(cells []string) []string {
	numbers, words := 0, 0
	for _, cell := range cells {
		if value, ok := n.parse(cell); !ok {
			words++
		} else if !math.IsNaN(value) {
			numbers++
		}
	}
	for i, cell := range cells {
		if n.isAbsent(cell) {
			cells[i] = ""
		} else if numbers > words || hasDigit(cell) {
			cells[i] = n.tidyNumber(cell)
		}
		if cells[i] == "" {
			n.words.record(cell)
		}
	}
	return cells
}

func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }

func (n *notation) tidyNumber(cell string) string {
	value, ok := n.parse(cell)
	if math.IsNaN(value) {
		return ""
	}
	// What Go reads already stays as written, with any leading zeros.
	if plain, isPlain := decimal.Parse(cell, '.'); !ok || isPlain && plain == value {
		return cell
	}
	return strings.TrimPrefix(strconv.FormatFloat(value, 'f', -1, 64), "+")
}
