package communities

import (
	"biview/internal/method"
	"biview/internal/method/communities"
	"biview/internal/output"
	"biview/tui/internal/ui"
)

// source has inputs only if they are those of the groups shown.
func (t *tab) source() method.Source {
	f := t.shown
	source := ui.FigureSource(t.host, f.Settings, f.inputs)
	if f.Features(f.inputs)[0] == nil {
		source.Inputs = nil
	}
	return source
}

func (m *matrix) Figure() output.NamedFigure {
	if !m.tab.hasGroups() {
		return output.NamedFigure{}
	}
	return m.tab.shown.Matrix(m.tab.source(), !m.unordered)
}

func (p *convergence) Figure() output.NamedFigure {
	if f := p.tab.shown; f != nil && len(f.Restarts) > 0 {
		return f.RestartsFigure(p.tab.source())
	}
	return output.NamedFigure{}
}

func (t *table) Figure() output.NamedFigure {
	if t.figure == nil || len(t.Rows()) == 0 {
		return output.NamedFigure{}
	}
	return t.figure()
}

// figureOf draws the co-community under the list's cursor.
func (t *tab) figureOf(pick func(communities.Figures) output.NamedFigure) func() output.NamedFigure {
	return func() output.NamedFigure {
		if t.list.item == nil {
			return output.NamedFigure{}
		}
		return pick(communities.Figures{Source: t.source(), Module: t.list.item})
	}
}
