package views

import (
	"math"
	"slices"

	"biview/engine"
)

// Network draws a [Graph] as two columns of named nodes joined by edges.
//
// Near-identical features share a node until it is expanded. At first only as
// many nodes are named as fit, those with the strongest edges, and the rest of
// each side is folded into one; zooming in names more, and the columns scroll.
// The zero value is empty.
type Network struct {
	graph   *Graph
	columns [2]nodeColumn
	// side has the cursor.
	side int
	// rows is the height that the columns were arranged for, and zoom doubles
	// the number of nodes that they name.
	rows, zoom int
	// threshold hides weaker edges, and pieces is what that leaves.
	threshold float64
	pieces    components
	// partners lists the cursor's edges, and listing gives that list the keys.
	partners     List
	partnerEdges []engine.Edge
	listing      bool
	layout       networkLayout
}

type nodeColumn struct {
	labels *Labels
	nodes  []node
	nodeOf []int
	// expanded holds the strongest feature of each bundle that is shown opened.
	expanded      map[int]bool
	cursor, first int
}

type node struct {
	// features has the strongest first.
	features []int
	// bundle is the strongest feature of the bundle that the node is, or is part of.
	bundle int
	// folded marks the node that stands for all those not named.
	folded bool
}

// SetGraph replaces the contents, and puts the cursor on the strongest node of X.
func (n *Network) SetGraph(g *Graph) {
	*n = Network{rows: max(n.rows, minNamed)}
	if g == nil || len(g.edges) == 0 {
		return
	}
	n.graph = g
	for side := range n.columns {
		n.columns[side] = nodeColumn{labels: NewLabels(g.names[side]), expanded: map[int]bool{}}
	}
	n.arrange()
	n.setThreshold(0)
}

// minNamed is the fewest nodes of a side that are named, however low the panel.
const minNamed = 3

// arrange chooses and orders the nodes, keeping each cursor on its feature.
func (n *Network) arrange() {
	var (
		groups  [2][][]int
		groupOf [2][]int
		named   [2]int
	)
	for side, bundles := range n.graph.bundles {
		if named[side] = len(bundles); named[side] > n.rows<<n.zoom {
			named[side] = n.rows<<n.zoom - 1
		}
		groups[side] = bundles[:named[side]]
		groupOf[side] = slices.Repeat([]int{named[side]}, len(n.graph.names[side]))
		for group, features := range groups[side] {
			for _, feature := range features {
				groupOf[side][feature] = group
			}
		}
	}
	// The folded nodes take part in choosing links, as they do when drawn, but always go last.
	links, complete := n.legibleLinks(n.graph.edges, groupOf, [2]int{named[sideX] + 1, named[sideY] + 1})
	links = slices.DeleteFunc(links, func(l link) bool { return l.ends[sideX] == named[sideX] || l.ends[sideY] == named[sideY] })
	for side, order := range reduceCrossings(named, links, !complete) {
		n.columns[side].fill(Reorder(groups[side], order), n.graph.bundles[side][named[side]:], n.graph.bundles[side][0][0])
	}
	n.listPartners()
	n.scroll()
}

// legibleLinks returns all the links if they can be told apart, and otherwise each node's strongest.
func (n *Network) legibleLinks(edges []engine.Edge, nodeOf [2][]int, nodes [2]int) (links []link, complete bool) {
	most := max(12, 3*n.rows/2)
	if links, complete = backbone(edges, nodeOf, nodes, most); complete && len(links) <= most {
		return links, true
	}
	return backbone(edges, nodeOf, nodes, 0)
}

func (c *nodeColumn) fill(named, rest [][]int, cursorFeature int) {
	if c.nodes != nil {
		cursorFeature = c.nodes[c.cursor].features[0]
	}
	c.nodes = nil
	for _, bundle := range named {
		if !c.expanded[bundle[0]] {
			c.nodes = append(c.nodes, node{features: bundle, bundle: bundle[0]})
			continue
		}
		for i := range bundle {
			c.nodes = append(c.nodes, node{features: bundle[i : i+1], bundle: bundle[0]})
		}
	}
	if len(rest) > 0 {
		c.nodes = append(c.nodes, node{features: slices.Concat(rest...), bundle: -1, folded: true})
	}
	c.nodeOf = make([]int, len(c.labels.names))
	for i, node := range c.nodes {
		for _, feature := range node.features {
			c.nodeOf[feature] = i
		}
	}
	c.cursor = c.nodeOf[cursorFeature]
}

func (n *Network) current() node { return n.columns[n.side].nodes[n.columns[n.side].cursor] }

// Move moves the cursor along a column or across to the other, where it lands
// on the strongest partner. In the list of edges it moves through that.
func (n *Network) Move(dx, dy int) {
	if n.graph == nil {
		return
	}
	if n.listing {
		n.partners.Move(dx, dy)
		return
	}
	if side := clamp(n.side+clamp(dx, -1, 1), sideX, sideY); side != n.side {
		n.crossTo(side)
	}
	c := &n.columns[n.side]
	c.cursor = clamp(c.cursor+clamp(dy, -len(c.nodes), len(c.nodes)), 0, len(c.nodes)-1)
	n.listPartners()
}

func (n *Network) crossTo(side int) {
	if e, ok := n.Edge(); ok {
		n.columns[side].cursor = n.columns[side].nodeOf[end(e, side)]
	}
	n.side = side
}

// Cursor is the strongest feature of the node under the cursor, as [Network.Select] takes it. Both are -1 in an empty network.
func (n *Network) Cursor() (x, y int) {
	at := [2]int{-1, -1}
	if n.graph != nil {
		at[n.side] = n.current().features[0]
	}
	return at[sideX], at[sideY]
}

// Select moves the cursor to a feature of X, or if x is negative of Y, and makes sure that it is named.
func (n *Network) Select(x, y int) {
	if n.graph == nil {
		return
	}
	side, feature := sideAndIndex(x, y)
	n.side, n.listing = side, false
	c := &n.columns[side]
	for c.cursor = c.nodeOf[feature]; n.current().folded || n.current().features[0] != feature; c.cursor = c.nodeOf[feature] {
		n.Expand()
	}
	n.listPartners()
}

// Zoom names twice as many nodes (1), half as many (−1), or as many as fit (0).
func (n *Network) Zoom(step int) {
	if n.graph == nil || step > 0 && !n.hasFolded() {
		return
	}
	if n.zoom = max(0, n.zoom+step); step == 0 {
		n.zoom = 0
	}
	n.arrange()
}

func (n *Network) hasFolded() bool {
	return n.rows<<n.zoom < max(len(n.graph.bundles[sideX]), len(n.graph.bundles[sideY]))
}

func (n *Network) unfold() {
	for n.hasFolded() {
		n.zoom++
	}
	n.arrange()
}

// CanExpand reports whether the cursor is on a bundle, or in an expanded one.
func (n *Network) CanExpand() bool {
	return n.graph != nil && !n.listing && (len(n.current().features) > 1 || n.columns[n.side].expanded[n.current().bundle])
}

// Expand opens or closes the bundle under the cursor, or names all the folded nodes.
func (n *Network) Expand() {
	if !n.CanExpand() {
		return
	}
	at, expanded := n.current(), n.columns[n.side].expanded
	if at.folded {
		n.unfold()
		return
	}
	expanded[at.bundle] = !expanded[at.bundle]
	n.arrange()
}

// Threshold is the weakest |weight| that is drawn.
func (n *Network) Threshold() float64 { return n.threshold }

// StepThreshold raises (1) or lowers (−1) the threshold to the next round
// number at which the edges change.
func (n *Network) StepThreshold(step int) {
	if n.graph == nil {
		return
	}
	const perUnit = 50
	shown, all := len(n.graph.above(n.threshold)), n.graph.edges
	if step > 0 {
		weakest := math.Abs(all[shown-1].Weight)
		if next := (math.Floor(weakest*perUnit+1e-9) + 1) / perUnit; len(n.graph.above(next)) > 0 {
			n.setThreshold(next)
		}
	} else if shown < len(all) {
		n.setThreshold(math.Floor(math.Abs(all[shown].Weight)*perUnit-1e-9) / perUnit)
	}
}

func (n *Network) setThreshold(threshold float64) {
	n.threshold = max(threshold, math.Abs(n.graph.edges[len(n.graph.edges)-1].Weight))
	n.pieces = n.graph.components(n.graph.above(n.threshold))
	n.listPartners()
}
