package blockmodel

import (
	"fmt"
	"slices"

	model "biview/engine/blockmodel"
	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

// tracePane shows the objective of each start or chain.
type tracePane struct {
	curves
	tab *tab
}

func (p *tracePane) show(f *fitted) bool {
	p.plot, p.series, p.point = f.TracePlot(), f.Fit.Best, len(f.Fit.Traces[f.Fit.Best])-1
	return true
}

func (p *tracePane) Title() string      { return "Convergence" }
func (p *tracePane) Keys() []ui.Binding { return nil }

func (p *tracePane) Draw(c canvas.Canvas, focused bool) {
	plot, chosen := p.plot, p.plot.Series[p.series]
	chosen.Style = views.Accent
	plot.Series = append(slices.Clone(plot.Series), chosen)
	p.draw(c, plot, focused)
}

func (p *tracePane) Footer() string {
	fit, s := p.tab.shown.Fit, p.plot.Series[p.series]
	name, verdict := "start", ""
	switch {
	case fit.Method == model.Gibbs:
		name, verdict = "chain", fmt.Sprintf(" · R-hat %.2f", fit.RHat)
	case p.series == fit.Best && fit.Converged:
		verdict = " · kept, converged"
	case p.series == fit.Best:
		verdict = " · kept, still rising"
	}
	return fmt.Sprintf("%s %d, %s %.0f: %s%s", name, p.series+1, p.plot.X.Label, s.X[p.point], views.Fixed(s.Y[p.point], 1), verdict)
}

func (p *tracePane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "log posterior", Meaning: "What a direct fit raises. Each start gets a short run, and the highest goes on. ↑ and ↓ pick a start."},
		{Label: "bound", Meaning: "The lower bound on the log likelihood that vem raises. The start that ends highest is kept."},
		{Label: "log joint", Meaning: "The log probability of the cells and their labels. After burn-in, the chains should wander about one level."},
	}
}
