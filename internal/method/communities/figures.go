package communities

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/figure"
	"biview/views"
)

// Figures draws one co-community, for exports and for the explorer alike.
// Its Source has Inputs only if the co-community belongs to them.
type Figures struct {
	method.Source
	Module *CoCommunity
	// Key names its files. It is the module's label unless set.
	Key string
}

// All returns the figures that the inputs allow.
func (f Figures) All() []output.NamedFigure {
	all := []output.NamedFigure{f.Network(), f.heatmap()}
	if method.OnGenome(f.Inputs) {
		all = append(all, f.named("genome", func(context.Context) (figure.Figure, error) {
			g := f.subgraph()
			return g.Genome(f.caption(g)), nil
		}))
	}
	if method.OnMap(f.Inputs) {
		all = append(all, f.named("map", func(context.Context) (figure.Figure, error) {
			g := f.subgraph()
			caption := f.caption(g)
			caption.Subtitle += " Each member's edges are averaged over the whole other side."
			return g.Map(caption, g.MeanWeights(), views.Scale{Name: "mean " + g.WeightName, Unsigned: f.Module.Block.Negative == 0}), nil
		}))
	}
	return all
}

func (f Figures) named(kind string, draw func(context.Context) (figure.Figure, error)) output.NamedFigure {
	if f.Key == "" {
		f.Key = f.Module.Label()
	}
	return output.NamedFigure{Name: noun + "-" + f.Key + "-" + kind, Make: draw}
}

// captionOf also says how the network was made.
func captionOf(source method.Source, title, subtitle string) figure.Caption {
	caption := source.Caption(title, subtitle)
	if source.Settings.Input.Network == "" {
		caption.Transform += fmt.Sprintf(" Edges are the correlations significant at α = %g.", source.Settings.Alpha)
	} else if SettingsOf(source.Settings).Unweighted {
		caption.Transform = "Every edge counts as 1."
	}
	return caption
}

func (f Figures) caption(g method.Subgraph) figure.Caption {
	c, b := f.Module, f.Module.Block
	return captionOf(f.Source, c.Title()+": "+nameByHubs(g),
		fmt.Sprintf("%s × %s nodes and %s, %.1f times the weight expected; co-modularity %.4f at k = %d×%d; held-out q %s.",
			views.Count(len(c.X)), views.Count(len(c.Y)), views.Plural(b.Edges, "edge"), b.Fold, b.Comodularity, c.K.X, c.K.Y, QValue(b.HeldOutQ)))
}

// namingHubs is how many members of each side name a co-community.
const namingHubs = 3

func nameByHubs(g method.Subgraph) string {
	hubs := g.Inputs.DisplayNames(g.Hubs)
	return strings.Join(naming.LastRanks(hubs[0]), ", ") + " × " + strings.Join(naming.LastRanks(hubs[1]), ", ")
}

func (f Figures) subgraph() method.Subgraph {
	g := method.Subgraph{Source: f.Source, Edges: f.Module.Edges, WeightName: WeightName(f.Settings)}
	g.Members, g.Names = f.Module.Features()
	g.Hubs = g.Heaviest(namingHubs)
	return g
}

// Network has the co-community's edges.
func (f Figures) Network() output.NamedFigure {
	return f.named("network", func(ctx context.Context) (figure.Figure, error) {
		g := f.subgraph()
		return g.Network(ctx, f.caption(g))
	})
}

func (f Figures) heatmap() output.NamedFigure {
	return f.named("heatmap", func(context.Context) (figure.Figure, error) {
		g := f.subgraph()
		h := views.NewNetworkHeatmap(g.Edges, g.Inputs.DisplayNames(g.Names), [2][]int{}, g.WeightName)
		return figure.Heatmap{Caption: f.caption(g), HeatmapData: h.HeatmapData, OfEdges: true, Hubs: g.Inputs.DisplayNames(g.Hubs)}, nil
	})
}

// Enrichment has a bar for each of the most enriched sets.
func (f Figures) Enrichment() output.NamedFigure {
	return f.named("enrichment", func(context.Context) (figure.Figure, error) {
		sides := f.Inputs.Sides()
		return method.Enrichment{method.EnrichedSets(sides[0], f.Module.X), method.EnrichedSets(sides[1], f.Module.Y)}.Bars(f.caption(f.subgraph())), nil
	})
}

// Figures is the whole matrix at each level, from coarse to fine, if the network has edges.
func (c *Grouping) Figures(source method.Source) (figures []output.NamedFigure) {
	if len(c.Edges) == 0 {
		return nil
	}
	for _, level := range c.Levels() {
		figures = append(figures, level.Matrix(source, true))
	}
	return figures
}

// Matrix has every edge, in groups or else by name.
func (c *Grouping) Matrix(source method.Source, grouped bool) output.NamedFigure {
	source.Settings.Alpha = c.Settings.Alpha
	edges, weight := views.Plural(len(c.Edges), "edge"), WeightName(c.Settings)
	if !grouped {
		return output.NamedFigure{Name: "communities-unordered", Make: func(context.Context) (figure.Figure, error) {
			h := views.UnorderedHeatmap(c.Edges, source.Inputs.DisplayNames(c.Names()), &c.Result, weight)
			return figure.Heatmap{Caption: captionOf(source, "The network, unordered", edges+", with the nodes in order of name."), HeatmapData: h.HeatmapData, OfEdges: true}, nil
		}}
	}
	name := "communities-matrix"
	if c.level == 1 {
		name = "communities-overview"
	} else if c.level > 1 {
		name = fmt.Sprint("communities-level", c.level)
	}
	return output.NamedFigure{Name: name, Make: func(context.Context) (figure.Figure, error) {
		caption := captionOf(source, fmt.Sprintf("%s among %d×%d groups", c.Count(), c.K().X, c.K().Y),
			fmt.Sprintf("%s in co-modularity order, with significant blocks outlined. Global co-modularity %.3f.", edges, c.Comodularity))
		h := figure.Heatmap{Caption: caption, HeatmapData: views.CommunityHeatmap(c.Edges, source.Inputs.DisplayNames(c.Names()), &c.Result, weight).HeatmapData, OfEdges: true}
		if c.isReadable() {
			h.GroupNames = c.GroupNames(source.Inputs)
		}
		return h, nil
	}}
}

// RestartsPlot is the co-modularity of each restart, the best so far, and that after moving nodes (the paper's figure 2).
func (c *Grouping) RestartsPlot() views.Plot {
	restarts := make([]float64, len(c.Restarts))
	for i := range restarts {
		restarts[i] = float64(i + 1)
	}
	last := float64(max(2, SettingsOf(c.Settings).Restarts))
	return views.Plot{
		X: views.Axis{Min: 1, Max: last, Whole: true},
		Series: []views.Series{
			{Name: "each", X: restarts, Y: c.Restarts, Style: views.Muted},
			{Name: "best", X: restarts, Y: c.Convergence(), Style: views.Accent, Joined: true},
			{Name: "moved", X: []float64{1, last}, Y: slices.Repeat([]float64{c.Comodularity}, 2), Style: views.Positive, Joined: true},
		},
	}
}

// RestartsFigure is [Grouping.RestartsPlot] for paper.
func (c *Grouping) RestartsFigure(source method.Source) output.NamedFigure {
	caption := captionOf(source, "Restarts of k-means", "The co-modularity of each restart, of the best so far, and of the groups after single nodes were moved.")
	caption.XLabel, caption.YLabel = "restart", "global co-modularity"
	return output.Ready("communities-restarts", figure.Curves{Caption: caption, Plot: c.RestartsPlot()})
}
