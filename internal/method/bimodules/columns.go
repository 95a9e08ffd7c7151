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

// Measures are what a bimodule or a part says of itself, with no data at hand.
var Measures = output.Columns[*Bimodule]{
	{Name: "id", Only: output.InJSON, Value: func(b *Bimodule) output.Cell { return b.either(output.Int(b.ID), output.Text(b.Label())) }},
	{Title: "id", Text: (*Bimodule).indentedLabel},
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
		Name: "stability", Title: "stability", Format: "%.2f", Listed: &output.Listing{Title: "stab.", Name: "stability", Decimals: 2, Expendable: 4},
		Meaning: "How much of a part comes back when the samples are resampled: the mean Jaccard similarity of its members to the most similar part there. Below 0.5 its bounds are in doubt.",
		Value:   func(b *Bimodule) output.Cell { return b.either(output.Cell{}, output.Number(b.PartStability)) },
	},
	{
		Name: "log10_p", Title: "log10 p", Format: "%.1f", Listed: &output.Listing{Title: "−log p", Name: "logp", Expendable: 5, Negated: true},
		Meaning: "Minus log₁₀ of the p-value of those correlations together. The search chose the members, so it ranks bimodules; the shuffle check says what chance can do.",
		Value:   func(b *Bimodule) output.Cell { return b.either(output.Number(b.Log10P), output.Cell{}) },
	},
	{
		Name: "seeds", Title: "seeds", Listed: &output.Listing{Title: "seeds", Name: "seeds", Expendable: 5},
		Meaning: "How many starting features led the search to exactly this bimodule.",
		Value:   func(b *Bimodule) output.Cell { return b.either(output.Int(b.Seeds), output.Cell{}) },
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

// either is the first cell for a bimodule, and the second for a part.
func (b *Bimodule) either(whole, part output.Cell) output.Cell {
	if b.IsPart() {
		return part
	}
	return whole
}

func (b *Bimodule) indentedLabel() string {
	if b.IsPart() {
		return "  " + b.Label()
	}
	return b.Label()
}

// columns are the row of a bimodule or a part, in the printed table, in the exported one and in JSON.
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
	{Name: "name", Only: output.InJSON, Value: func(d described) output.Cell { return output.Text(d.name.String()) }},
}, memberListColumns(),
	method.TopSetColumns(func(d described) method.Enrichment { return d.enrichment }), scoreFactsElsewhere)

// partColumns lack what only the search can say.
var partColumns = without(columns, "log10_p", "seeds", "representative", "fragile", "stable_alpha", "stable_from", "stable_to")

// bimoduleColumns hold the parts in JSON.
var bimoduleColumns = append(without(columns, "stability"), output.Column[described]{Name: "parts", Only: output.InJSON, Nested: func(d described) any {
	return partColumns.Leading(firstInJSON...).Records(d.parts)
}})

func without(all output.Columns[described], names ...string) output.Columns[described] {
	return all.Where(func(c output.Column[described]) bool { return !slices.Contains(names, c.Name) })
}

// firstInJSON are the fields that start a bimodule's object.
var firstInJSON = []string{noun, partNoun, "run", "id", "name", "x", "y", "log10_p"}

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
	if d.Unstable() {
		notes = append(notes, "unstable")
	}
	if !d.Representative && !d.IsPart() {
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
