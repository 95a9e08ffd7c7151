package views

import (
	"fmt"
	"math"

	"biview/engine"
	"biview/internal/base/canvas"
)

// listPartners finds the cursor's strongest edge to each bundle of the other
// side, or to each feature of an expanded one.
func (n *Network) listPartners() {
	own, other := &n.columns[n.side], 1-n.side
	var (
		edges           []engine.Edge
		counts          []int
		partners        int
		counted, listed = make([]bool, len(n.graph.names[other])), places(nil, len(n.graph.names[other]))
	)
	for _, e := range n.graph.above(n.threshold) {
		partner := end(e, other)
		if own.nodeOf[end(e, n.side)] != own.cursor || counted[partner] {
			continue
		}
		counted[partner], partners = true, partners+1
		if leader := n.graph.leader[other][partner]; !n.columns[other].expanded[leader] {
			partner = leader
		}
		if listed[partner] < 0 {
			listed[partner], edges, counts = len(edges), append(edges, e), append(counts, 0)
		}
		counts[listed[partner]]++
	}
	name := func(row int) string { return n.label(other, end(edges[row], other)) + times(counts[row]) }
	weight := func(row int) float64 { return edges[row].Weight }
	style := func(row int) canvas.Style { return Signed(weight(row)) }
	n.partnerEdges, n.partners = edges, List{}
	n.listing = n.listing && len(edges) > 0
	n.partners.SetRows(len(edges), []Column{
		{Title: Plural(partners, "partner"), Text: name},
		{Title: "r", Value: weight, Style: style, Text: func(row int) string { return Fixed(weight(row), 2) }},
		{Expendable: 1, Draw: func(c canvas.Canvas, row int) { shareBar(c, math.Abs(weight(row)), style(row)) }},
	})
}

// Edge is the edge chosen in the list, which is at first the cursor's strongest.
func (n *Network) Edge() (engine.Edge, bool) {
	row, ok := n.partners.Current()
	if !ok {
		return engine.Edge{}, false
	}
	return n.partnerEdges[row], true
}

// Listing reports whether the keys are in the list of the cursor's edges.
func (n *Network) Listing() bool { return n.listing }

// SetListing moves the keys into that list, or back to the nodes.
func (n *Network) SetListing(listing bool) { n.listing = listing && len(n.partnerEdges) > 0 }

// Readout names the node under the cursor uncut, with its strongest edges if they are not listed.
func (n *Network) Readout() string {
	if n.graph == nil {
		return ""
	}
	if e, ok := n.Edge(); ok && n.listing {
		return fmt.Sprintf("r = %s  %s × %s", Number(e.Weight), n.columns[sideX].labels.whole[e.X], n.columns[sideY].labels.whole[e.Y])
	}
	at := n.current()
	name := n.columns[n.side].labels.whole[at.features[0]]
	switch {
	case at.folded:
		name = Plural(len(at.features), "feature") + " with weaker edges"
	case len(at.features) > 1:
		name += fmt.Sprintf(" and %s near-identical", Count(len(at.features)-1))
	}
	if len(n.partnerEdges) == 0 {
		return name + ": no edge this strong"
	}
	separator := ": "
	for _, e := range n.partnerEdges {
		next := separator + n.label(1-n.side, end(e, 1-n.side)) + " " + Fixed(e.Weight, 2)
		if n.layout.list.W > 0 || canvas.Width(name+next) > n.layout.width-4 {
			break
		}
		name, separator = name+next, ", "
	}
	return name
}

// Click moves the cursor to the node, or the row of the list, at x, y.
func (n *Network) Click(x, y int) {
	if n.graph == nil {
		return
	}
	if list := n.layout.list; list.Contains(x, y) {
		n.partners.Click(x-list.X, y-list.Y)
		n.SetListing(true)
		return
	}
	n.side, n.listing = sideX, false
	if x > (n.layout.dot[sideX]+n.layout.dot[sideY])/2 {
		n.side = sideY
	}
	c, nearest := &n.columns[n.side], math.MaxInt
	for i := c.first; i < c.first+n.shown(n.side); i++ {
		if distance := max(n.row(n.side, i)-y, y-n.row(n.side, i)); distance < nearest {
			c.cursor, nearest = i, distance
		}
	}
	n.listPartners()
}
