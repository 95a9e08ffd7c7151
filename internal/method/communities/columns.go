package communities

import (
	"fmt"
	"slices"

	"biview/engine/cocommunity"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study/traits"
)

type block = cocommunity.Block

// BlockColumns are what a block says of itself.
var BlockColumns = output.Columns[block]{
	{Name: "x_group", Value: func(b block) output.Cell { return output.Int(b.XGroup) }},
	{Name: "y_group", Value: func(b block) output.Cell { return output.Int(b.YGroup) }},
	{
		Name: "edges", Title: "edges", Listed: &output.Listing{Title: "edges", Expendable: 4},
		Meaning: "How many edges it holds, whatever their weight or sign.",
		Value:   func(b block) output.Cell { return output.Int(b.Edges) },
	},
	{Name: "negative_edges", Only: output.InTables, Value: func(b block) output.Cell { return output.Int(b.Negative) }},
	{Name: "negative", Only: output.InJSON, Value: func(b block) output.Cell { return output.Int(b.Negative) }},
	{
		Name: "fold", Title: "fold", Format: "%.1f", Listed: &output.Listing{Title: "fold", Decimals: 1, Expendable: 1},
		Meaning: "Its edges over those predicted.",
		Value:   func(b block) output.Cell { return output.Number(b.Fold) },
	},
	{
		Name: "comodularity", Title: "co-modularity", Format: "%.4f", Listed: &output.Listing{Title: "Q", Decimals: 3},
		Meaning: "Local co-modularity: the block's edges less those that its nodes' degrees predict, as a share of all edges.",
		Value:   func(b block) output.Cell { return output.Number(b.Comodularity) },
	},
	{
		Name: "z", Title: "z", Format: "%.1f", Listed: &output.Listing{Title: "z", Decimals: 1, Expendable: 5},
		Value: func(b block) output.Cell { return output.Number(b.Z) },
	},
	{
		Name: "paper_q", Title: "paper q", Listed: &output.Listing{Title: "paper q", Expendable: 6, Negated: true},
		Value: func(b block) output.Cell { return output.Number(b.PaperQ) }, Text: func(b block) string { return QValue(b.PaperQ) },
	},
	{
		Name: "held_out_q", Title: "held-out q", Listed: &output.Listing{Title: "q", Expendable: 3, Negated: true},
		Meaning: "The q-value from grouping on half of the edges and testing on the other half. A co-community has both q-values at most 0.05.",
		Value:   func(b block) output.Cell { return output.Number(b.HeldOutQ) }, Text: func(b block) string { return QValue(b.HeldOutQ) },
	},
	{Name: "significant", Value: func(b block) output.Cell { return output.Bool(b.Significant) }},
}

// ranked is a block with its rank, which is 0 unless it is denser than expected.
type ranked struct {
	id int
	block
	traits *traits.Row
}

var rankedColumns = slices.Concat(output.Columns[ranked]{{Name: "id", Only: output.InJSON, Title: "id", Value: func(r ranked) output.Cell {
	if r.id == 0 {
		return output.Cell{}
	}
	return output.Int(r.id)
}}}, output.Through(BlockColumns, func(r ranked) block { return r.block }), traitColumns.In(output.InJSON))

// described is a block with its members.
type described struct {
	ranked
	names      [2][]string
	enrichment method.Enrichment
}

// columns are a co-community's row in the printed table, in communities.tsv and in JSON.
var columns = slices.Concat(
	output.Through(rankedColumns[:1], func(d described) ranked { return d.ranked }),
	output.Columns[described]{
		// A number for a value aligns it right.
		{Title: "block", Value: func(d described) output.Cell { return output.Int(d.XGroup) }, Text: func(d described) string { return Place(d.block) }},
		{Name: "x_size", Only: output.InTables, Title: "X", Value: func(d described) output.Cell { return output.Int(len(d.names[0])) }},
		{Name: "y_size", Only: output.InTables, Title: "Y", Value: func(d described) output.Cell { return output.Int(len(d.names[1])) }},
	},
	output.Through(BlockColumns, func(d described) block { return d.block }),
	method.NameColumns(func(d described) [2][]string { return d.names }),
	method.TopSetColumns(func(d described) method.Enrichment { return d.enrichment }),
	output.Through(traitColumns.In(output.InJSON), func(d described) ranked { return d.ranked }))

// Place gives a block's group of X and its group of Y.
func Place(b cocommunity.Block) string { return fmt.Sprintf("%d,%d", b.XGroup, b.YGroup) }
