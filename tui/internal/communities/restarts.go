package communities

import (
	"fmt"
	"slices"

	"biview/internal/base/canvas"
	"biview/internal/method/communities"
	"biview/tui/internal/ui"
	"biview/views"
)

// convergence is the pane of the paper's figure 2.
type convergence struct{ tab *tab }

func (p *convergence) Title() string      { return "Restarts" }
func (p *convergence) Keys() []ui.Binding { return nil }

func (p *convergence) Draw(c canvas.Canvas, _ bool) {
	f := p.tab.shown
	if f == nil || len(f.Restarts) == 0 {
		return
	}
	restarts := make([]float64, len(f.Restarts))
	for i := range restarts {
		restarts[i] = float64(i + 1)
	}
	last := float64(max(2, communities.SettingsOf(f.Settings).Restarts))
	views.Plot{
		X: views.Axis{Min: 1, Max: last, Whole: true},
		Series: []views.Series{
			{Name: "each", X: restarts, Y: f.Restarts, Style: views.Muted},
			{Name: "best", X: restarts, Y: f.Convergence(), Style: views.Accent, Joined: true},
			{Name: "moved", X: []float64{1, last}, Y: []float64{f.Comodularity, f.Comodularity}, Style: views.Positive, Joined: true},
		},
	}.Draw(c)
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
