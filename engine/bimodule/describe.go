package bimodule

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/scratch"
	"biview/engine/score"
	"biview/internal/base/parallel"
)

// tieTolerance lets correlations that differ only by rounding count as equal.
const tieTolerance = 1e-12

// describeAll measures fixed points, and gives nil for those that the Bonferroni filter removes.
func (s *search) describeAll(ctx context.Context, pairs []pair) ([]*Bimodule, error) {
	if s.sparse != nil {
		return s.describeSparse(ctx, pairs)
	}
	described := make([]*Bimodule, len(pairs))
	return described, parallel.For(ctx, len(pairs), func(i int) { described[i] = s.describe(pairs[i]) })
}

func (s *search) describe(p pair) *Bimodule {
	room := scratch.Borrow()
	defer room.Release()
	x, y := s.vectors(sideX, p[sideX].members), s.vectors(sideY, p[sideY].members)
	r := room.Take(len(x) * len(y))
	kernel.Dots(r, x, y)
	for i, v := range r {
		if math.Abs(v) > 1 {
			r[i] = math.Copysign(1, v)
		}
	}
	a, c := s.describeSet(x), s.describeSet(y)
	b := s.describeFrom(p, r, a, c)
	if b == nil || s.countOnly {
		return b
	}
	limit := s.logCutoff() / 2
	if s.permutations == nil || len(s.data.Samples) >= leastBoundedSamples {
		if s.isSurelyRobust([2]null.Outline{a.Outline(), c.Outline()}, [2]extremes{extremesOf(x), extremesOf(y)}, kernel.SumSquares(r), limit) {
			return b
		}
	}
	b.Fragile = s.logPWithoutInfluential(room.Copy(x), room.Copy(y), r, limit) > limit
	return b
}

// describeFrom measures all but fragility, given the correlations between the sides.
func (s *search) describeFrom(p pair, r []float64, x, y null.Description) *Bimodule {
	b, t := &Bimodule{X: p[sideX].members, Y: p[sideY].members}, kernel.SumSquares(r)
	logP, passes := s.logPValues(x, y, t)
	if !passes {
		return nil
	}
	if b.Log10P, b.Strength = logP/math.Ln10, math.Sqrt(t/b.pairs()); !s.countOnly {
		b.measureEdges(r)
	}
	return b
}

// measureEdges counts the essential edges, given all the correlations between the sides.
func (b *Bimodule) measureEdges(r []float64) {
	b.ConnectivityThreshold = connectivityThreshold(r, len(b.X), len(b.Y))
	for _, v := range r {
		if b.isEssential(v) {
			b.EssentialEdges++
		}
	}
	b.TreeMultiplicity = float64(b.EssentialEdges) / float64(len(b.X)+len(b.Y)-1)
}

func (b Bimodule) isEssential(r float64) bool {
	return math.Abs(r) >= b.ConnectivityThreshold-tieTolerance
}

// connectivityThreshold is the weakest edge of the maximum spanning tree on |r|
// (section 2.6), where r has a rows and b columns. Each node of the larger side
// joins its best partner, which leaves a small graph on the nodes of the other.
func connectivityThreshold(r []float64, a, b int) float64 {
	many, few, manyStride, fewStride := a, b, b, 1
	if a < b {
		many, few, manyStride, fewStride = b, a, 1, b
	}
	threshold, edges := 1.0, make([]float64, few)
	room := scratch.Borrow()
	defer room.Release()
	links := kernel.Split(room.Zeros(few*few), few)
	for node := range many {
		for k := range edges {
			edges[k] = math.Abs(r[node*manyStride+k*fewStride])
		}
		best := floats.MaxIdx(edges)
		threshold = min(threshold, edges[best])
		for k, v := range edges {
			if v > links[best][k] {
				links[best][k], links[k][best] = v, v
			}
		}
	}
	return min(threshold, weakestTreeLink(links))
}

// weakestTreeLink grows the maximum spanning tree of a symmetric matrix by Prim's algorithm.
func weakestTreeLink(links kernel.Vectors) float64 {
	const joined = -1
	reach := make([]float64, len(links)) // each node's strongest link to the tree
	weakest, node := 1.0, 0
	for range len(links) - 1 {
		reach[node] = joined
		for k, v := range links[node] {
			if reach[k] != joined && v > reach[k] {
				reach[k] = v
			}
		}
		node = floats.MaxIdx(reach)
		weakest = min(weakest, reach[node])
	}
	return weakest
}

// Edges returns a bimodule's essential edges, ordered by X and then Y.
func Edges(d *engine.Dataset, b Bimodule) []engine.Edge {
	if !b.fits(d) {
		return nil
	}
	edges := make([]engine.Edge, 0, b.EssentialEdges)
	for i, r := range d.Correlations(b.X, b.Y) {
		if b.isEssential(r) {
			edges = append(edges, engine.Edge{X: b.X[i/len(b.Y)], Y: b.Y[i%len(b.Y)], Weight: r})
		}
	}
	return edges
}

// Jaccard is the share of two bimodules' feature pairs that they have in common.
func Jaccard(a, b Bimodule) float64 {
	x := len(intersect(a.X, b.X))
	if x == 0 {
		return 0
	}
	shared := float64(x) * float64(len(intersect(a.Y, b.Y)))
	return shared / (a.pairs() + b.pairs() - shared)
}

// Scores summarises each side of a bimodule by one number for each sample, with
// mean 0 and variance 1. The weights are the leading singular vectors of the
// correlations between the sides, and each score rises with most of its members.
func Scores(d *engine.Dataset, b Bimodule) (x, y []float64) {
	if !b.fits(d) {
		return nil, nil
	}
	scores := score.Of(d, b.X, b.Y)
	return scores.X.Score, scores.Y.Score
}
