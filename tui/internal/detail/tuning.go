package detail

import (
	"context"
	"fmt"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/tui/internal/ui"
	"biview/views"
)

// tuningPane plots edge error against α. It concerns the data, not one bimodule.
type tuningPane struct {
	base
	// tuning is the last curve computed or restored, whichever settings it is for.
	tuning *bimodules.Tuning
	curve  views.Series
	area   views.PlotArea
	cursor int
	// requested work carries on out of view.
	requested bool
}

func (p *tuningPane) outdated(old Subject) bool {
	return !bimodules.SameTuning(old.Settings, p.subject().Settings)
}

// forget drops the curve at once, since its recommendation no longer holds.
func (p *tuningPane) forget() {
	p.base.forget()
	p.filled, p.requested = false, false
}

func (p *tuningPane) pause() {
	if !p.requested {
		p.base.pause()
	}
}

func (p *tuningPane) command(string) error {
	p.requested = true
	p.panes.host.Focus(p)
	return nil
}

func (p *tuningPane) refresh() {
	switch s := p.subject(); {
	case p.ready:
	case p.tuning != nil && bimodules.SameTuning(p.tuning.Settings, s.Settings):
		p.ready, p.filled = true, true
	case s.hasData():
		start(&p.base, "tuning", func(ctx context.Context, s Subject, progress engine.Progress) (*bimodules.Tuning, error) {
			return bimodules.Tune(ctx, s.Inputs, s.Settings, progress)
		}, p.show)
	}
}

func (p *tuningPane) show(t *bimodules.Tuning) {
	p.tuning, p.curve = t, t.Plot().Series[0]
	p.cursor = max(0, slices.Index(p.curve.X, t.Recommended))
	if p.requested && p.panes.Lower.Shown() != p {
		p.panes.host.Say("Tuning is done; :tune shows it.")
	}
}

func (p *tuningPane) Title() string { return "Edge error against α" }

func (p *tuningPane) Draw(c canvas.Canvas, focused bool) {
	if p.drawAbsence(c) {
		return
	}
	verdict := p.verdict(c.Width() - 2)
	for y, line := range verdict {
		line.Draw(c, 1, c.Height()-len(verdict)+y)
	}
	plot := p.tuning.Plot()
	if alpha := p.panes.host.Settings().Alpha; alpha != p.tuning.Recommended {
		plot.Rules = slices.Insert(plot.Rules, 1, views.Rule{At: alpha, Vertical: true, Label: "now", Style: views.Muted})
	}
	p.area = plot.Draw(c.Sub(0, 0, c.Width(), c.Height()-len(verdict)))
	if focused {
		x, y := p.area.Cell(p.curve.X[p.cursor], p.curve.Y[p.cursor])
		c.Set(x, y, '◆', views.Selected)
	}
}

func (p *tuningPane) verdict(width int) []views.Line {
	switch recommended := p.tuning.Recommended; recommended {
	case 0:
		var lines []views.Line
		for _, text := range canvas.Wrap(p.tuning.Advice().Text, width) {
			lines = append(lines, views.Line{{Text: text, Style: views.Warning}})
		}
		return lines
	case p.panes.host.Settings().Alpha:
		return []views.Line{{{Text: fmt.Sprintf("✓ α %g is recommended, and in use.", recommended), Style: views.Good}}}
	default:
		return []views.Line{{{Text: fmt.Sprintf("α %g is recommended: ", recommended)}, {Text: "A", Style: views.Focus}, {Text: " adopts it."}}}
	}
}

func (p *tuningPane) Move(dx, dy int) { p.cursor = max(0, min(p.cursor+dx+dy, len(p.curve.X)-1)) }

func (p *tuningPane) Click(x, y int) {
	if p.ready {
		p.cursor = max(0, p.area.Nearest(p.curve.X, p.curve.Y, x, y))
	}
}

func (p *tuningPane) Footer() string {
	if !p.ready {
		return ""
	}
	point := p.tuning.Points[p.cursor]
	return fmt.Sprintf("α %g: error %.3f ± %.3f, %.1f bimodules", point.Alpha, point.Mean, point.Spread, point.Bimodules)
}

func (p *tuningPane) adopt(alpha float64) {
	settings := p.panes.host.Settings()
	settings.Alpha = alpha
	p.panes.host.Change(settings)
}

// adoptKey works from any pane of the tab, while the curve is in view.
func (p *tuningPane) adoptKey() ui.Binding {
	return ui.Key("A", "adopt α", "adopt the α that tuning recommends", func() { p.adopt(p.tuning.Recommended) }).
		When(p.ready && p.tuning.Recommended > 0 && p.panes.Lower.Shown() == p)
}

func (p *tuningPane) Keys() []ui.Binding {
	return []ui.Binding{ui.Key("enter", "use this α", "use the α under the cursor", func() { p.adopt(p.curve.X[p.cursor]) }).When(p.ready)}
}

func (p *tuningPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "edge error", Meaning: "Half of each view's features are shuffled and the search is run; this is the share of a bimodule's essential edges that touch a shuffled feature, and so are false."},
		{Label: "mean ± sd", Meaning: "Over :runs such half-permutations. The dotted band is one standard deviation each way."},
		{Label: "recommended", Meaning: "The largest of the :alphas tried whose mean error is within the limit, :max-edge-error."},
	}
}
