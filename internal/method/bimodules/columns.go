package bimodules

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
)

// Measures are what a bimodule says of itself, with no data at hand.
var Measures = output.Columns[*Bimodule]{
	{Name: "id", Only: output.InJSON, Title: "id", Value: func(b *Bimodule) output.Cell { return output.Int(b.ID) }},
	{
		Name: "x_size", Only: output.InTables, Title: "X", Listed: &output.Listing{Title: "X", Name: "x"},
		Meaning: "How many features of X it holds.",
		Value:   func(b *Bimodule) output.Cell { return output.Int(len(b.X)) },
	},
	{
		Name: "y_size", Only: output.InTables, Title: "Y", Listed: &output.Listing{Title: "Y", Name: "y"},
		Meaning: "How many features of Y it holds.",
		Value:   func(b *Bimodule) output.Cell { return output.Int(len(b.Y)) },
	},
	{
		Name: "strength", Title: "rms r", Format: "%.2f", Listed: &output.Listing{Title: "rms r", Name: "r", Decimals: 2},
		Meaning: "Its strength: the root mean square correlation over all its pairs of an X and a Y feature.",
		Value:   func(b *Bimodule) output.Cell { return output.Number(b.Strength) },
	},
	{
		Name: "log10_p", Title: "log10 p", Format: "%.1f", Listed: &output.Listing{Title: "−log p", Name: "logp", Expendable: 3, Negated: true},
		Meaning: "Minus log₁₀ of the p-value of those correlations together. The search chose the members, so it ranks bimodules; the shuffle check says what chance can do.",
		Value:   func(b *Bimodule) output.Cell { return output.Number(b.Log10P) },
	},
	{
		Name: "seeds", Title: "seeds", Listed: &output.Listing{Title: "seeds", Name: "seeds", Expendable: 5},
		Meaning: "How many starting features led the search to exactly this bimodule.",
		Value:   func(b *Bimodule) output.Cell { return output.Int(b.Seeds) },
	},
	{Name: "representative", Value: func(b *Bimodule) output.Cell { return output.Bool(b.Representative) }},
	{Name: "fragile", Value: func(b *Bimodule) output.Cell { return output.Bool(b.Fragile) }},
	{
		Name: "connectivity_threshold", Listed: &output.Listing{Title: "threshold", Name: "threshold", Decimals: 2, Expendable: 6},
		Meaning: "The connectivity threshold: the largest |r| at which the edges still join all its members.",
		Value:   func(b *Bimodule) output.Cell { return output.Number(b.ConnectivityThreshold) },
	},
	{
		Name: "essential_edges", Title: "edges", Listed: &output.Listing{Title: "edges", Name: "edges", Expendable: 7},
		Meaning: "Its essential edges: the pairs whose |r| reaches that threshold.",
		Value:   func(b *Bimodule) output.Cell { return output.Int(b.EssentialEdges) },
	},
	{
		Name: "tree_multiplicity", Listed: &output.Listing{Title: "tree ×", Name: "multiplicity", Decimals: 1, Expendable: 8},
		Meaning: "Tree multiplicity: essential edges over the fewest that could join the members. Near 1 is a thin chain; larger is a dense core.",
		Value:   func(b *Bimodule) output.Cell { return output.Number(b.TreeMultiplicity) },
	},
}

// described is a bimodule with what the inputs add, if they are at hand.
type described struct {
	*Bimodule
	// reaches counts its essential edges, and is nil without positions.
	reaches    map[study.Reach]int
	enrichment method.Enrichment
}

func describe(in *study.Inputs, b *Bimodule) described {
	sides := in.Sides()
	d := described{Bimodule: b, enrichment: method.Enrichment{method.EnrichedSets(sides[0], b.X), method.EnrichedSets(sides[1], b.Y)}}
	if in != nil && in.HasPositions() {
		d.reaches = map[study.Reach]int{}
		for _, e := range b.Edges(in) {
			d.reaches[in.Reach(e.X, e.Y)]++
		}
	}
	return d
}

// columns are a bimodule's row in the printed table, in bimodules.tsv and in JSON.
var columns = slices.Concat(output.Through(Measures, func(d described) *Bimodule { return d.Bimodule }), output.Columns[described]{
	{Name: "stable_alpha", Only: output.InJSON, Nested: func(d described) any {
		if d.Stable == nil {
			return nil
		}
		return d.Stable
	}},
	{Name: "local_edges", Title: "local", Value: func(d described) output.Cell { return d.count(study.Local) }},
	{Name: "distal_edges", Value: func(d described) output.Cell { return d.count(study.Distal) }},
	{Name: "stable_from", Only: output.InTables, Value: func(d described) output.Cell { return output.Number(d.stable().Low) }},
	{Name: "stable_to", Only: output.InTables, Value: func(d described) output.Cell { return output.Number(d.stable().High) }},
	{Title: "stable α", Text: func(d described) string { return d.Stable.Describe(" to ") }},
	{Title: "note", Text: described.cautions},
}, method.NameColumns(func(d described) [2][]string { return [2][]string{d.XNames, d.YNames} }),
	method.TopSetColumns(func(d described) method.Enrichment { return d.enrichment }))

// firstInJSON are the fields that start a bimodule's object.
var firstInJSON = []string{noun, "run", "id", "x", "y", "log10_p"}

func (d described) count(reach study.Reach) output.Cell {
	if d.reaches == nil {
		return output.Cell{}
	}
	return output.Int(d.reaches[reach])
}

func (d described) stable() AlphaRange { return *cmp.Or(d.Stable, &AlphaRange{math.NaN(), math.NaN()}) }

func (d described) cautions() string {
	var notes []string
	if d.Fragile {
		notes = append(notes, "fragile")
	}
	if !d.Representative {
		notes = append(notes, "overlaps")
	}
	return strings.Join(notes, ", ")
}

// edge is a correlation between two named features.
type edge struct {
	x, y  string
	r     float64
	reach study.Reach
}

func nameEdge(in *study.Inputs, e engine.Edge) edge {
	return edge{in.X.Names[e.X], in.Y.Names[e.Y], e.Weight, in.Reach(e.X, e.Y)}
}

var edgeColumns = output.Columns[edge]{
	{Name: "x", Title: "X", Value: func(e edge) output.Cell { return output.Text(e.x) }},
	{Name: "y", Title: "Y", Value: func(e edge) output.Cell { return output.Text(e.y) }},
	{Name: "r", Title: "r", Format: "%.3f", Value: func(e edge) output.Cell { return output.Number(e.r) }},
	{Name: "reach", Only: output.InTables, Title: "reach", Value: func(e edge) output.Cell { return output.Text(string(e.reach)) }},
	{Name: "reach", Only: output.InJSON, Value: func(e edge) output.Cell { return output.TextIfAny(string(e.reach)) }},
}
