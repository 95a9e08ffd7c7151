package data

import (
	"biview/engine"
	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

// omittedPane lists every sample, covariate and feature that was left out, and why.
type omittedPane struct {
	views.List
	rows []omission
}

type omission struct{ kind, name, reason string }

func (p *omittedPane) fill(r *engine.Report) {
	if p.rows = nil; r == nil {
		return
	}
	add := func(kind string, groups ...engine.Dropped) {
		for _, group := range groups {
			for _, name := range group.Names {
				p.rows = append(p.rows, omission{kind, name, group.Reason})
			}
		}
	}
	add("sample", engine.Dropped{Reason: "only in X", Names: r.X.UnmatchedSamples}, engine.Dropped{Reason: "only in Y", Names: r.Y.UnmatchedSamples})
	add("sample", r.DroppedSamples...)
	add("covariate", engine.Dropped{Reason: "redundant", Names: r.RedundantCovariates})
	add("X", r.X.DroppedFeatures...)
	add("Y", r.Y.DroppedFeatures...)
	names := make([]string, len(p.rows))
	for i, row := range p.rows {
		names[i] = row.name
	}
	p.SetRows(len(names), []views.Column{
		{Title: "of", Text: func(row int) string { return p.rows[row].kind }},
		{Title: "name", Names: views.NewLabels(names)},
		{Title: "why", Text: func(row int) string { return p.rows[row].reason }, Style: func(int) canvas.Style { return views.Muted }},
	})
}

func (p *omittedPane) Title() string { return "Left out · " + views.Count(len(p.rows)) }

func (p *omittedPane) Keys() []ui.Binding { return ui.SortKeys(&p.List) }

func (p *omittedPane) Footer() string {
	row, ok := p.Current()
	if !ok {
		return ""
	}
	return p.rows[row].name + ": " + p.rows[row].reason
}
