// Package replicate tests modules that were found in one cohort on the samples
// of another. Members, weights and signs are all fixed from the first, so the
// p-values owe nothing to the search.
package replicate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/engine/score"
	"biview/internal/base/naming"
)

// Module is all that a test needs from the first cohort.
type Module struct {
	// X and Y name the members.
	X, Y []string
	// XWeights and YWeights are signed so that the sides' weighted sums rose
	// together. Without them the test asks only for correlation of either sign.
	XWeights, YWeights []float64
	// Edges hold correlations in the first cohort, by index into X and Y.
	Edges []engine.Edge
}

// mostEdges bounds what a module keeps, and so the size of a saved one.
const mostEdges = 10_000

// Fix describes a bimodule, or a part of one, in the cohort where it was found.
// It keeps the essential edges, or 10,000 spread evenly among them. Numbers are
// rounded to four decimals, which makes them short to save.
func Fix(d *engine.Dataset, b bimodule.Bimodule) Module {
	scores := score.Of(d, b.X, b.Y)
	if scores.Joint == nil {
		return Module{}
	}
	floats.Scale(math.Copysign(1, scores.R), scores.Y.Weights)
	m := Module{X: naming.Pick(d.X.Features, b.X), Y: naming.Pick(d.Y.Features, b.Y), XWeights: scores.X.Weights, YWeights: scores.Y.Weights}
	for _, weights := range [][]float64{m.XWeights, m.YWeights} {
		for i, weight := range weights {
			weights[i] = rounded(weight)
		}
	}
	edges, x, y := bimodule.Edges(d, b), places(b.X), places(b.Y)
	m.Edges = make([]engine.Edge, min(len(edges), mostEdges))
	for i := range m.Edges {
		e := edges[i*len(edges)/len(m.Edges)]
		m.Edges[i] = engine.Edge{X: x[e.X], Y: y[e.Y], Weight: rounded(e.Weight)}
	}
	return m
}

func rounded(value float64) float64 { return math.Round(value*1e4) / 1e4 }

func places[T comparable](items []T) map[T]int32 {
	index := make(map[T]int32, len(items))
	for i, item := range items {
		index[item] = int32(i)
	}
	return index
}
