package communities

import (
	"context"
	"fmt"
	"slices"

	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/htmlreport"
	"biview/internal/study"
	"biview/views"
)

const reference = "T. E. Bartlett. Co-modularity and detection of co-communities."

// page is the HTML report of some co-communities. whole is nil unless they are all from it.
func page(e *method.Export, whole *report, all []*exported) method.Page {
	source := e.Leading()
	p := method.Page{Heading: "Co-communities", Methods: methods(source), Reference: reference}
	if len(e.Marked) > 0 {
		p.Summary = []string{fmt.Sprintf("This report holds the co-communities that were chosen: %d.", len(all))}
	}
	if whole != nil {
		c := whole.result
		p.Summary = append(p.Summary, fmt.Sprintf("The search found %s among %d × %d groups, in a network of %s × %s nodes and %s. %s",
			c.Count(), whole.K[0], whole.K[1], views.Count(len(c.XNames)), views.Count(len(c.YNames)), views.Plural(whole.Edges, "edge"), c.Emptiness()))
		for i, sentence := range slices.Concat(c.Warnings, c.Notices) {
			p.Advice = append(p.Advice, study.Advice{Warning: i < len(c.Warnings), Text: sentence})
		}
		if len(c.Coarser) > 0 {
			overview := c.Overview()
			p.Summary = slices.Insert(p.Summary, 0, fmt.Sprintf("In overview, the network has %s among %d × %d groups.", overview.Count(), overview.K().X, overview.K().Y))
		}
		p.Opening = append(whole.levelSections(source), htmlreport.Section{Title: "Chance", Blocks: c.chanceBlocks()})
	}
	p.Summary = append(p.Summary, "Each side is divided into groups. A co-community is a group of each side with more edges between them than their nodes' degrees explain.")
	p.List = method.PageList(output.Through(columns, func(c *exported) described { return c.described }), all)
	for i, c := range all {
		p.List.Rows[i][0] = c.Key
		p.Modules = append(p.Modules, c.PageModule("Co-community", nameByHubs(c.figures().subgraph()), len(e.Marked) > 0, func(context.Context) ([]htmlreport.Block, error) {
			return append([]htmlreport.Block{method.PageFacts(p.List, i)}, c.blocks()...), nil
		}))
	}
	return p
}

// levelSections start at the overview. The co-communities of the finest level are the report's own list.
func (l *report) levelSections(source method.Source) (sections []htmlreport.Section) {
	for i, drawn := range l.result.Figures(source) {
		level := l.levels[i]
		section := htmlreport.Section{Title: "Overview", Blocks: method.FigureBlocks(drawn)}
		if i > 0 {
			section.Title = fmt.Sprintf("Level %d of %d", i+1, len(l.levels))
		}
		if rows := level.namedBlocks(); level != l.level && rows != nil {
			list := method.PageList(namedBlockColumns, rows)
			for r, row := range rows {
				// Each level counts from 1, and plain numbers are those of the finest.
				list.Rows[r][0] = (&CoCommunity{ID: row.id, Level: i + 1}).Label()
			}
			section.Blocks = append(section.Blocks, list)
		}
		sections = append(sections, section)
	}
	return sections
}

// namedBlock is a co-community with its two groups.
type namedBlock struct {
	ranked
	x, y group
}

var namedBlockColumns = slices.Concat(
	output.Through(rankedColumns[:1], func(b namedBlock) ranked { return b.ranked }),
	output.Columns[namedBlock]{
		{Title: "X group", Text: func(b namedBlock) string { return b.x.Name }},
		{Title: "Y group", Text: func(b namedBlock) string { return b.y.Name }},
		{Title: "X", Value: func(b namedBlock) output.Cell { return output.Int(b.x.Size) }},
		{Title: "Y", Value: func(b namedBlock) output.Cell { return output.Int(b.y.Size) }},
	},
	output.Through(BlockColumns, func(b namedBlock) block { return b.block }))

func (l *level) namedBlocks() (rows []namedBlock) {
	for rank, b := range l.result.Ranked() {
		if b.Significant {
			rows = append(rows, namedBlock{ranked{id: rank + 1, block: b}, l.XGroups[b.XGroup-1], l.YGroups[b.YGroup-1]})
		}
	}
	return rows
}

func (c *Grouping) chanceBlocks() []htmlreport.Block {
	significant, paper := c.Significant()
	return []htmlreport.Block{htmlreport.Paragraph(fmt.Sprintf("Groups can be fitted to noise, so each block was also tested on edges that the grouping had not seen: "+
		"half of them made the groups, and the other half tested the blocks. Of %s, %s pass the paper's test, and %s pass both, "+
		"at a false discovery rate of 0.05. Neither test knows that the edges of near-identical features are not independent.",
		views.Plural(len(c.Blocks), "block"), views.Count(paper), views.Count(significant)))}
}

func (c *exported) blocks() []htmlreport.Block {
	blocks, labels := method.FigureBlocks(c.figures().All()...), c.Labels()
	members, _ := method.TableNamed(tables([]*exported{c}), "community_members")
	return slices.Concat(blocks, c.scored.Blocks(), method.MemberBlocks(members, noun, labels, "edges"), []htmlreport.Block{method.EnrichmentBlock(c.enrichment, labels)})
}

func methods(source method.Source) string {
	s, text := SettingsOf(source.Settings), ""
	if source.Settings.Input.Network == "" {
		text = fmt.Sprintf("The network joins the pairs of features whose correlation is significant by the procedure of Benjamini and Hochberg at α = %g.%s ", source.Settings.Alpha, source.PValueMethods())
	} else if s.Unweighted {
		text = "Every edge counted as 1. "
	}
	text += fmt.Sprintf("Both sides were grouped by spectral co-clustering (Bartlett) with k set to %s, keeping the best of %s of k-means by co-modularity", s.K, views.Plural(s.Restarts, "restart"))
	if !s.SkipMoves {
		text += " and then moving single nodes between groups"
	}
	text += ". Where that gave more than 12 groups a side, coarser levels were fitted in the same way, from an overview at the largest gap among the leading singular values"
	return text + ". A block is reported as a co-community if it is denser than its nodes' degrees predict, at a false discovery rate of 0.05, " +
		"both by the paper's test and on held-out edges." + source.EnrichmentMethods()
}
