package bimodules

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/figure"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/views"
)

// Figures draws one bimodule, for exports and for the explorer alike. Its Source must have Inputs.
// Nothing is computed before a figure's Make.
type Figures struct {
	method.Source
	Module *Bimodule
	// Key names its files. It is the module's label unless set.
	Key string
}

// All returns the figures that the inputs allow.
func (f Figures) All() []output.NamedFigure {
	all := []output.NamedFigure{f.Network(0), f.Heatmap(SettingsOf(f.Settings).K)}
	if method.OnGenome(f.Inputs) {
		all = append(all, f.Genome())
	}
	if method.OnMap(f.Inputs) {
		all = append(all, f.Map())
	}
	return append(all, f.Samples(f.sampleClasses()))
}

// sampleClasses is the first annotation of the samples that suits as colours, or nil.
func (f Figures) sampleClasses() *engine.Field {
	if samples := f.Inputs.Report.SampleAnnotations; samples != nil {
		return views.FirstClassField(samples.Fields)
	}
	return nil
}

func (f Figures) named(kind string, draw func(context.Context) (figure.Figure, error)) output.NamedFigure {
	if f.Key == "" {
		f.Key = f.Module.Label()
	}
	return output.NamedFigure{Name: f.Module.noun() + "-" + f.Key + "-" + kind, Make: draw}
}

// caption heads a figure that shows what the sentence says.
func (f Figures) caption(sentence string) figure.Caption {
	b, labels := f.Module, f.Labels()
	sizes := fmt.Sprintf("%s × %s features. ", views.Count(len(b.X)), views.Count(len(b.Y)))
	if labels != [2]string{"X", "Y"} {
		sizes = fmt.Sprintf("%s (%s) × %s (%s). ", labels[0], views.Count(len(b.X)), labels[1], views.Count(len(b.Y)))
	}
	caption := f.Caption(b.Title()+": "+f.name().String(), sizes+sentence)
	caption.Transform += " Found at " + levels(f.Settings) + "."
	switch {
	case b.Unstable():
		caption.Transform += fmt.Sprintf(" Unstable: %.0f%% of it comes back when the samples are resampled.", 100*b.PartStability)
	case b.Fragile:
		caption.Transform += " Fragile: it all but vanishes without three of the samples."
	}
	return caption
}

// levels gives the parameters that most decide what is found.
func levels(s param.Settings) string {
	if floor := SettingsOf(s).MinR; floor > 0 {
		return fmt.Sprintf("α = %g and min r = %g", s.Alpha, floor)
	}
	return fmt.Sprintf("α = %g", s.Alpha)
}

// Subgraph is the members and their essential edges.
func (f Figures) Subgraph() method.Subgraph {
	b := f.Module
	g := method.Subgraph{Source: f.Source, WeightName: "r", Hubs: f.hubs()}
	g.Members, g.Names = b.Features()
	g.Edges = b.edgesByPlace(f.Inputs)
	return g
}

// edgesByPlace gives the ends of the essential edges as places among the members.
func (b *Bimodule) edgesByPlace(in *study.Inputs) []engine.Edge {
	edges, x, y := b.Edges(in), 0, 0
	for i, e := range edges {
		for b.X[x] < e.X {
			x, y = x+1, 0
		}
		for b.Y[y] < e.Y {
			y++
		}
		edges[i].X, edges[i].Y = int32(x), int32(y)
	}
	return edges
}

// name has the module's leading members or regions, as they are shown.
func (f Figures) name() ModuleName { return f.Module.nameWith(f.Inputs, method.Enrichment{}) }

// hubs are the members in the title, the heaviest where that gives a region, and the heaviest of each part.
func (f Figures) hubs() [2][]string {
	hubs := f.Module.heaviest(f.Inputs, mostLeaders)
	for side, isPoint := range f.name().Points {
		if isPoint {
			hubs[side] = hubs[side][:1:1]
		}
	}
	for i := range f.Module.Parts {
		for side, own := range f.Module.Parts[i].heaviest(f.Inputs, 1) {
			hubs[side] = append(hubs[side], own...)
		}
	}
	return hubs
}

// Network has the essential edges that reach a threshold.
func (f Figures) Network(threshold float64) output.NamedFigure {
	return f.named("network", func(ctx context.Context) (figure.Figure, error) {
		g := f.Subgraph()
		g.Edges = slices.DeleteFunc(g.Edges, func(e engine.Edge) bool { return math.Abs(e.Weight) < threshold })
		return g.Network(ctx, f.caption(fmt.Sprintf("The pairs with |r| ≥ %.2f.", max(threshold, f.Module.ConnectivityThreshold))))
	})
}

// Heatmap has every correlation, by parts or in k groups.
func (f Figures) Heatmap(k param.K) output.NamedFigure {
	return f.named("heatmap", func(ctx context.Context) (figure.Figure, error) {
		h, err := f.Module.Heatmap(ctx, f.Inputs, k)
		if err != nil {
			return nil, err
		}
		drawn := figure.Heatmap{Caption: f.caption("Correlations, in numbered groups of like pattern."), Hubs: f.Inputs.DisplayNames(f.hubs())}
		drawn.HeatmapData, _, _ = h.Data(f.Inputs.X.DisplayNames(f.Module.XNames), f.Inputs.Y.DisplayNames(f.Module.YNames))
		if h.ByParts {
			drawn.Caption = f.caption("Correlations, with the parts as blocks. The members of no part come last.")
			for i := range f.Module.Parts {
				drawn.GroupNames[0] = append(drawn.GroupNames[0], f.Module.Parts[i].Label())
			}
			drawn.GroupNames[1] = drawn.GroupNames[0]
		}
		return drawn, nil
	})
}

// Genome needs positions on both sides.
func (f Figures) Genome() output.NamedFigure {
	return f.named("genome", func(context.Context) (figure.Figure, error) {
		return f.Subgraph().Genome(f.caption(fmt.Sprintf("The pairs with |r| ≥ %.2f, on the genome.", f.Module.ConnectivityThreshold))), nil
	})
}

// Map needs places on either side.
func (f Figures) Map() output.NamedFigure {
	return f.named("map", func(context.Context) (figure.Figure, error) {
		b, g := f.Module, f.Subgraph()
		means := [2][]float64{make([]float64, len(b.X)), make([]float64, len(b.Y))}
		for i, r := range f.Inputs.Data.Correlations(b.X, b.Y) {
			means[0][i/len(b.Y)] += r / float64(len(b.Y))
			means[1][i%len(b.Y)] += r / float64(len(b.X))
		}
		scale := views.CorrelationScale("mean r", slices.Concat(means[0], means[1]))
		return g.Map(f.caption("Where the members are, and each one's mean correlation with the other side."), means, scale), nil
	})
}

// Samples plots the two summary scores, with classes from a field that may be nil.
func (f Figures) Samples(by *engine.Field) output.NamedFigure {
	return f.named("samples", func(context.Context) (figure.Figure, error) {
		x, y := f.Module.Scores(f.Inputs)
		caption := f.caption("Each sample's summary scores: r = " + views.Fixed(stat.Correlation(x, y, nil), 2) + ", which flatters, as the scores are fitted to each other.")
		caption.XLabel, caption.YLabel = caption.XLabel+" score (sd)", caption.YLabel+" score (sd)"
		return figure.Scatter{Caption: caption, X: x, Y: y, By: by}, nil
	})
}

// Enrichment has a bar for each of the most enriched sets.
func (f Figures) Enrichment() output.NamedFigure {
	return f.named("enrichment", func(context.Context) (figure.Figure, error) {
		return f.Module.enrichedSets(f.Inputs).Bars(f.caption("")), nil
	})
}

// PairFigure plots the samples on a feature of X and one of Y, with classes from a field that may be nil.
func PairFigure(source method.Source, x, y int32, by *engine.Field) output.NamedFigure {
	return output.NamedFigure{Name: "pair", Make: func(context.Context) (figure.Figure, error) {
		in := source.Inputs
		xs, ys := Standardised(in.Data.X, x), Standardised(in.Data.Y, y)
		names := [2]string{naming.LastRank(in.X.DisplayName(in.X.Names[x])), naming.LastRank(in.Y.DisplayName(in.Y.Names[y]))}
		caption := source.Caption(names[1]+" against "+names[0], "r = "+views.Fixed(stat.Correlation(xs, ys, nil), 2)+".")
		caption.XLabel, caption.YLabel = names[0]+" (sd)", names[1]+" (sd)"
		return figure.Scatter{Caption: caption, X: xs, Y: ys, By: by, Fit: true}, nil
	}}
}

// Standardised takes a feature from unit length to unit variance.
func Standardised(view engine.View, feature int32) []float64 {
	values := slices.Clone(view.Feature(int(feature)))
	floats.Scale(math.Sqrt(float64(len(values)-1)), values)
	return values
}
