package blockmodel

import (
	"fmt"
	"slices"

	model "biview/engine/blockmodel"
	"biview/internal/base/canvas"
	"biview/internal/method/blockmodel"
	"biview/internal/study"
	"biview/tui/internal/ui"
	"biview/views"
)

// choicePane shows how k was chosen: for each way, the best candidate with each number of groups.
type choicePane struct {
	curves
	tab *tab
	// of is the fit whose choice is shown. It stays while k is turned on the same table.
	of         *fitted
	candidates [][]model.Candidate
}

func (p *choicePane) show(f *fitted) bool {
	if f.Choice != nil {
		p.plotChoice(f)
	} else if p.of != nil && (blockmodel.SettingsOf(p.of.Settings).Table != blockmodel.SettingsOf(f.Settings).Table || !study.SameInputs(p.of.Settings, f.Settings)) {
		*p = choicePane{tab: p.tab}
	}
	return true
}

func (p *choicePane) plotChoice(f *fitted) {
	*p = choicePane{tab: p.tab, of: f}
	p.plot, p.candidates = f.ChoicePlot()
	p.point = max(0, slices.Index(p.plot.Series[0].X, float64(f.Choice.K[0])))
}

func (p *choicePane) Title() string { return "Choice of k" }

func (p *choicePane) Draw(c canvas.Canvas, focused bool) {
	if p.of == nil {
		views.Message(c, "k was given. Press a to have it chosen, and to see the curve.", views.Muted)
		return
	}
	p.draw(c, p.plot, focused)
}

func (p *choicePane) Footer() string {
	if p.of == nil {
		return ""
	}
	c, choice := p.candidates[p.series][p.point], p.of.Choice
	value := "BIC " + views.Fixed(c.Value, 0)
	if choice.Criterion == model.HeldOut {
		value = "RMSE " + views.Number(c.Value)
	}
	text := fmt.Sprintf("%s: %s, %.1f%% explained", blockmodel.Times(c.K), value, 100*c.Explained)
	if slices.Equal(c.K, choice.K) && choice.AtLimit {
		return text + " · chosen, at :max-k"
	} else if slices.Equal(c.K, choice.K) {
		return text + " · chosen"
	}
	return text
}

func (p *choicePane) Keys() []ui.Binding {
	return []ui.Binding{ui.Key("enter", "use this k", "fit with the k under the cursor", func() {
		ui.Set(p.tab.host, blockmodel.K, string(blockmodel.NewGroups(p.candidates[p.series][p.point].K...)))
	}).When(p.of != nil)}
}

func (p *choicePane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "BIC over the best", Meaning: "Misfit plus the cost of B and the memberships, less that of the best k, plus 1. A curve shows the best k tried with so many groups in that way."},
		{Label: "held-out RMSE", Meaning: "With :choose-by held-out, the error on a tenth of the cells that the fits did not see."},
	}
}
