package detail

import (
	"context"
	"fmt"
	"strings"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/study/param"
	"biview/tui/internal/ui"
	"biview/views"
)

// stabilityPane shows over which values of α the bimodule persists, and what else speaks for it.
type stabilityPane struct {
	base
	span  views.Interval
	facts ui.Text
}

func (p *stabilityPane) outdated(old Subject) bool {
	return p.base.outdated(old) || !p.subject().sameParts(old) || !bimodules.SameSearch(old.Settings, p.subject().Settings)
}

// refresh shows what it can even when the data are gone.
func (p *stabilityPane) refresh() {
	if p.subject().Bimodule == nil {
		p.filled = false
		return
	}
	start(&p.base, "stability", func(ctx context.Context, s Subject, _ engine.Progress) (*bimodules.AlphaRange, error) {
		if s.Bimodule.Stable != nil || s.Bimodule.IsPart() || !s.hasData() {
			return s.Bimodule.Stable, nil
		}
		stable, err := s.Bimodule.Stability(ctx, s.Inputs, s.Settings)
		return &stable, err
	}, p.show)
}

func (p *stabilityPane) show(stable *bimodules.AlphaRange) {
	b, alpha := p.subject().Bimodule, p.subject().Settings.Alpha
	p.span = views.Interval{Steps: param.AlphaSteps, Low: alpha, High: alpha, At: alpha}
	if p.facts.Clear(); b.IsPart() {
		p.showPart(b)
		return
	}
	switch {
	case stable == nil:
		p.facts.Entry("α", "Other values cannot be tried without the data.")
	case stable.Low == stable.High:
		p.facts.Entry("α", fmt.Sprintf("Found only at %s: one step either way loses or changes it.", views.Number(alpha)))
	default:
		p.span.Low, p.span.High = stable.Low, stable.High
		p.facts.Entry("α", fmt.Sprintf("Persists from %s to %s.", views.Number(stable.Low), views.Number(stable.High)))
	}
	if b.Fragile {
		p.facts.Entry("samples", "Fragile: "+bimodules.Fragility+". Samples shows which.")
	} else {
		p.facts.Entry("samples", "Holds without its three most influential samples.")
	}
	p.facts.Entry("seeds", fmt.Sprintf("Reached from %s.", views.Plural(b.Seeds, "starting feature")))
	p.showEdges(b)
	if len(b.Parts) > 0 {
		var each []string
		for i := range b.Parts {
			each = append(each, fmt.Sprintf("%s: %.0f%%", b.Parts[i].Label(), 100*b.Parts[i].PartStability))
		}
		p.facts.Entry("parts", "How much of each comes back under resampling. "+strings.Join(each, ", ")+".")
	}
}

func (p *stabilityPane) showPart(b *bimodules.Bimodule) {
	verdict := "Its core holds, but its weaker members come and go."
	switch {
	case b.Unstable():
		verdict = "Unstable: other samples would draw its bounds elsewhere, or join it to another part."
	case b.PartStability >= 0.75:
		verdict = "Stable."
	}
	p.facts.Entry("resampled", fmt.Sprintf("%.0f%% of it comes back when the samples are drawn again. %s", 100*b.PartStability, verdict))
	p.facts.Entry("test", fmt.Sprintf("It describes bimodule %d, and has no p-value of its own. A second cohort can test it.", b.ID))
	p.showEdges(b)
}

func (p *stabilityPane) showEdges(b *bimodules.Bimodule) {
	p.facts.Entry("edges", fmt.Sprintf("Connected up to |r| = %.2f by %s, %.1f times as many as a tree needs.",
		b.ConnectivityThreshold, views.Plural(b.EssentialEdges, "edge"), b.TreeMultiplicity))
}

// forget drops the old range at once, since the new one may be slow to come.
func (p *stabilityPane) forget() {
	p.base.forget()
	p.filled = false
}

func (p *stabilityPane) Title() string { return "Stability" }

func (p *stabilityPane) Draw(c canvas.Canvas, focused bool) {
	if p.drawAbsence(c) {
		return
	}
	margin := min(1, c.Height()/12)
	if b := p.subject().Bimodule; b != nil && b.IsPart() {
		p.facts.Draw(c.Below(margin), focused)
		return
	}
	p.span.Draw(c.Inset(1, margin))
	p.facts.Draw(c.Below(2+2*margin), focused)
}

func (p *stabilityPane) Move(dx, dy int) { p.facts.Move(dx, dy) }

func (p *stabilityPane) Footer() string { return p.footer(p.facts.Footer()) }

func (p *stabilityPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "persists", Meaning: "At each of these steps of α, a search from one of its sides settles on a bimodule that shares at least half of their pairs. ◆ is the α that found it."},
		{Label: "comes back", Meaning: "The bimodule is divided again in 20 bootstrap resamples. This is the mean share of members that a part has in common with the most similar part there, of the members of either."},
		{Label: "times a tree", Meaning: "Tree multiplicity. Near 1 the members hang together by single edges; higher, by many routes."},
	}
}
