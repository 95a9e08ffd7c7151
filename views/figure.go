package views

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
)

// What an exported figure needs in order to show the same as the screen.

// Names returns the names in full. Unlike Fit, it is safe beside other calls.
func (l *Labels) Names() []string { return l.names }

// Size returns how many rows and columns are shown.
func (m *Matrix) Size() (rows, columns int) { return m.rows, m.columns }

// Reduce returns the whole matrix averaged into a grid no larger than it, row by row.
func (m *Matrix) Reduce(rows, columns int) []float64 {
	return m.means(newWindow(pixelMap{0, m.rows, rows}, nil, 1), newWindow(pixelMap{0, m.columns, columns}, nil, 1))
}

// OnPaper is the same as [Scale.FigureColors].
//
// Deprecated: Use [Scale.FigureColors].
func (s Scale) OnPaper(values []float64) (limit float64, colorOf func(value float64) color.NRGBA) {
	return s.FigureColors(values)
}

// FigureColors returns the limit that s has for these values, and its colours for a white page.
func (s Scale) FigureColors(values []float64) (limit float64, colorOf func(value float64) color.NRGBA) {
	s = s.fitted(values)
	return s.Limit, func(value float64) color.NRGBA {
		c := s.color(value, canvas.Terminal{Light: true})
		return color.NRGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 0xff}
	}
}

// Backbone returns each node's strongest edge and the strongest extra of the
// rest, strongest first, for a network of x and y nodes.
func Backbone(edges []engine.Edge, x, y, extra int) []engine.Edge {
	links := backboneOf(edges, x, y, extra)
	kept := make([]engine.Edge, len(links))
	for i, l := range links {
		kept[i] = engine.Edge{X: int32(l.ends[sideX]), Y: int32(l.ends[sideY]), Weight: l.weight}
	}
	return kept
}

// Untangle is the same as [ReduceCrossings].
//
// Deprecated: Use [ReduceCrossings].
func Untangle(edges []engine.Edge, x, y, extra int) (xPlaces, yPlaces []int) {
	return ReduceCrossings(edges, x, y, extra)
}

// ReduceCrossings returns the place of each node of X and of Y in an order where
// few edges of the [Backbone] cross.
func ReduceCrossings(edges []engine.Edge, x, y, extra int) (xPlaces, yPlaces []int) {
	order := reduceCrossings([2]int{x, y}, backboneOf(edges, x, y, extra), false)
	return places(order[sideX], x), places(order[sideY], y)
}

func backboneOf(edges []engine.Edge, x, y, extra int) []link {
	links, _ := backbone(strongestFirst(contenders(edges, x, y, extra)), [2][]int{orderOrIdentity(nil, x), orderOrIdentity(nil, y)}, [2]int{x, y}, extra)
	return links
}

// contenders leaves out most of the edges that cannot be in a backbone, so that a giant's need not be sorted.
func contenders(edges []engine.Edge, x, y, extra int) (kept []engine.Edge) {
	// Any sample's weakest among so many is no stronger than that of all the edges.
	const sampling = 16
	needed := x + y + extra
	if len(edges) <= sampling*needed {
		return edges
	}
	var sample []float64
	strongest := [2][]float64{make([]float64, x), make([]float64, y)}
	for i, e := range edges {
		size := math.Abs(e.Weight)
		strongest[sideX][e.X], strongest[sideY][e.Y] = max(strongest[sideX][e.X], size), max(strongest[sideY][e.Y], size)
		if i%sampling == 0 {
			sample = append(sample, size)
		}
	}
	slices.Sort(sample)
	for _, e := range edges {
		if math.Abs(e.Weight) >= min(sample[len(sample)-needed], strongest[sideX][e.X], strongest[sideY][e.Y]) {
			kept = append(kept, e)
		}
	}
	return kept
}

// FigureTicks returns the axis fitted to the values, and up to about most ticks with their labels.
func (a Axis) FigureTicks(most int, values ...[]float64) (fitted Axis, ticks []float64, labels []string) {
	fitted = a.fitted(values)
	for _, t := range fitted.ticks(most) {
		ticks, labels = append(ticks, t.at), append(labels, t.label)
	}
	return fitted, ticks, labels
}

// Classes sorts a field's values into the few classes that a [Scatter] tells
// apart. Those named "other" and "missing" hold the rest.
func Classes(field engine.Field) (classOf []int, names []string) { return classify(field) }

// CompareChromosomes orders names as a genome does: 2 before 10, and V before IX.
func CompareChromosomes(a, b string) int { return cmp.Compare(chromosomeKey(a), chromosomeKey(b)) }
