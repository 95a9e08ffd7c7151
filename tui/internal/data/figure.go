package data

import (
	"strings"

	"biview/internal/output"
	"biview/internal/output/figure"
)

func (p *sidePane) Figure() output.NamedFigure {
	if len(p.summary.charts) == 0 {
		return output.NamedFigure{}
	}
	panels := figure.Panels{Caption: figure.Caption{Title: "Distributions of " + p.Title(), Transform: p.preparation}, Across: len(p.summary.charts)}
	for _, c := range p.summary.charts {
		panels.Figures = append(panels.Figures, figure.Histogram{Caption: figure.Caption{XLabel: c.caption, YLabel: "frequency"}, Histogram: c.Histogram})
	}
	return output.Ready("distribution-"+strings.ToLower(p.letter), panels)
}
