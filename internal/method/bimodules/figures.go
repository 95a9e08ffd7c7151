package bimodules

import (
	"context"
	"fmt"

	"biview/internal/output"
	"biview/views"
)

// caption heads a figure that shows what the sentence says.
func (b *exported) caption(sentence string) output.Caption {
	in, s := b.Inputs, b.Settings
	found := fmt.Sprintf("Found at α = %g", s.Alpha)
	if SettingsOf(s).MinR > 0 {
		found += fmt.Sprintf(" and min r = %g", SettingsOf(s).MinR)
	}
	samples := "samples"
	if in.Simulated {
		samples = "simulated samples"
	}
	return output.Caption{
		Title:    fmt.Sprintf("Bimodule %d: %s × %s features", b.ID, views.Count(len(b.X)), views.Count(len(b.Y))),
		Subtitle: fmt.Sprintf("%s %s in %s %s.", sentence, found, views.Count(len(in.Data.Samples)), samples),
		XLabel:   in.X.Label, YLabel: in.Y.Label,
	}
}

func (b *exported) graph() output.Graph {
	caption := b.caption(fmt.Sprintf("Essential edges, with |r| ≥ %.2f.", b.ConnectivityThreshold))
	return output.Graph{Name: b.Key, Caption: caption, X: b.XNames, Y: b.YNames, Edges: b.edges, WeightName: "r"}
}

func (b *exported) figures() []output.NamedFigure {
	return []output.NamedFigure{
		{Name: "bimodule-" + b.Key + "-heatmap", Make: b.heatmap},
		{Name: "bimodule-" + b.Key + "-network", Make: func(context.Context) (output.Figure, error) { return b.graph(), nil }},
	}
}

func (b *exported) heatmap(ctx context.Context) (output.Figure, error) {
	h, err := b.Heatmap(ctx, b.Inputs, SettingsOf(b.Settings).K)
	if err != nil {
		return nil, err
	}
	data, _, _ := views.CorrelationHeatmap(h.R, h.X, h.Y, b.XNames, b.YNames)
	return output.Heatmap{Caption: b.caption("Correlations, grouped and ordered by co-modularity."), HeatmapData: data}, nil
}
