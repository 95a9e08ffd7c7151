package cocommunity

import (
	"math"

	"biview/engine"
)

// graph is a network's nodes that have edges, seen from each of its two sides.
// Every step of the method treats the sides alike, so they are indexed 0 (X) and 1 (Y).
type graph struct {
	sides [2]adjacency
	// total is d⁺⁺, the weight of all edges.
	total float64
	// unit is Σw²/Σw, the weight that carries as much ICL as one unweighted edge.
	unit   float64
	signed bool
	// unweighted says that every weight is ±1, so that sums of them are exact.
	unweighted bool
}

// adjacency lists, node after node, the edges of one side.
type adjacency struct {
	// node is each node's index in the network, which has count nodes on this side.
	node  []int32
	count int
	// Node i's edges are start[i] to start[i+1] in neighbour and weight.
	start     []int
	neighbour []int32
	// weight keeps its sign, which only the order of a heatmap looks at.
	weight []float64
	degree []float64
}

// newGraph leaves out edges of weight zero. Weights are divided by the largest,
// which changes no statistic and keeps their squares finite.
func newGraph(xCount, yCount int, edges []engine.Edge, unweighted bool) *graph {
	largest := 0.0
	for _, e := range edges {
		largest = max(largest, math.Abs(e.Weight))
	}
	weigh := func(e engine.Edge) float64 {
		if unweighted {
			return math.Copysign(1, e.Weight)
		}
		return math.Copysign(max(math.Abs(e.Weight)/largest, 1e-100), e.Weight)
	}
	sizes := [2][]int{make([]int, xCount), make([]int, yCount)}
	for _, e := range edges {
		if e.Weight != 0 {
			sizes[0][e.X]++
			sizes[1][e.Y]++
		}
	}
	g := &graph{unweighted: true}
	x, y := &g.sides[0], &g.sides[1]
	xPlace, yPlace := x.reserve(sizes[0]), y.reserve(sizes[1])
	squares := 0.0
	for _, e := range edges {
		if e.Weight == 0 {
			continue
		}
		i, j, w := xPlace[e.X], yPlace[e.Y], weigh(e)
		x.add(i, j, w)
		y.add(j, i, w)
		g.total, squares, g.signed = g.total+math.Abs(w), squares+w*w, g.signed || w < 0
		g.unweighted = g.unweighted && math.Abs(w) == 1
	}
	g.unit = squares / g.total
	return g
}

// reserve makes room for the given number of edges at each node, and returns
// the place of each node among those that have any. Until every edge has been
// added, start[i+1] is where node i's next edge goes.
func (a *adjacency) reserve(sizes []int) (place []int32) {
	place, a.count, a.start = make([]int32, len(sizes)), len(sizes), []int{0}
	edges := 0
	for node, size := range sizes {
		if size > 0 {
			place[node] = int32(len(a.node))
			a.node, a.start = append(a.node, int32(node)), append(a.start, edges)
			edges += size
		}
	}
	a.neighbour, a.weight, a.degree = make([]int32, edges), make([]float64, edges), make([]float64, len(a.node))
	return place
}

func (a *adjacency) add(i, neighbour int32, weight float64) {
	a.neighbour[a.start[i+1]], a.weight[a.start[i+1]] = neighbour, weight
	a.start[i+1]++
	a.degree[i] += math.Abs(weight)
}

func (a *adjacency) len() int { return len(a.node) }

func (a *adjacency) edges(i int) (neighbours []int32, weights []float64) {
	return a.neighbour[a.start[i]:a.start[i+1]], a.weight[a.start[i]:a.start[i+1]]
}

func (g *graph) edgeCount() int { return len(g.sides[0].neighbour) }

// eachEdge visits the edges, with the ends given by their places in the graph.
func (g *graph) eachEdge(visit func(i, j int32, weight float64)) {
	for i := range g.sides[0].len() {
		neighbours, weights := g.sides[0].edges(i)
		for e, j := range neighbours {
			visit(int32(i), j, weights[e])
		}
	}
}
