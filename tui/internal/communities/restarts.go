package communities

import (
	"fmt"
	"slices"

	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
)

// convergence is the pane of the paper's figure 2.
type convergence struct{ tab *tab }

func (p *convergence) Title() string      { return "Restarts" }
func (p *convergence) Keys() []ui.Binding { return nil }

func (p *convergence) Draw(c canvas.Canvas, _ bool) {
	if f := p.tab.shown; f != nil && len(f.Restarts) > 0 {
		f.RestartsPlot().Draw(c)
	}
}

func (p *convergence) Footer() string {
	if f := p.tab.shown; f != nil && len(f.Restarts) > 0 {
		return fmt.Sprintf("best %.3f, moved %.3f", slices.Max(f.Restarts), f.Comodularity)
	}
	return ""
}

func (p *convergence) Explain() []ui.Term {
	return []ui.Term{
		{Label: "each, best", Meaning: "The co-modularity of each restart of k-means, and the best so far. If that still climbs at the end, raise :restarts."},
		{Label: "moved", Meaning: "The co-modularity of the groups shown, after single nodes were moved between them."},
	}
}
