package detail

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/score"
	"biview/internal/base/canvas"
	"biview/internal/base/naming"
	"biview/internal/method/bimodules"
	"biview/internal/study/traits"
	"biview/tui/internal/ui"
	"biview/views"
)

const noColor = "none"

// samplesPane plots the samples on the two summary scores, or on one edge.
type samplesPane struct {
	base
	views.Scatter
	// edge, if set, is plotted in place of the scores, and was chosen in origin.
	edge   *engine.Edge
	origin ui.Pane
	// color names the annotation that the user picked, if any, and by is the one in use.
	color string
	by    *engine.Field
	r     float64
}

// plot turns to the samples on one edge.
func (p *samplesPane) plot(edge engine.Edge, origin ui.Pane) {
	p.edge, p.origin = &edge, origin
	p.forget()
	p.panes.host.Focus(p)
}

func (p *samplesPane) refresh() {
	if !p.started {
		p.by = p.choose()
	}
	edge, by := p.edge, p.by
	run := compute[views.ScatterData]
	if edge != nil {
		run = start
	}
	run(&p.base, "samples", func(_ context.Context, s Subject, _ engine.Progress) (views.ScatterData, error) {
		in := s.Inputs
		d := views.ScatterData{Names: in.Data.Samples, By: by}
		if edge == nil {
			d.XLabel, d.YLabel = in.X.Label+" score", in.Y.Label+" score"
			d.X, d.Y = s.Bimodule.Scores(in)
		} else {
			d.XLabel, d.YLabel = naming.LastRank(in.X.DisplayName(in.X.Names[edge.X])), naming.LastRank(in.Y.DisplayName(in.Y.Names[edge.Y]))
			d.X, d.Y = bimodules.Standardised(in.Data.X, edge.X), bimodules.Standardised(in.Data.Y, edge.Y)
		}
		return d, nil
	}, func(d views.ScatterData) {
		p.r = stat.Correlation(d.X, d.Y, nil)
		p.SetData(d)
	})
}

func (p *samplesPane) fields() []engine.Field {
	if s := p.subject(); s.hasData() && s.Inputs.Report.SampleAnnotations != nil {
		return s.Inputs.Report.SampleAnnotations.Fields
	}
	return nil
}

// choose finds the annotation that the user named, or else one that suits.
func (p *samplesPane) choose() *engine.Field {
	fields := p.fields()
	if p.color == noColor {
		return nil
	}
	if i := slices.IndexFunc(fields, func(f engine.Field) bool { return f.Name == p.color }); i >= 0 {
		return &fields[i]
	}
	return views.FirstClassField(fields)
}

func (p *samplesPane) choices() []string {
	var names []string
	for _, field := range p.fields() {
		names = append(names, field.Name)
	}
	return append(names, noColor)
}

func (p *samplesPane) turnColor(step int) {
	field, choices := p.by, p.choices()
	if len(choices) == 1 {
		p.panes.host.Say("The samples have no annotations; :samples FILE reads a table of them.")
		return
	}
	at := len(choices) - 1
	if field != nil {
		at = slices.Index(choices, field.Name)
	}
	p.color = choices[(at+step+len(choices))%len(choices)]
	p.forget()
}

func (p *samplesPane) command(name string) error {
	if !slices.Contains(p.choices(), name) {
		return fmt.Errorf("the samples have no annotation %q; Tab lists them, and :samples FILE reads more", name)
	}
	p.color = name
	p.forget()
	p.panes.host.Focus(p)
	return nil
}

func (p *samplesPane) Title() string {
	title := "Samples"
	if p.by != nil {
		title += " by " + canvas.Truncate(p.by.Name, 20)
	}
	if p.filled {
		title += " · r = " + views.Fixed(p.r, 2)
	}
	if p.filled && p.edge == nil {
		title += ", " + traits.Sides(score.Module{R: p.r})
	}
	return title
}

func (p *samplesPane) Draw(c canvas.Canvas, focused bool) {
	if !p.drawAbsence(c) {
		p.Scatter.Draw(c, focused)
	}
}

func (p *samplesPane) Footer() string { return p.footer(p.Readout()) }

func (p *samplesPane) Keys() []ui.Binding {
	return []ui.Binding{
		ui.Key("b", "colour by", "colour by the next annotation", func() { p.turnColor(+1) }),
		ui.Key("B", "", "colour by the one before", func() { p.turnColor(-1) }),
		ui.Key("esc", "back", "go back to where the edge was chosen", func() {
			p.edge = nil
			p.forget()
			p.panes.host.Focus(p.origin)
		}).When(p.edge != nil),
	}
}

func (p *samplesPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "score", Meaning: "One side's features summed with the weights that best covary with the other side, in standard deviations. Enter on an edge or a heatmap cell plots that pair instead."},
		{Label: "r", Meaning: "The correlation of the two axes. Each score rises with most of its members, so its sign says whether the sides move together or apart. Scores are fitted to each other, so it flatters; look for outliers, or for colours that fall apart."},
		{Label: "(x, y)", Meaning: "The sample under the cursor, which starts on the one farthest out."},
	}
}
