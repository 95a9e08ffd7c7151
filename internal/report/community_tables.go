package report

import (
	"slices"

	"biview/engine/cocommunity"
	"biview/internal/output"
	"biview/internal/pipeline"
)

var blockColumns = []string{"x_group", "y_group", "edges", "negative_edges", "fold", "comodularity", "z", "paper_q", "held_out_q", "significant"}

func blockCells(b cocommunity.Block) []output.Cell {
	return []output.Cell{
		output.Int(b.XGroup), output.Int(b.YGroup), output.Int(b.Edges), output.Int(b.Negative), output.Number(b.Fold), output.Number(b.Comodularity),
		output.Number(b.Z), output.Number(b.PaperQ), output.Number(b.HeldOutQ), output.Bool(b.Significant),
	}
}

// communityTables tell of the exported co-communities. Their names differ from
// those of bimodules, so that both exports can share a folder.
func communityTables(all []*exportedCommunity) []output.Table {
	columns := slices.Concat([]string{"cocommunity", "x_size", "y_size"}, blockColumns, []string{"x_top_set", "y_top_set", "run", "k", "note"})
	tables := []output.Table{
		listedTable("communities", columns, func(add func(...output.Cell)) {
			for _, c := range all {
				add(slices.Concat([]output.Cell{output.Annotation(c.Key), output.Int(len(c.X)), output.Int(len(c.Y))}, blockCells(c.Block), []output.Cell{
					topSetCell(c.XEnrichment), topSetCell(c.YEnrichment), output.Int(c.Run), output.Text(c.item.K.String()), output.Text(c.Note),
				})...)
			}
		}),
		communityMemberTable(all),
		listedTable("community_edges", []string{"cocommunity", "x", "y", "weight"}, func(add func(...output.Cell)) {
			for _, c := range all {
				key := output.Annotation(c.Key)
				for _, e := range c.item.Edges {
					add(key, output.Text(c.X[e.X]), output.Text(c.Y[e.Y]), output.Number(e.Weight))
				}
			}
		}),
	}
	if !slices.ContainsFunc(all, func(c *exportedCommunity) bool { return c.XEnrichment != nil || c.YEnrichment != nil }) {
		return tables
	}
	return append(tables, listedTable("community_enrichment", slices.Concat([]string{"cocommunity", "side"}, enrichmentColumns), func(add func(...output.Cell)) {
		for _, c := range all {
			for side, sets := range [2][]EnrichedSet{c.XEnrichment, c.YEnrichment} {
				for _, set := range sets {
					add(append([]output.Cell{output.Annotation(c.Key), output.Text(sideNames[side])}, set.cells()...)...)
				}
			}
		}
	}))
}

func communityMemberTable(all []*exportedCommunity) output.Table {
	var annotations featureColumns
	for _, c := range all {
		annotations.add(c.sides[0])
		annotations.add(c.sides[1])
	}
	return listedTable("community_members", annotations.after("cocommunity", "side", "feature", "edges"), func(add func(...output.Cell)) {
		for _, c := range all {
			degrees, nodes := c.item.Degrees(), [2][]int32{c.item.X, c.item.Y}
			for side, names := range [2][]string{c.X, c.Y} {
				for i, name := range names {
					row := []output.Cell{output.Annotation(c.Key), output.Text(sideNames[side]), output.Text(name), output.Int(degrees[side][i])}
					add(annotations.appendCells(row, c.sides[side], nodes[side][i])...)
				}
			}
		}
	})
}

// tables tell of the whole network: every node, group, block and restart. in may be nil.
func (l *CommunityList) tables(in *pipeline.Inputs) []output.Table {
	groups := [2][]ListedGroup{l.XGroups, l.YGroups}
	eachGroup := func(visit func(start []output.Cell, g ListedGroup)) {
		for side := range groups {
			for _, g := range groups[side] {
				visit([]output.Cell{output.Text(sideNames[side]), output.Int(g.Group)}, g)
			}
		}
	}
	tables := []output.Table{
		l.nodeTable(in),
		listedTable("network_groups", []string{"side", "group", "size", "comodularity", "top_set"}, func(add func(...output.Cell)) {
			eachGroup(func(start []output.Cell, g ListedGroup) {
				add(append(start, output.Int(g.Size), output.Number(g.Comodularity), topSetCell(g.Enrichment))...)
			})
		}),
		listedTable("network_blocks", blockColumns, func(add func(...output.Cell)) {
			for _, b := range l.Blocks {
				add(blockCells(b.Block)...)
			}
		}),
		listedTable("network_restarts", []string{"restart", "comodularity", "best"}, func(add func(...output.Cell)) {
			for i, q := range l.Restarts {
				add(output.Int(i+1), output.Number(q), output.Number(l.Convergence[i]))
			}
		}),
	}
	if !slices.ContainsFunc(slices.Concat(groups[:]...), func(g ListedGroup) bool { return g.Enrichment != nil }) {
		return tables
	}
	return append(tables, listedTable("network_enrichment", slices.Concat([]string{"side", "group"}, enrichmentColumns), func(add func(...output.Cell)) {
		eachGroup(func(start []output.Cell, g ListedGroup) {
			for _, set := range g.Enrichment {
				add(slices.Concat(start, set.cells())...)
			}
		})
	}))
}

// nodeTable is in heatmap order.
func (l *CommunityList) nodeTable(in *pipeline.Inputs) output.Table {
	var annotations featureColumns
	features := in.SidesOf(l.result)
	annotations.add(features[0])
	annotations.add(features[1])
	return listedTable("network_nodes", annotations.after("side", "feature", "group"), func(add func(...output.Cell)) {
		for i, side := range l.result.Sides() {
			for _, node := range side.Order {
				row := []output.Cell{output.Text(sideNames[i]), output.Text(l.result.Names()[i][node]), output.Int(int(side.Group[node]))}
				add(annotations.appendCells(row, features[i], node)...)
			}
		}
	})
}
