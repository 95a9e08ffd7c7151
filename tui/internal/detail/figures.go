package detail

import (
	"biview/internal/method"
	"biview/internal/method/bimodules"
	"biview/internal/output"
	"biview/tui/internal/ui"
)

func (b *base) source() method.Source {
	return ui.FigureSource(b.panes.host, b.subject().Settings, b.subject().Inputs)
}

// figure picks one of the selected bimodule's figures, if there is one and its data are at hand.
func (b *base) figure(pick func(bimodules.Figures) output.NamedFigure) output.NamedFigure {
	if !b.subject().complete() {
		return output.NamedFigure{}
	}
	return pick(bimodules.Figures{Source: b.source(), Module: b.subject().Bimodule})
}

func (p *networkPane) Figure() output.NamedFigure {
	threshold := 0.0
	if p.ready {
		threshold = p.Threshold()
	}
	return p.figure(func(f bimodules.Figures) output.NamedFigure { return f.Network(threshold) })
}

func (p *heatmapPane) Figure() output.NamedFigure {
	return p.figure(func(f bimodules.Figures) output.NamedFigure { return f.Heatmap(p.asked) })
}

func (p *genomePane) Figure() output.NamedFigure { return p.figure(bimodules.Figures.Genome) }
func (p *mapPane) Figure() output.NamedFigure    { return p.figure(bimodules.Figures.Map) }
func (p *enrichmentPane) Figure() output.NamedFigure {
	if len(p.found.hits) == 0 {
		return output.NamedFigure{}
	}
	return p.figure(bimodules.Figures.Enrichment)
}

func (p *samplesPane) Figure() output.NamedFigure {
	if p.edge != nil && p.subject().hasData() {
		return bimodules.PairFigure(p.source(), p.edge.X, p.edge.Y, p.by)
	}
	return p.figure(func(f bimodules.Figures) output.NamedFigure { return f.Samples(p.by) })
}

func (p *tuningPane) Figure() output.NamedFigure {
	if !p.ready {
		return output.NamedFigure{}
	}
	return p.tuning.Figures(p.source())[0]
}
