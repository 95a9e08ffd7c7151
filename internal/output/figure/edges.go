package figure

import (
	"cmp"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
)

// edgeStyle makes stronger edges thicker, all of them fainter as they grow in
// number, and negative ones dashed, which shows their sign without colour.
type edgeStyle struct {
	weakest, strongest float64
	thickest, opacity  float64
	// signs lists the signs present.
	signs []float64
}

func newEdgeStyle(edges []engine.Edge) edgeStyle {
	crowding := math.Max(1, math.Cbrt(float64(len(edges))/20))
	s := edgeStyle{weakest: math.Inf(1), thickest: 2 / crowding, opacity: 0.86 / math.Sqrt(crowding)}
	for _, e := range edges {
		s.weakest, s.strongest = min(s.weakest, math.Abs(e.Weight)), max(s.strongest, math.Abs(e.Weight))
	}
	for _, sign := range []float64{1, -1} {
		if slices.ContainsFunc(edges, func(e engine.Edge) bool { return e.Weight*sign > 0 }) {
			s.signs = append(s.signs, sign)
		}
	}
	return s
}

// thickness takes one of a few values, as the eye tells no more apart.
func (s edgeStyle) thickness(weight float64) float64 {
	const steps = 3
	if s.strongest == s.weakest {
		return s.thickest / 2
	}
	return s.thickest * (0.35 + 0.65*math.Round(steps*(math.Abs(weight)-s.weakest)/(s.strongest-s.weakest))/steps)
}

func (s edgeStyle) paint(weight, opacity float64) paint {
	return paint{stroke: translucent(SignColor(weight), opacity), thickness: s.thickness(weight), dashed: weight < 0}
}

// draw puts the strongest edges on top, and those that look alike one after another.
func (s edgeStyle) draw(p pen, edges []engine.Edge, ends func(engine.Edge) (from, to point)) {
	for i, e := range slices.SortedStableFunc(slices.Values(edges), func(a, b engine.Edge) int {
		return cmp.Or(cmp.Compare(s.thickness(a.Weight), s.thickness(b.Weight)), cmp.Compare(a.Weight, b.Weight))
	}) {
		from, to := ends(e)
		if e.Weight < 0 {
			// Dashes that all started together would make bands across a fan of edges.
			skip := float64(i*5%8) / 8 * (dashes[0] + dashes[1]) / math.Hypot(to.x-from.x, to.y-from.y)
			from = point{from.x + skip*(to.x-from.x), from.y + skip*(to.y-from.y)}
		}
		p.path(s.paint(e.Weight, s.opacity), false, from, to)
	}
}

// legend shows the weakest and the strongest line of each sign.
func (s edgeStyle) legend(name string) legend {
	l := legend{title: name}
	for _, sign := range s.signs {
		for _, weight := range slices.Compact([]float64{sign * s.weakest, sign * s.strongest}) {
			l.entries = append(l.entries, lineEntry(cellNumber(weight, s.strongest), s.paint(weight, 1)))
		}
	}
	return l
}

// strengths returns the strongest edge at each node of X and of Y, and as a small part of that their sum, which breaks ties.
func strengths(edges []engine.Edge, x, y int) [2][]float64 {
	const tieBreak = 1e-9
	strongest, sums := [2][]float64{make([]float64, x), make([]float64, y)}, [2][]float64{make([]float64, x), make([]float64, y)}
	for _, e := range edges {
		for side, node := range [2]int32{e.X, e.Y} {
			strongest[side][node] = max(strongest[side][node], math.Abs(e.Weight))
			sums[side][node] += math.Abs(e.Weight)
		}
	}
	for side := range strongest {
		for node, sum := range sums[side] {
			strongest[side][node] += tieBreak * sum
		}
	}
	return strongest
}

// byImportance orders nodes with the hubs first, and then from the strongest.
func byImportance(names, hubs []string, strength []float64) []int {
	rank := func(node int) float64 {
		if slices.Contains(hubs, names[node]) {
			return math.Inf(1)
		}
		return strength[node]
	}
	order := naming.Indices(len(names))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rank(b), rank(a)) })
	return order
}
