package data

import (
	"cmp"
	"strings"

	"gonum.org/v1/gonum/floats"

	"biview/internal/output"
	"biview/internal/output/figure"
)

func (p *sidePane) Figure() output.NamedFigure {
	if len(p.summary.charts) == 0 {
		return output.NamedFigure{}
	}
	panels := figure.Panels{Caption: figure.Caption{Title: "Distributions of " + p.Title(), Transform: p.preparation}, Across: len(p.summary.charts)}
	for _, c := range p.summary.charts {
		// Some charts hold counts and others shares, which side by side must agree.
		c.Counts = floats.ScaleTo(make([]float64, len(c.Counts)), 1/cmp.Or(floats.Sum(c.Counts), 1), c.Counts)
		panels.Figures = append(panels.Figures, figure.Histogram{Caption: figure.Caption{XLabel: c.caption, YLabel: "share"}, Histogram: c.Histogram})
	}
	return output.Ready("distribution-"+strings.ToLower(p.letter), panels)
}
