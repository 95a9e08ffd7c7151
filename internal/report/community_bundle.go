package report

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"biview/engine"
	"biview/internal/output"
	"biview/internal/param"
	"biview/internal/pipeline"
	"biview/views"
)

// CommunityItem is a co-community to export, with what found it.
type CommunityItem struct {
	*pipeline.CoCommunity
	Settings param.Settings
	Files    []pipeline.File
	// Inputs is nil when the data are not at hand. The export then lacks annotations and enrichment.
	Inputs *pipeline.Inputs
	// Marked items are drawn however many there are.
	Marked bool
	Note   string
}

// CommunityItems returns the significant blocks of a result. in may be nil.
func CommunityItems(in *pipeline.Inputs, files []pipeline.File, c *pipeline.Communities) []CommunityItem {
	var items []CommunityItem
	for rank, b := range c.Ranked() {
		if b.Significant {
			items = append(items, CommunityItem{CoCommunity: c.CoCommunity(rank+1, b), Settings: c.Settings, Files: files, Inputs: in})
		}
	}
	return items
}

// exportedCommunity is an entry of communities.json, and all that the other files say of it.
type exportedCommunity struct {
	// Key is the id, with the number of its run if that is not the first.
	Key string `json:"cocommunity"`
	Run int    `json:"run"`
	ListedBlock
	X           []string      `json:"x"`
	Y           []string      `json:"y"`
	XEnrichment []EnrichedSet `json:"x_enrichment,omitempty"`
	YEnrichment []EnrichedSet `json:"y_enrichment,omitempty"`
	Note        string        `json:"note,omitempty"`

	item CommunityItem
	// sides are nil when the data are not at hand.
	sides [2]*pipeline.Side
}

// communityFile is communities.json: the --json object, with the co-communities spelt out.
type communityFile struct {
	Format int `json:"format"`
	*CommunityList
	CoCommunities []*exportedCommunity `json:"cocommunities"`
}

// CommunityBundle makes the export of some co-communities, which may have been
// found under different settings. With a list, which may be nil, it also holds
// that whole network's groups and blocks; files and in are the list's inputs.
func CommunityBundle(options param.ExportSettings, list *CommunityList, in *pipeline.Inputs, files []pipeline.File, items []CommunityItem) *output.Bundle {
	bundle := NewBundle(param.CommunitiesCommand.Name, options)
	file := communityFile{Format, list, make([]*exportedCommunity, len(items))}
	if list != nil {
		addRun(bundle, Source{param.CommunitiesCommand, list.result.Settings, files})
		bundle.Figures = list.figures(in)
	}
	run, enrichment := 0, enrichmentCache{}
	for i, item := range items {
		if i == 0 || item.Marked {
			run = addRun(bundle, Source{param.CommunitiesCommand, item.Settings, item.Files})
		}
		c := newExportedCommunity(item, run, enrichment)
		file.CoCommunities[i], bundle.Graphs, bundle.Sets = c, append(bundle.Graphs, c.graph()), append(bundle.Sets, c.sets()...)
		if item.Marked || i < options.Figures {
			bundle.Figures = append(bundle.Figures, output.NamedFigure{Name: "cocommunity-" + c.Key + "-heatmap", Make: c.heatmap})
		}
	}
	bundle.JSON, bundle.Tables = file, communityTables(file.CoCommunities)
	if list != nil {
		bundle.Tables = append(bundle.Tables, list.tables(in)...)
	}
	return bundle
}

// enrichmentCache tests each group once, though many co-communities may share it.
type enrichmentCache map[[3]int][]EnrichedSet

func newExportedCommunity(item CommunityItem, run int, cache enrichmentCache) *exportedCommunity {
	c := &exportedCommunity{
		Key: strconv.Itoa(item.ID), Run: run, ListedBlock: ListedBlock{item.ID, item.Block},
		X: item.XNames, Y: item.YNames, Note: item.Note, item: item,
	}
	if run > 1 {
		c.Key += "_run" + strconv.Itoa(run)
	}
	if in := item.Inputs; in != nil && in.X.Holds(item.X, item.XNames) && in.Y.Holds(item.Y, item.YNames) {
		c.sides = [2]*pipeline.Side{&in.X, &in.Y}
		test := func(side, group int, members []int32) []EnrichedSet {
			key := [3]int{run, side, group}
			if _, tested := cache[key]; !tested {
				cache[key] = enrichedSets(c.sides[side], members)
			}
			return cache[key]
		}
		c.XEnrichment, c.YEnrichment = test(0, c.XGroup, item.X), test(1, c.YGroup, item.Y)
	}
	return c
}

func (c *exportedCommunity) sets() []engine.FeatureSet {
	description := cmp.Or(c.Note, fmt.Sprintf("biview co-community at k %s", c.item.K))
	return []engine.FeatureSet{
		{Name: "cocommunity_" + c.Key + "_x", Description: description, Members: c.X},
		{Name: "cocommunity_" + c.Key + "_y", Description: description, Members: c.Y},
	}
}

func (c *exportedCommunity) caption() output.Caption {
	return labelled(c.item.Inputs, output.Caption{
		Title: fmt.Sprintf("Co-community %d: %s × %s nodes", c.ID, views.Count(len(c.X)), views.Count(len(c.Y))),
		Subtitle: fmt.Sprintf("%s, %.1f times the weight expected; co-modularity %.4f at k = %d×%d; held-out q %s.",
			views.Plural(c.Edges, "edge"), c.Fold, c.Comodularity, c.item.K.X, c.item.K.Y, pipeline.QValue(c.HeldOutQ)),
	})
}

// labelled names the sides of a figure. in may be nil.
func labelled(in *pipeline.Inputs, caption output.Caption) output.Caption {
	if caption.XLabel, caption.YLabel = "X", "Y"; in != nil {
		caption.XLabel, caption.YLabel = in.X.Label, in.Y.Label
	}
	return caption
}

func (c *exportedCommunity) graph() output.Graph {
	return output.Graph{Name: c.Key, Caption: c.caption(), X: c.X, Y: c.Y, Edges: c.item.Edges, WeightName: pipeline.WeightName(c.item.Settings)}
}

func (c *exportedCommunity) heatmap(context.Context) (output.Figure, error) {
	h := views.NewNetworkHeatmap(c.item.Edges, [2][]string{c.X, c.Y}, [2][]int{}, pipeline.WeightName(c.item.Settings))
	return output.Heatmap{Caption: c.caption(), HeatmapData: h.HeatmapData}, nil
}

// figures is the whole matrix, if the network has edges.
func (l *CommunityList) figures(in *pipeline.Inputs) []output.NamedFigure {
	c := l.result
	if len(c.Edges) == 0 {
		return nil
	}
	caption := labelled(in, output.Caption{
		Title:    fmt.Sprintf("%s among %d×%d groups", c.Count(), l.K[0], l.K[1]),
		Subtitle: fmt.Sprintf("%s in co-modularity order, with significant blocks outlined. Global co-modularity %.3f.", views.Plural(l.Edges, "edge"), l.Comodularity),
	})
	return []output.NamedFigure{{Name: "communities-matrix", Make: func(context.Context) (output.Figure, error) {
		h := views.CommunityHeatmap(c.Edges, c.Names(), &c.Result, pipeline.WeightName(c.Settings))
		return output.Heatmap{Caption: caption, HeatmapData: h.HeatmapData}, nil
	}}}
}
