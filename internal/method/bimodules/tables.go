package bimodules

import (
	"iter"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/output"
)

func tables(bimodules []*exported) []output.Table {
	return append([]output.Table{summaryColumns.Table("bimodules", bimodules)}, detailTables(noun, "", bimodules)...)
}

// detailTables have rows for the members, edges, samples and sets of bimodules or of parts, as key says.
func detailTables(key, prefix string, all []*exported) []output.Table {
	facts, last := memberColumns, append(slices.Clone(weightColumn), partColumn)
	if key == partNoun {
		facts, last = slices.Concat(weightColumn, memberColumns[1:]), nil
	}
	tables := []output.Table{
		method.MemberTable(prefix+"members", key, all, (*exported).memberFacts, facts, last...),
		output.FlattenSeq(prefix+"edges", all, method.KeyColumn[*exported](key), (*exported).namedEdges, edgeColumns),
		scoreTable(key, prefix+"scores", all),
	}
	tested := func(b *exported) bool {
		return b.Inputs != nil && (b.Inputs.X.Library != nil || b.Inputs.Y.Library != nil)
	}
	if slices.ContainsFunc(all, tested) {
		tables = append(tables, method.EnrichmentTable(prefix+"enrichment", key, all, func(b *exported) method.Enrichment { return b.enrichment }))
	}
	return tables
}

var summaryColumns = slices.Concat(method.KeyColumn[*exported](noun), output.Through(bimoduleColumns, (*exported).description), runColumns, nameColumn, output.Columns[*exported]{
	{Name: "parts", Only: output.InTables, Value: func(b *exported) output.Cell { return output.Int(len(b.Parts)) }},
}, scoreFactsInTables)

var runColumns = output.Columns[*exported]{
	method.RunColumn[*exported](),
	{Name: "alpha", Only: output.InTables, Value: func(b *exported) output.Cell { return output.Number(b.Settings.Alpha) }},
	{Name: "min_r", Only: output.InTables, Value: func(b *exported) output.Cell { return output.Number(SettingsOf(b.Settings).MinR) }},
	method.NoteColumn[*exported](),
}

var nameColumn = output.Columns[*exported]{{Name: "name", Only: output.InTables, Value: func(b *exported) output.Cell { return output.Text(b.name.String()) }}}

// member is what the data say of one feature of a bimodule. Its cells are missing without them.
type member struct{ group, edges, strongest, weight, part output.Cell }

var memberColumns = output.Columns[member]{
	{Name: "group", Value: func(m member) output.Cell { return m.group }},
	{Name: "essential_edges", Value: func(m member) output.Cell { return m.edges }},
	{Name: "strongest_r", Value: func(m member) output.Cell { return m.strongest }},
}

var (
	weightColumn = output.Columns[member]{{Name: "weight", Value: func(m member) output.Cell { return m.weight }}}
	partColumn   = output.Column[member]{Name: "part_number", Value: func(m member) output.Cell { return m.part }}
)

func (b *exported) memberFacts() (facts [2][]member) {
	for side, parts := range b.PartOf() {
		facts[side] = make([]member, len(parts))
		degrees, strongest := make([]int, len(parts)), make([]float64, len(parts))
		for _, e := range b.edges {
			i := [2]int32{e.X, e.Y}[side]
			if degrees[i]++; math.Abs(e.Weight) > math.Abs(strongest[i]) {
				strongest[i] = e.Weight
			}
		}
		for i, part := range parts {
			m := &facts[side][i]
			if part > 0 {
				m.part = output.Int(int(part))
			}
			if b.Inputs != nil {
				m.edges, m.strongest, m.weight = output.Int(degrees[i]), output.Number(strongest[i]), output.Number(b.weights[side][i])
			}
			if b.groups[side] != nil {
				m.group = output.Int(int(b.groups[side][i]))
			}
		}
	}
	return facts
}

func (b *exported) namedEdges() iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for _, e := range b.edges {
			if !yield(nameEdge(b.Inputs, engine.Edge{X: b.X[e.X], Y: b.Y[e.Y], Weight: e.Weight})) {
				return
			}
		}
	}
}

// sampleScores are one sample's two summary scores in a bimodule.
type sampleScores struct {
	method.Described
	id   string
	x, y float64
}

var scoreColumns = output.Columns[sampleScores]{
	{Name: "sample", Value: func(s sampleScores) output.Cell { return output.Text(s.id) }},
	{Name: "x_score", Value: func(s sampleScores) output.Cell { return output.Number(s.x) }},
	{Name: "y_score", Value: func(s sampleScores) output.Cell { return output.Number(s.y) }},
}

// scoreTable is the explorer's scatter of samples, with the annotations to colour it by.
func scoreTable(key, name string, all []*exported) output.Table {
	all = slices.DeleteFunc(slices.Clone(all), func(b *exported) bool { return b.Inputs == nil })
	var annotations []*engine.Annotations
	for _, b := range all {
		annotations = append(annotations, b.Inputs.Report.SampleAnnotations)
	}
	return output.Flatten(name, all, method.KeyColumn[*exported](key), func(b *exported) (rows []sampleScores) {
		x, y := b.Scores(b.Inputs)
		for s, id := range b.Inputs.Data.Samples {
			rows = append(rows, sampleScores{method.Described{Annotations: b.Inputs.Report.SampleAnnotations, Index: int32(s)}, id, x[s], y[s]})
		}
		return rows
	}, method.Annotated(scoreColumns, key, annotations, func(s sampleScores) method.Described { return s.Described }))
}
