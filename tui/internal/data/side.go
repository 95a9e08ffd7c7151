package data

import (
	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

// sidePane shows one side's counts and advice above its distributions.
type sidePane struct {
	ui.Text
	letter  string
	summary summary
	// preparation says what was done to the data.
	preparation string
}

// fill puts the advice first if it is still to be taken.
func (p *sidePane) fill(s summary, pending bool) {
	p.summary = s
	p.Clear()
	if pending {
		p.Paragraph(s.advice, views.Warning)
	}
	for _, f := range s.facts {
		p.Entry(f.label, f.text)
	}
	if !pending && s.advice != "" {
		p.Paragraph("As read: "+s.advice, views.Muted)
	}
}

func (p *sidePane) Title() string {
	if p.summary.title == p.letter {
		return p.letter
	}
	return p.letter + " · " + p.summary.title
}

func (p *sidePane) Keys() []ui.Binding { return nil }

func (p *sidePane) Draw(c canvas.Canvas, focused bool) {
	const lowestChart, tallestChart = 4, 16
	height := min(tallestChart, max(lowestChart, c.Height()-p.Height(c.Width())-1))
	p.Text.Draw(c.Sub(0, 0, c.Width(), c.Height()-height), focused)
	for i, chart := range p.summary.charts {
		width := c.Width() / len(p.summary.charts)
		area := c.Sub(i*width, c.Height()-height, width, height).Inset(1, 0)
		area.Text(0, 0, chart.caption, views.Muted)
		chart.Draw(area.Below(1))
	}
}

func (p *sidePane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "kept", Meaning: "Features left after those too often missing, too rarely varying or constant are dropped."},
		{Label: "unmatched", Meaning: "Samples whose id the other table does not have."},
		{Label: "filled", Meaning: "Gaps in the kept features, which take the feature's mean."},
		{Label: "skewed", Meaning: "The share of features whose skewness is beyond ±2. The p-values assume roughly normal features."},
		{Label: "as analysed", Meaning: "The values after the transform and covariates, each feature in its own standard deviations. A long tail here invites chance findings."},
	}
}
