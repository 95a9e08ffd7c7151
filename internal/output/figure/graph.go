package figure

import (
	"cmp"
	"math"
	"slices"

	"biview/engine"
	"biview/views"
)

// Graph is a bipartite network, drawn in two columns.
type Graph struct {
	// Name tells it from the other graphs of a file.
	Name string
	Caption
	// X and Y name the nodes.
	X, Y  []string
	Edges []engine.Edge
	// WeightName says what the edges' weights are, such as "r".
	WeightName string
	// Hubs are nodes of X and of Y that are named however little room there is.
	Hubs [2][]string
	// Bundles optionally gives the near-identical nodes of a side the same number, to be drawn as one.
	// BundleMeaning says what they share, as in "correlated at 0.95 or more".
	Bundles       [2][]int
	BundleMeaning string
}

// Besides each node's strongest edge, extraEdges decide the order of the nodes, and drawnEdges are drawn. More would be a blur.
const extraEdges, drawnEdges = 600, 150

// Places gives each node of X and of Y a place, such that few edges cross.
func (g Graph) Places() [2][]int {
	x, y := views.ReduceCrossings(g.Edges, len(g.X), len(g.Y), extraEdges)
	return [2][]int{x, y}
}

// moved puts each item in its place.
func moved[T any](items []T, places []int) []T {
	ordered := make([]T, len(items))
	for i, place := range places {
		ordered[place] = items[i]
	}
	return ordered
}

func renumbered(edges []engine.Edge, x, y []int) []engine.Edge {
	edges = slices.Clone(edges)
	for i, e := range edges {
		edges[i].X, edges[i].Y = int32(x[e.X]), int32(y[e.Y])
	}
	return edges
}

// Degrees counts the edges at each node of X and of Y.
func (g Graph) Degrees() [2][]int {
	degrees := [2][]int{make([]int, len(g.X)), make([]int, len(g.Y))}
	for _, e := range g.Edges {
		degrees[0][e.X]++
		degrees[1][e.Y]++
	}
	return degrees
}

// node stands for a feature, or for a bundle of them under the name of the most important.
type node struct {
	name string
	size int
	hub  bool
	// rank is 0 for the node that most deserves its name.
	rank int
}

// bundled returns the nodes of each side from top to bottom, and the strongest edge between each two.
func (g Graph) bundled() (nodes [2][]node, edges []engine.Edge) {
	var nodeOf [2][]int
	strength := strengths(g.Edges, len(g.X), len(g.Y))
	for side, names := range [2][]string{g.X, g.Y} {
		nodeOf[side] = make([]int, len(names))
		ofBundle := map[int]int{}
		for _, i := range byImportance(names, g.Hubs[side], strength[side]) {
			bundle, hub := i, slices.Contains(g.Hubs[side], names[i])
			if g.Bundles[side] != nil {
				bundle = g.Bundles[side][i]
			}
			at, known := ofBundle[bundle]
			// Two hubs in one bundle stay apart, so that each keeps its name.
			if !known || hub {
				at, ofBundle[bundle] = len(nodes[side]), len(nodes[side])
				nodes[side] = append(nodes[side], node{name: names[i], hub: hub, rank: at})
			}
			nodeOf[side][i] = at
			nodes[side][at].size++
		}
	}
	edges = strongestBetween(g.Edges, nodeOf, len(nodes[0]), len(nodes[1]))
	x, y := views.ReduceCrossings(edges, len(nodes[0]), len(nodes[1]), extraEdges)
	return [2][]node{moved(nodes[0], x), moved(nodes[1], y)}, renumbered(edges, x, y)
}

// strongestBetween keeps one edge between any two nodes, the positive of equals, in order of X and then Y.
func strongestBetween(edges []engine.Edge, nodeOf [2][]int, x, y int) []engine.Edge {
	starts := make([]int, x+1)
	for _, e := range edges {
		starts[nodeOf[0][e.X]+1]++
	}
	for node := range x {
		starts[node+1] += starts[node]
	}
	byX, next := make([]engine.Edge, len(edges)), slices.Clone(starts)
	for _, e := range edges {
		node := nodeOf[0][e.X]
		byX[next[node]] = engine.Edge{X: int32(node), Y: int32(nodeOf[1][e.Y]), Weight: e.Weight}
		next[node]++
	}
	kept, weights, lastX := byX[:0], make([]float64, y), slices.Repeat([]int{-1}, y)
	var partners []int32
	for node := range x {
		partners = partners[:0]
		for _, e := range byX[starts[node]:starts[node+1]] {
			if lastX[e.Y] != node {
				partners, lastX[e.Y], weights[e.Y] = append(partners, e.Y), node, e.Weight
			} else if cmp.Or(cmp.Compare(math.Abs(e.Weight), math.Abs(weights[e.Y])), cmp.Compare(e.Weight, weights[e.Y])) > 0 {
				weights[e.Y] = e.Weight
			}
		}
		slices.Sort(partners)
		for _, partner := range partners {
			kept = append(kept, engine.Edge{X: int32(node), Y: partner, Weight: weights[partner]})
		}
	}
	return kept
}
