package figure

import (
	"cmp"
	"fmt"
	"slices"

	"biview/engine"
	"biview/views"
)

// Genome lays X's loci along the top and Y's along the bottom, with the edges
// between them, as in figure 5 of Dewaskar et al. (2023).
type Genome struct {
	Caption
	// X and Y are the ends of the edges.
	X, Y  []views.Locus
	Edges []engine.Edge
	// WeightName says what the edges' weights are, such as "r".
	WeightName string
	// Lengths holds every chromosome that was measured.
	Lengths map[string]int64
	// Local optionally tells the edges whose ends are close, and LocalMeaning says how close, as in "within 1 Mb".
	Local        func(engine.Edge) bool
	LocalMeaning string
	// Hubs are loci of X and of Y that are named however little room there is.
	Hubs [2][]string
}

func (g Genome) layout(room float64) body {
	const between = 120.0
	placed := slices.DeleteFunc(slices.Clone(g.Edges), func(e engine.Edge) bool { return g.X[e.X].Chromosome == "" || g.Y[e.Y].Chromosome == "" })
	if len(placed) == 0 {
		return nothing(g.Caption)
	}
	strength := strengths(placed, len(g.X), len(g.Y))
	upper, lower := newTrack(0, g.XLabel, g.X, g.Lengths, room), newTrack(1, g.YLabel, g.Y, g.Lengths, room)
	upper.name(g.Hubs[0], strength[0])
	lower.name(g.Hubs[1], strength[1])
	isLocal := func(e engine.Edge) bool { return g.Local != nil && g.Local(e) }
	locals := 0
	for _, e := range placed {
		if isLocal(e) {
			locals++
		}
	}
	// Each locus's strongest edge is drawn, as the rest would mostly repeat them.
	all := views.Backbone(placed, len(g.X), len(g.Y), 0)
	lines := newEdgeStyle(all)
	b := body{Caption: g.Caption, width: room, height: upper.room() + between + lower.room(), legends: []legend{lines.legend(g.WeightName)}}
	b.notes = []string{g.account(len(placed), locals, len(all))}
	if locals > 0 {
		b.legends = append(b.legends, legend{entries: []entry{markerEntry(cmp.Or(g.YLabel, "Y")+" with a local edge", 1, black)}})
	}
	b.draw = func(p pen) {
		p = p.at(0, upper.room())
		lines.draw(p, all, func(e engine.Edge) (from, to point) {
			return point{upper.at(g.X[e.X]), 0}, point{lower.at(g.Y[e.Y]), between}
		})
		upper.draw(p)
		lower.draw(p.at(0, between))
		marked := map[int32]bool{}
		for _, e := range placed {
			if !marked[e.Y] && isLocal(e) {
				marked[e.Y] = true
				p.marker(1, black, lower.at(g.Y[e.Y]), between-2, 1.7)
			}
		}
	}
	return b
}

// account says how many edges there are of each kind, and which are left out.
func (g Genome) account(placed, local, drawn int) string {
	text := views.Plural(placed, "edge")
	if g.Local != nil {
		text += fmt.Sprintf(": %s local (%s) and %s distal", views.Count(local), g.LocalMeaning, views.Count(placed-local))
	}
	if text += "."; drawn < placed {
		text += fmt.Sprintf(" %s are drawn: each locus's strongest.", views.Count(drawn))
	}
	if unplaced := len(g.Edges) - placed; unplaced > 0 {
		text += fmt.Sprintf(" %s more lack a position.", views.Count(unplaced))
	}
	return text + " The loci with the strongest edges are named, hubs in bold."
}
