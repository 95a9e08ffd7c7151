package blockmodel

import (
	"biview/internal/method/blockmodel"
	"biview/internal/output"
	"biview/tui/internal/ui"
)

func (t *tab) figures(f *fitted) blockmodel.Figures {
	return blockmodel.Figures{Source: ui.FigureSource(t.host, f.Settings, f.inputs), Model: f.Model}
}

func (p *blocksPane) Figure() output.NamedFigure  { return p.tab.figures(p.tab.shown).Means() }
func (p *membersPane) Figure() output.NamedFigure { return p.tab.figures(p.fit).Memberships(p.way) }
func (p *tracePane) Figure() output.NamedFigure   { return p.tab.figures(p.tab.shown).Convergence() }

func (p *cellsPane) Figure() output.NamedFigure {
	if p.started == nil {
		return output.NamedFigure{}
	}
	return p.tab.figures(p.started).Cells(p.kind)
}

func (p *choicePane) Figure() output.NamedFigure {
	if p.of == nil {
		return output.NamedFigure{}
	}
	return p.tab.figures(p.of).Choice()
}

func (p *enrichmentPane) Figure() output.NamedFigure {
	if len(p.hits) == 0 {
		return output.NamedFigure{}
	}
	return p.tab.figures(p.tab.shown).Enrichment()
}
