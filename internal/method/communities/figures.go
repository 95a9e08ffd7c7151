package communities

import (
	"context"
	"fmt"

	"biview/internal/output"
	"biview/internal/study"
	"biview/views"
)

func (c *exported) caption() output.Caption {
	return labelled(c.Inputs, output.Caption{
		Title: fmt.Sprintf("Co-community %d: %s × %s nodes", c.id, views.Count(len(c.names[0])), views.Count(len(c.names[1]))),
		Subtitle: fmt.Sprintf("%s, %.1f times the weight expected; co-modularity %.4f at k = %d×%d; held-out q %s.",
			views.Plural(c.Edges, "edge"), c.Fold, c.Comodularity, c.Module.K.X, c.Module.K.Y, QValue(c.HeldOutQ)),
	})
}

// labelled names the sides of a figure. in may be nil.
func labelled(in *study.Inputs, caption output.Caption) output.Caption {
	if caption.XLabel, caption.YLabel = "X", "Y"; in != nil {
		caption.XLabel, caption.YLabel = in.X.Label, in.Y.Label
	}
	return caption
}

func (c *exported) graph() output.Graph {
	return output.Graph{Name: c.Key, Caption: c.caption(), X: c.names[0], Y: c.names[1], Edges: c.Module.Edges, WeightName: WeightName(c.Settings)}
}

func (c *exported) heatmap(context.Context) (output.Figure, error) {
	h := views.NewNetworkHeatmap(c.Module.Edges, c.names, [2][]int{}, WeightName(c.Settings))
	return output.Heatmap{Caption: c.caption(), HeatmapData: h.HeatmapData}, nil
}

// figures is the whole matrix, if the network has edges.
func (l *report) figures(in *study.Inputs) []output.NamedFigure {
	c := l.result
	if len(c.Edges) == 0 {
		return nil
	}
	caption := labelled(in, output.Caption{
		Title:    fmt.Sprintf("%s among %d×%d groups", c.Count(), l.K[0], l.K[1]),
		Subtitle: fmt.Sprintf("%s in co-modularity order, with significant blocks outlined. Global co-modularity %.3f.", views.Plural(l.Edges, "edge"), l.Comodularity),
	})
	return []output.NamedFigure{{Name: "communities-matrix", Make: func(context.Context) (output.Figure, error) {
		h := views.CommunityHeatmap(c.Edges, c.Names(), &c.Result, WeightName(c.Settings))
		return output.Heatmap{Caption: caption, HeatmapData: h.HeatmapData}, nil
	}}}
}
