package cocommunity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/lanes"
)

const (
	// rounding is the relative difference under which two scores are equal.
	rounding = 1e-12
	// maxSweeps is a guard: every sweep raises the co-modularity, so they do end.
	maxSweeps = 100
	// A move is refused if it makes the node's edges e^maxLikelihoodLoss times less
	// likely, unless the node is over dominantShare of its group and so sets that
	// likelihood itself.
	maxLikelihoodLoss = 3
	dominantShare     = 0.1
)

// moveNodes moves nodes between groups, a side at a time, until none gains. With the
// sign of each block held fixed, global co-modularity is a sum over one side's
// nodes, so all can move at once; the signs then follow, which gains again.
func (g *graph) moveNodes(ctx context.Context, f fit) fit {
	t := g.tabulate(f.partition)
	for sweep, still := 0, 0; still < 2 && sweep < 2*maxSweeps && ctx.Err() == nil; sweep++ {
		var moved bool
		if t, moved = g.reassign(f.partition, t, sweep%2, comodularityScores(t, sweep%2)); moved {
			still = 0
		} else {
			still++
		}
	}
	f.comodularity = t.global()
	return f
}

// scores says how well a node suits each group of its own side.
type scores struct {
	// perWeight[other][own] is earned for each unit of weight into group other of the opposite side.
	perWeight [][]float64
	// perNode is earned regardless.
	perNode []float64
}

func newScores(t table, side int, perWeight func(own, other int) float64) scores {
	s := scores{make([][]float64, len(t.degree[1-side])), make([]float64, len(t.degree[side]))}
	for other := range s.perWeight {
		s.perWeight[other] = make([]float64, len(s.perNode))
		for own := range s.perNode {
			s.perWeight[other][own] = perWeight(own, other)
		}
	}
	return s
}

// comodularityScores gives Σ sign(block) · (weight − expected weight) over a group's blocks.
func comodularityScores(t table, side int) scores {
	sign := func(own, other int) float64 { return math.Copysign(1, t.local(side, own, other)) }
	expected := make([]float64, len(t.degree[side]))
	for own := range expected {
		for other, degree := range t.degree[1-side] {
			expected[own] += sign(own, other) * degree / t.total
		}
	}
	return newScores(t, side, func(own, other int) float64 { return sign(own, other) - expected[own] })
}

// profile is a node's weight into each group of the opposite side.
type profile struct {
	into []float64
	// reached lists the groups into which it has any.
	reached []int32
}

func (f *profile) load(a *adjacency, node int, opposite []int32) {
	for _, other := range f.reached {
		f.into[other] = 0
	}
	f.reached = f.reached[:0]
	neighbours, weights := a.edges(node)
	for e, j := range neighbours {
		if f.into[opposite[j]] == 0 {
			f.reached = append(f.reached, opposite[j])
		}
		f.into[opposite[j]] += math.Abs(weights[e])
	}
}

// reassign gives each node of a side its best group, but never takes a group's
// last node. It returns the new table, and whether any moved.
//
// Co-modularity sees only the signs of blocks, so on its own it would move a node
// with a third of its edges in some block to a group that has none there. The
// likelihood of the blockmodel vetoes such moves.
func (g *graph) reassign(p partition, t table, side int, s scores) (after table, moved bool) {
	weight := slices.Clone(t.weight)
	a, sizes, labels := &g.sides[side], p.sizes(side), p.labels[side]
	likelihood := g.likelihoodScores(p, t, side)
	score, edges := make([]float64, p.k[side]), profile{into: make([]float64, p.k[1-side])}
	amounts := make([]float64, p.k[1-side])
	screen := newMoveScreen(s, p.labels[1-side])
	for i, current := range labels {
		if screen.rulesOut(a, i, current) {
			continue
		}
		edges.load(a, i, p.labels[1-side])
		copy(score, s.perNode)
		amounts = amounts[:0]
		for _, other := range edges.reached {
			amounts = append(amounts, edges.into[other])
		}
		lanes.AddRows(score, s.perWeight, 0, edges.reached, amounts)
		best := int32(floats.MaxIdx(score))
		if sizes[current] == 1 || score[best] <= score[current]+rounding*a.degree[i] {
			continue
		}
		if likelihood.gain(edges, current, best) > -maxLikelihoodLoss || a.degree[i] > dominantShare*t.degree[side][current] {
			sizes[current]--
			sizes[best]++
			labels[i], moved = best, true
			if g.unweighted {
				edges.shift(weight, p.k, side, current, best)
			}
		}
	}
	if moved && !g.unweighted {
		// Sums of fractions depend on their order, so they are taken afresh.
		return g.tabulate(p), true
	}
	return newTable(weight, p.k), moved
}

// shift moves a node's edges from one group's blocks to another's.
func (f *profile) shift(weight []float64, k [2]int, side int, from, to int32) {
	strides := [2]int{k[1], 1}
	for _, other := range f.reached {
		blocks := weight[int(other)*strides[1-side]:]
		blocks[int(from)*strides[side]] -= f.into[other]
		blocks[int(to)*strides[side]] += f.into[other]
	}
}

// gain is what a node's edges earn when it changes group.
func (s scores) gain(edges profile, from, to int32) float64 {
	gain := 0.0
	for _, other := range edges.reached {
		gain += edges.into[other] * (s.perWeight[other][to] - s.perWeight[other][from])
	}
	return gain
}
