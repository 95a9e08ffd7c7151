package loaders

import (
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
)

// isTotalLine reports whether the two names of a line can only be a spreadsheet's label for a sum, as in "Total,,15".
// ALL is also a leukaemia and a gene, so it must be shown to be a sum by its weights.
func isTotalLine(x, y string) bool {
	plain := func(name string) bool { return isTotal(name) && simplify(name) != "all" }
	return plain(x) && y == "" || plain(y) && x == ""
}

// dropTotalNodes removes each node that is named like a total and whose edges sum up the others:
// a last line such as "Total,all,15", or the margins of a table that was made long.
func (b *networkBuilder) dropTotalNodes() {
	for range 2 {
		for x := len(b.X) - 1; x >= 0; x-- {
			if isTotal(b.X[x]) {
				b.dropIfTotal(int32(x))
			}
		}
		b.swapSides()
	}
}

func (b *networkBuilder) swapSides() {
	b.X, b.Y = b.Y, b.X
	for i, e := range b.Edges {
		b.Edges[i].X, b.Edges[i].Y = e.Y, e.X
	}
}

func (b *networkBuilder) dropIfTotal(x int32) {
	// These hold, for each node of the other side, the weight from x, and the sum and number of those from the rest.
	own, others, counts := make([]float64, len(b.Y)), make([]float64, len(b.Y)), make([]int, len(b.Y))
	var edges []engine.Edge
	all := 0.0
	for _, e := range b.Edges {
		if e.X == x {
			own[e.Y], edges = e.Weight, append(edges, e)
		} else {
			others[e.Y], counts[e.Y], all = others[e.Y]+e.Weight, counts[e.Y]+1, all+e.Weight
		}
	}
	switch {
	case len(edges) == 1 && counts[edges[0].Y] == 0 && len(b.Edges) > 2:
		// Without weights, the count of the edges stands where a name would.
		y := edges[0].Y
		if !isSum(edges[0].Weight, all) && (b.weighted || b.Y[y] != countingName(len(b.Edges)-2) && b.Y[y] != countingName(b.lines-2)) {
			return
		}
		b.swapSides()
		b.removeX(y)
		b.swapSides()
	case len(edges) == 0 || slices.Max(counts) < 2 || !slices.EqualFunc(own, others, isSum):
		return
	}
	b.in.notef("dropped %s, which is the sum of the other edges and no node", naming.Quote(b.X[x]))
	b.removeX(x)
}

func (b *networkBuilder) removeX(x int32) {
	b.X = slices.Delete(b.X, int(x), int(x)+1)
	b.Edges = slices.DeleteFunc(b.Edges, func(e engine.Edge) bool { return e.X == x })
	for i, e := range b.Edges {
		if e.X > x {
			b.Edges[i].X--
		}
	}
}

// isSum allows for rounded numbers beside the sum of the exact ones.
func isSum(total, sum float64) bool { return math.Abs(total-sum) <= 0.01*math.Abs(sum) }
