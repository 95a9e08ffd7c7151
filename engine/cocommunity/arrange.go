package cocommunity

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"biview/engine"
	"biview/engine/internal/svd"
)

const (
	// arrangeRank bounds the singular vectors used, and so the time taken.
	arrangeRank = 8
	arrangeRuns = 5
	// faint stands in for a zero or missing cell, so that every row has a group.
	faint = 1e-9
)

// Arrange groups and orders a small dense matrix of signed values, such as one
// bimodule's correlations, for a heatmap. values holds one row after another.
//
// Rows and columns are clustered in the singular vectors of the signed
// co-Laplacian, so that those of opposite sign part, and the groups are ordered
// by the row and column co-modularity of the absolute values. A k above the size
// of its side is lowered to it, and one below 1 is chosen from the size.
func Arrange(ctx context.Context, values []float64, rows, columns, kx, ky int) (x, y Side, err error) {
	if rows < 1 || columns < 1 || len(values) != rows*columns {
		return x, y, fmt.Errorf("cannot arrange %d values as %d rows by %d columns", len(values), rows, columns)
	}
	edges := make([]engine.Edge, len(values))
	for cell, v := range values {
		if v == 0 || math.IsNaN(v) || math.IsInf(v, 0) {
			v = faint
		}
		edges[cell] = engine.Edge{X: int32(cell / columns), Y: int32(cell % columns), Weight: v}
	}
	g := newGraph(rows, columns, edges, false)
	p := partition{k: [2]int{groupsFor(rows, kx), groupsFor(columns, ky)}}
	rank := min(max(p.k[0], p.k[1]), arrangeRank)
	triplets, err := svd.Truncated(ctx, g.laplacian(func(weight float64) float64 { return weight }), rank)
	if err != nil {
		return x, y, err
	}
	for side, k := range p.k {
		p.labels[side] = embed(triplets, side, 0, len(triplets.Values), k, false).cluster(k, arrangeRuns, rand.New(rand.NewPCG(1, 1)))
	}
	p = g.rankGroups(p)
	t := g.tabulate(p)
	return g.describe(p, t, 0), g.describe(p, t, 1), ctx.Err()
}

// groupsFor settles the number of groups on a side of n rows or columns.
func groupsFor(n, k int) int {
	if k < 1 {
		return min(4, max(1, int(math.Sqrt(float64(n)/2)+0.5)))
	}
	return min(k, n)
}
