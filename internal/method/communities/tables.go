package communities

import (
	"slices"

	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
)

var keyColumn = method.KeyColumn[*exported](noun)

var summaryColumns = slices.Concat(keyColumn, output.Through(columns, func(c *exported) described { return c.described }), output.Columns[*exported]{
	method.RunColumn[*exported](),
	{Name: "k", Only: output.InTables, Value: func(c *exported) output.Cell { return output.Text(c.Module.K.String()) }},
	method.NoteColumn[*exported](),
}, output.Through(traitColumns.In(output.InTables), func(c *exported) ranked { return c.ranked }))

// tables tell of the exported co-communities. Their names differ from
// those of bimodules, so that both exports can share a folder.
func tables(all []*exported) []output.Table {
	tables := []output.Table{
		summaryColumns.Table("communities", all),
		method.MemberTable("community_members", noun, all, func(c *exported) [2][]int { return c.Module.Degrees() }, output.Columns[int]{{Name: "edges", Value: output.Int}}),
		output.TableOf("community_edges", []string{noun, "x", "y", "weight"}, func(add func(...output.Cell)) {
			for _, c := range all {
				key := output.Annotation(c.Key)
				for _, e := range c.Module.Edges {
					add(key, output.Text(c.names[0][e.X]), output.Text(c.names[1][e.Y]), output.Number(e.Weight))
				}
			}
		}),
	}
	if slices.ContainsFunc(all, func(c *exported) bool { return c.enrichment.Any() }) {
		tables = append(tables, method.EnrichmentTable("community_enrichment", noun, all, func(c *exported) method.Enrichment { return c.enrichment }))
	}
	return tables
}

// sideGroup is a group with the name of its side.
type sideGroup struct {
	side string
	group
}

var groupColumns = output.Columns[sideGroup]{
	{Name: "side", Value: func(g sideGroup) output.Cell { return output.Text(g.side) }},
	{Name: "group", Value: func(g sideGroup) output.Cell { return output.Int(g.Group) }},
	{Name: "size", Value: func(g sideGroup) output.Cell { return output.Int(g.Size) }},
	{Name: "comodularity", Value: func(g sideGroup) output.Cell { return output.Number(g.Comodularity) }},
	{Name: "top_set", Value: func(g sideGroup) output.Cell { return method.TopSet(g.Enrichment) }},
	{Name: "name", Value: func(g sideGroup) output.Cell { return output.Text(g.Name) }},
}

// tables tell of the whole network: every node, group, block and restart. in may be nil.
func (l *report) tables(in *study.Inputs) []output.Table {
	groups := l.groups()
	tables := []output.Table{
		l.result.nodeTable(in),
		groupColumns.Table("network_groups", groups),
		BlockColumns.Table("network_blocks", l.result.Blocks),
		output.TableOf("network_restarts", []string{"restart", "comodularity", "best"}, func(add func(...output.Cell)) {
			for i, q := range l.Restarts {
				add(output.Int(i+1), output.Number(q), output.Number(l.Convergence[i]))
			}
		}),
	}
	if slices.ContainsFunc(groups, func(g sideGroup) bool { return g.Enrichment != nil }) {
		tables = append(tables, output.Flatten("network_enrichment", groups, groupColumns[:2],
			func(g sideGroup) []method.EnrichedSet { return g.Enrichment }, method.EnrichmentColumns))
	}
	return append(tables, l.levelTables()...)
}

// nodeTable is in heatmap order.
func (c *Grouping) nodeTable(in *study.Inputs) output.Table {
	var nodes []method.Member[int]
	annotations := method.AnnotationsOf(c.Features(in))
	for i, side := range c.Sides() {
		for _, node := range side.Order {
			nodes = append(nodes, method.Member[int]{
				Described: method.Described{Annotations: annotations[i], Index: node}, Side: i, Name: c.Names()[i][node], Facts: int(side.Group[node]),
			})
		}
	}
	return method.MemberColumns(output.Columns[int]{{Name: "group", Value: output.Int}}, "", annotations).Table("network_nodes", nodes)
}
