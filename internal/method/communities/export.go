package communities

import (
	"context"
	"fmt"

	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/figure"
)

// noun is what exports call an item.
const noun = "cocommunity"

// exported is a co-community with all that an export says of it.
type exported struct {
	method.Item[*CoCommunity]
	described
	scored method.Scored
}

// exportFile is communities.json: the --json object, with the co-communities spelt out.
type exportFile struct {
	Format int `json:"format"`
	*report
	CoCommunities output.Records[*exported] `json:"cocommunities"`
}

// export holds the whole network's groups and blocks too, if all the co-communities are from it.
func export(ctx context.Context, e *method.Export) error {
	var whole *report
	bundle := e.Bundle
	if e.Covers(Same) {
		whole = e.Result.(*Grouping).report(e.Inputs)
		e.AddRun(e.Source)
		bundle.Figures = whole.result.Figures(e.Source)
	}
	var all []*exported
	enrichment := enrichmentCache{}
	items := method.Items(e, func() []*CoCommunity { return whole.result.coCommunities() })
	scored, err := method.ScoreItems(ctx, e, items, (*CoCommunity).Title)
	if err != nil {
		return err
	}
	for i, item := range items {
		c := &exported{item, described{ranked: ranked{item.Module.ID, item.Module.Block, scored[i].Row}, enrichment: enrichment.of(item)}, scored[i]}
		_, c.names = item.Module.Features()
		all, bundle.Graphs = append(all, c), append(bundle.Graphs, figure.Graph{Name: c.Key, X: c.names[0], Y: c.names[1], Edges: c.Module.Edges})
		if bundle.Sets = append(bundle.Sets, c.Sets(noun, fmt.Sprintf("biview co-community at k %s", c.Module.K))...); c.Drawn {
			bundle.Figures = append(bundle.Figures, c.figures().All()...)
		}
	}
	bundle.JSON, bundle.Tables = exportFile{output.JSONFormat, whole, summaryColumns.Leading(noun, "run").Records(all)}, tables(all)
	e.Page = func(context.Context) (method.Page, error) { return page(e, whole, all), nil }
	if whole != nil {
		bundle.Tables = append(bundle.Tables, whole.tables(e.Inputs)...)
	}
	listed := make([]method.Module, len(items))
	for i, item := range items {
		listed[i] = item.Module
	}
	e.AddNotes(Same, listed...)
	e.AddTraits("community_", noun, scored)
	return nil
}

func (c *exported) figures() Figures { return Figures{*c.Source, c.Module, c.Key} }

// coCommunities returns the significant blocks.
func (c *Grouping) coCommunities() (found []*CoCommunity) {
	for rank, b := range c.Ranked() {
		if b.Significant {
			found = append(found, c.CoCommunity(rank+1, b))
		}
	}
	return found
}

// enrichmentCache tests each group once, by run, level, side and number, though many co-communities may share it.
type enrichmentCache map[[4]int][]method.EnrichedSet

func (cache enrichmentCache) of(item method.Item[*CoCommunity]) (e method.Enrichment) {
	members, _ := item.Module.Features()
	for side, group := range []int{item.Module.Block.XGroup, item.Module.Block.YGroup} {
		key := [4]int{item.Run, item.Module.Level, side, group}
		if _, tested := cache[key]; !tested {
			cache[key] = method.EnrichedSets(item.Inputs.Sides()[side], members[side])
		}
		e[side] = cache[key]
	}
	return e
}
