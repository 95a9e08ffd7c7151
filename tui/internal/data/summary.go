package data

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/study"
	"biview/views"
)

// summary describes one side of the input, whatever its kind.
type summary struct {
	title  string
	facts  []fact
	charts []chart
	advice string
}

type fact struct{ label, text string }

type chart struct {
	caption string
	views.Histogram
}

func summarise(in *study.Inputs, r *engine.Report) [2]summary {
	switch {
	case in == nil && r == nil:
		return [2]summary{}
	case in == nil || in.Data == nil && r != nil:
		return [2]summary{ofReport(r.X), ofReport(r.Y)}
	case in.Data != nil:
		return [2]summary{ofView(&in.X, r.X, in.Data.X), ofView(&in.Y, r.Y, in.Data.Y)}
	case in.Network != nil:
		degrees := [2][]float64{make([]float64, len(in.Network.X)), make([]float64, len(in.Network.Y))}
		for _, e := range in.Network.Edges {
			degrees[0][e.X]++
			degrees[1][e.Y]++
		}
		return [2]summary{ofNodes(&in.X, degrees[0]), ofNodes(&in.Y, degrees[1])}
	}
	return [2]summary{ofWay(&in.X, in.Table, 0), ofWay(&in.Y, in.Table, 1)}
}

func ofView(side *study.Side, r engine.ViewReport, view engine.View) summary {
	s := ofReport(r)
	s.facts, s.charts = withFields(s.facts, side), append(s.charts, chart{"as analysed", histogram(standardScores(view))})
	return s
}

func ofReport(r engine.ViewReport) summary {
	d := r.Distribution
	features := views.Count(r.Features) + " read, all kept"
	if r.KeptFeatures < r.Features {
		features = fmt.Sprintf("%s read, %s kept", views.Count(r.Features), views.Count(r.KeptFeatures))
	}
	samples := fmt.Sprintf("%s, in %s", views.Count(r.Samples), r.SamplesIn)
	if n := len(r.UnmatchedSamples); n > 0 {
		samples += fmt.Sprintf("; %s unmatched", views.Count(n))
	}
	missing := "none"
	if d.Missing > 0 {
		missing = fmt.Sprintf("%s; %s filled", percent(d.Missing), views.Count(r.FilledValues))
	}
	facts := []fact{
		{"features", features}, {"samples", samples}, {"missing", missing},
		{"values", fmt.Sprintf("%s to %s, median %s", views.Number(d.Min), views.Number(d.Max), views.Number(d.Median))},
		{"shape", fmt.Sprintf("%s zeros, %s skewed", percent(d.Zeros), percent(d.Skewed))},
	}
	asRead := chart{"as read", views.Histogram{Counts: d.Histogram, Min: d.Min, Max: d.Max, Style: views.Muted}}
	return summary{title: filepath.Base(r.Source), advice: r.Advice, facts: facts, charts: []chart{asRead}}
}

// standardScores returns the prepared values of some evenly spaced features.
func standardScores(view engine.View) []float64 {
	const enough = 50_000
	scores := make([]float64, 0, enough)
	for i := 0; i < len(view.Features); {
		values := view.Feature(i)
		i += 1 + len(view.Features)*len(values)/enough
		for _, v := range values {
			scores = append(scores, v*math.Sqrt(float64(len(values)-1)))
		}
	}
	return scores
}

func ofNodes(side *study.Side, degrees []float64) summary {
	edges, isolated := 0, 0
	for _, degree := range degrees {
		if edges += int(degree); degree == 0 {
			isolated++
		}
	}
	facts := []fact{
		{"nodes", fmt.Sprintf("%s, %s with no edge", views.Count(len(degrees)), views.Count(isolated))},
		{"edges", fmt.Sprintf("%s, %s for each node", views.Count(edges), views.Number(float64(edges)/float64(len(degrees))))},
	}
	return summary{title: side.Label, facts: withFields(facts, side), charts: []chart{{"edges of each node", histogram(degrees)}}}
}

func ofWay(side *study.Side, table *engine.Tensor, way int) summary {
	levels, cells := len(table.Ways[way].Levels), 1.0
	for _, w := range table.Ways {
		cells *= float64(len(w.Levels))
	}
	means, counts := make([]float64, levels), make([]float64, levels)
	for cell, value := range table.Values {
		level := table.Index[cell*len(table.Ways)+way]
		counts[level]++
		means[level] += (value - means[level]) / counts[level]
	}
	facts := []fact{
		{"levels", views.Count(levels)},
		{"cells", fmt.Sprintf("%s in %d ways", views.Count(len(table.Values)), len(table.Ways))},
		{"missing", percent(1 - float64(len(table.Values))/cells)},
	}
	return summary{title: side.Label, facts: withFields(facts, side),
		charts: []chart{{"all cells", histogram(table.Values)}, {"mean of each level", histogram(means)}}}
}

func withFields(facts []fact, side *study.Side) []fact {
	if side.Annotations == nil || len(side.Annotations.Fields) == 0 {
		return facts
	}
	return append(facts, fact{"columns", fieldNames(side.Annotations)})
}

func fieldNames(a *engine.Annotations) string {
	const shown = 8
	var names []string
	for _, field := range a.Fields[:min(shown, len(a.Fields))] {
		names = append(names, field.Name)
	}
	if more := len(a.Fields) - shown; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), more)
	}
	return strings.Join(names, ", ")
}

func histogram(values []float64) views.Histogram {
	const bins = 36
	if len(values) == 0 {
		return views.Histogram{}
	}
	h := views.Histogram{Counts: make([]float64, bins), Min: slices.Min(values), Max: slices.Max(values), Style: views.Accent}
	for _, v := range values {
		bin := bins / 2
		if place := (v - h.Min) / (h.Max - h.Min); place >= 0 && place <= 1 {
			bin = min(bins-1, int(place*bins))
		}
		h.Counts[bin]++
	}
	return h
}

func percent(share float64) string {
	if share > 0 && share < 0.01 {
		return "<1%"
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}
