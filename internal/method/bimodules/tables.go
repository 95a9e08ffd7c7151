package bimodules

import (
	"math"
	"slices"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/output"
)

func tables(all []*exported) []output.Table {
	tables := []output.Table{
		summaryColumns.Table("bimodules", all),
		method.MemberTable("members", noun, all, (*exported).memberFacts, memberColumns),
		output.Flatten("edges", all, keyColumn, (*exported).namedEdges, edgeColumns),
		scoreTable(all),
	}
	tested := func(b *exported) bool {
		return b.Inputs != nil && (b.Inputs.X.Library != nil || b.Inputs.Y.Library != nil)
	}
	if slices.ContainsFunc(all, tested) {
		tables = append(tables, method.EnrichmentTable("enrichment", noun, all, func(b *exported) method.Enrichment { return b.enrichment }))
	}
	return tables
}

var keyColumn = method.KeyColumn[*exported](noun)

var summaryColumns = slices.Concat(keyColumn, output.Through(columns, func(b *exported) described { return b.described }), output.Columns[*exported]{
	method.RunColumn[*exported](),
	{Name: "alpha", Only: output.InTables, Value: func(b *exported) output.Cell { return output.Number(b.Settings.Alpha) }},
	{Name: "min_r", Only: output.InTables, Value: func(b *exported) output.Cell { return output.Number(SettingsOf(b.Settings).MinR) }},
	method.NoteColumn[*exported](),
})

// member is what the data say of one feature of a bimodule. Its cells are missing without them.
type member struct{ group, edges, strongest output.Cell }

var memberColumns = output.Columns[member]{
	{Name: "group", Value: func(m member) output.Cell { return m.group }},
	{Name: "essential_edges", Value: func(m member) output.Cell { return m.edges }},
	{Name: "strongest_r", Value: func(m member) output.Cell { return m.strongest }},
}

func (b *exported) memberFacts() [2][]member {
	facts := [2][]member{make([]member, len(b.X)), make([]member, len(b.Y))}
	for side, groups := range b.groups {
		degrees, strongest := make([]int, len(groups)), make([]float64, len(groups))
		for _, e := range b.edges {
			i := [2]int32{e.X, e.Y}[side]
			if degrees[i]++; math.Abs(e.Weight) > math.Abs(strongest[i]) {
				strongest[i] = e.Weight
			}
		}
		for i, group := range groups {
			facts[side][i] = member{output.Int(int(group)), output.Int(degrees[i]), output.Number(strongest[i])}
		}
	}
	return facts
}

func (b *exported) namedEdges() []edge {
	edges := make([]edge, len(b.edges))
	for i, e := range b.edges {
		edges[i] = nameEdge(b.Inputs, engine.Edge{X: b.X[e.X], Y: b.Y[e.Y], Weight: e.Weight})
	}
	return edges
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
func scoreTable(all []*exported) output.Table {
	all = slices.DeleteFunc(slices.Clone(all), func(b *exported) bool { return b.Inputs == nil })
	var annotations []*engine.Annotations
	for _, b := range all {
		annotations = append(annotations, b.Inputs.Report.SampleAnnotations)
	}
	return output.Flatten("scores", all, keyColumn, func(b *exported) (rows []sampleScores) {
		x, y := b.Scores(b.Inputs)
		for s, id := range b.Inputs.Data.Samples {
			rows = append(rows, sampleScores{method.Described{Annotations: b.Inputs.Report.SampleAnnotations, Index: int32(s)}, id, x[s], y[s]})
		}
		return rows
	}, method.Annotated(scoreColumns, noun, annotations, func(s sampleScores) method.Described { return s.Described }))
}
