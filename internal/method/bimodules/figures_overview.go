package bimodules

import (
	"context"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/figure"
	"biview/internal/study"
	"biview/views"
)

// hotspots lays all the exported bimodules and parts on the genome, if there are several from inputs with positions.
func hotspots(source method.Source, all []*exported) []output.NamedFigure {
	in := source.Inputs
	all = slices.DeleteFunc(slices.Clone(all), func(b *exported) bool { return b.Inputs != in })
	if !method.OnGenome(in) || len(all) < 2 {
		return nil
	}
	locus := func(side *study.Side, feature int32) views.Locus {
		return views.Locus{Chromosome: side.Positions[feature].Chromosome, Position: side.Positions[feature].Start}
	}
	return []output.NamedFigure{{Name: "bimodules-genome", Make: func(context.Context) (figure.Figure, error) {
		f := figure.Hotspots{Lengths: method.ChromosomeLengths(in), Caption: source.Caption("Bimodules on the genome",
			"Each member on the vertical axis is set against its strongest partner. Local effects lie on the diagonal; a locus that acts at a distance makes a column.")}
		for _, b := range all {
			strongest, module := make([]engine.Edge, len(b.Y)), figure.LocusPairs{}
			// A bimodule with parts keeps only the members that they leave.
			if len(b.Parts) == 0 {
				module.Name = b.Key + ": " + naming.LastRank(b.figures().name().Leaders[1][0])
			}
			for _, e := range b.edges {
				if math.Abs(e.Weight) > math.Abs(strongest[e.Y].Weight) {
					strongest[e.Y] = e
				}
			}
			for _, e := range strongest {
				module.Pairs = append(module.Pairs, [2]views.Locus{locus(&in.X, b.X[e.X]), locus(&in.Y, b.Y[e.Y])})
			}
			f.Modules = append(f.Modules, module)
		}
		return f, nil
	}}}
}

// Plot is edge error against α, with the limit and the recommendation.
func (t *Tuning) Plot() views.Plot {
	curve, limit := views.Series{Joined: true, Marker: '●', Style: views.Accent}, TuneSettingsOf(t.Settings).MaxEdgeError
	for _, point := range t.Points {
		curve.X, curve.Y = append(curve.X, point.Alpha), append(curve.Y, point.Mean)
		curve.Low, curve.High = append(curve.Low, max(0, point.Mean-point.Spread)), append(curve.High, point.Mean+point.Spread)
	}
	plot := views.Plot{
		X:      views.Axis{Label: "α", Log: true},
		Y:      views.Axis{Label: "edge error, mean ± sd", Max: 1.1 * max(limit, slices.Max(curve.High))},
		Series: []views.Series{curve},
		Rules:  []views.Rule{{At: limit, Label: "limit ", Style: views.Warning}},
	}
	if t.Recommended > 0 {
		plot.Rules = append(plot.Rules, views.Rule{At: t.Recommended, Vertical: true, Label: "recommended", Style: views.Good})
	}
	return plot
}

// Figures implements [method.Illustrated].
func (t *Tuning) Figures(source method.Source) []output.NamedFigure {
	caption, plot := source.Caption("Edge error against α", "The share of essential edges that are false, when half of each view's features are shuffled."), t.Plot()
	caption.XLabel, caption.YLabel = "α", "edge error"
	plot.Series[0].Name = "mean ± sd of " + views.Plural(TuneSettingsOf(t.Settings).Runs, "half-permutation")
	return []output.NamedFigure{output.Ready("tuning", figure.Curves{Caption: caption, Plot: plot})}
}
