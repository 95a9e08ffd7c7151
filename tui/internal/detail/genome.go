package detail

import (
	"context"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/study"
	"biview/tui/internal/ui"
	"biview/views"
)

// genomePane lays the essential edges on the chromosomes.
type genomePane struct {
	base
	views.Genome
}

func (p *genomePane) hidden() bool {
	return !p.subject().hasData() || !p.subject().Inputs.HasPositions()
}

func (p *genomePane) refresh() {
	compute(&p.base, "genome", func(_ context.Context, s Subject, _ engine.Progress) (*views.GenomeData, error) {
		var loci [2][]views.Locus
		// The last feature measured is all that is known of a chromosome's length.
		lengths := map[string]int64{}
		for i, side := range s.sides() {
			for _, position := range side.Positions {
				lengths[position.Chromosome] = max(lengths[position.Chromosome], position.End)
			}
			for _, member := range side.members {
				position := side.Positions[member]
				loci[i] = append(loci[i], views.Locus{Name: side.DisplayName(side.Names[member]), Chromosome: position.Chromosome, Position: position.Start})
			}
		}
		return views.NewGenomeData(loci[0], loci[1], memberEdges(s), lengths, func(e engine.Edge) bool {
			return s.Inputs.Reach(s.Bimodule.X[e.X], s.Bimodule.Y[e.Y]) == study.Local
		}), nil
	}, p.SetData)
}

func (p *genomePane) Title() string { return "Edges on the genome" }

func (p *genomePane) Draw(c canvas.Canvas, focused bool) {
	if p.drawAbsence(c) {
		return
	}
	if p.Empty() {
		views.Message(c, "No essential edge has a known position at both ends.", views.Muted)
	}
	p.Genome.Draw(c, focused)
}

func (p *genomePane) Footer() string { return p.footer(p.Readout()) }

func (p *genomePane) pinpoint(x, y int) { p.Select(x, y) }

func (p *genomePane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "tracks", Meaning: "The members of X above and of Y below, on the chromosomes that have any, each drawn in step with its length."},
		{Label: "local", Meaning: "Essential edges whose ends are on one chromosome and at most " +
			views.Count(p.subject().Settings.Annotation.LocalDistance) + " bases apart, which :local-distance changes."},
		{Label: "distal", Meaning: "The other essential edges: orange if positive, blue if negative."},
	}
}
