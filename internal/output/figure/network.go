package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/views"
)

const (
	networkHeight = 440.0
	widestSpacing = 11.0
	headingRoom   = 14.0
	// A side of up to allNamed nodes has every name, and a larger one mostNamed.
	allNamed, mostNamed = 70, 45
)

// column is the layout of one side of a network. Named nodes get a line each,
// and the others share what is left, so names never overlap.
type column struct {
	side    int
	heading string
	nodes   []node
	// y is the place of each node, and labels its name, if it is named.
	y        []float64
	labels   []string
	named    int
	size     float64
	crowding float64
}

func newColumn(side int, heading string, nodes []node, height, longest float64) column {
	const namedLine = 7.0
	c := column{side: side, nodes: nodes, named: len(nodes), labels: make([]string, len(nodes))}
	line := height / float64(len(nodes))
	if len(nodes) > allNamed {
		c.named, line = mostNamed, namedLine
		c.crowding = (height - mostNamed*line) / float64(len(nodes)-mostNamed)
	}
	c.size = min(textSize, 0.92*line)
	var names []string
	top, features := 0.0, 0
	for _, n := range nodes {
		step := c.crowding
		if n.rank < c.named {
			step, names = line, append(names, n.name)
		}
		c.y, top, features = append(c.y, top+step/2), top+step, features+n.size
	}
	names = style{size: c.size}.shorten(naming.LastRanks(names), longest)
	for i, n := range nodes {
		if n.rank >= c.named {
			continue
		}
		if c.labels[i], names = names[0], names[1:]; n.size > 1 {
			c.labels[i] += " ×" + views.Count(n.size)
		}
	}
	c.heading = fmt.Sprintf("%s (%s)", c.headingStyle().cut(heading, longest), views.Count(features))
	return c
}

func (c column) headingStyle() style {
	return style{size: textSize, bold: true, color: SideColors[c.side], anchor: float64(1 - c.side)}
}

func (c column) labelStyle(n node) style {
	return style{size: c.size, bold: n.hub, anchor: float64(1 - c.side)}
}

func (c column) room() float64 {
	widest := c.headingStyle().width(c.heading)
	for i, n := range c.nodes {
		widest = max(widest, c.labelStyle(n).width(c.labels[i])+margin)
	}
	return widest
}

// draw puts the nodes at the pen, with their names to the left of X and the right of Y.
func (c column) draw(p pen) {
	const gap, smallestDot = 5.5, 0.45
	outwards, ink := float64(2*c.side-1), SideColors[c.side]
	p.text(c.heading, c.headingStyle(), -outwards*2, -headingRoom+textSize/2)
	if c.named < len(c.nodes) && c.crowding < 2*smallestDot {
		// Dots so close would run together.
		p.line(ink, 2*smallestDot, 0, c.y[0], 0, c.y[len(c.y)-1])
	}
	// Like shapes are drawn together, which keeps an SVG small.
	var small, plain, bundles []float64
	for i, n := range c.nodes {
		switch {
		case n.rank < c.named && n.size > 1:
			bundles = append(bundles, c.y[i])
		case n.rank < c.named:
			plain = append(plain, c.y[i])
		case c.crowding >= 2*smallestDot:
			small = append(small, c.y[i])
		}
	}
	drawDots(p, paint{fill: ink}, min(1.2, 0.42*c.crowding), small)
	drawDots(p, paint{fill: ink}, c.size/3.3, plain)
	drawBundles(p, ink, c.size/3.3, bundles...)
	for i, n := range c.nodes {
		p.text(c.labels[i], c.labelStyle(n), outwards*gap, c.y[i])
	}
}

func drawDots(p pen, with paint, radius float64, ys []float64) {
	for _, y := range ys {
		p.circle(with, 0, y, radius)
	}
}

// drawBundles draws nodes with a ring round them.
func drawBundles(p pen, ink color.NRGBA, radius float64, ys ...float64) {
	drawDots(p, paint{fill: ink}, 1.45*radius, ys)
	drawDots(p, paint{fill: white}, 1.15*radius, ys)
	drawDots(p, paint{fill: ink}, 0.75*radius, ys)
}

func (g Graph) layout(room float64) body {
	if len(g.X) == 0 || len(g.Y) == 0 {
		return nothing(g.Caption)
	}
	nodes, all := g.bundled()
	height := min(networkHeight, widestSpacing*float64(max(len(nodes[0]), len(nodes[1]))))
	longest := min(longestName, room/4)
	left, right := newColumn(0, g.XLabel, nodes[0], height, longest), newColumn(1, g.YLabel, nodes[1], height, longest)
	span := min(max(height/2, 130), room-left.room()-right.room())
	edges := views.Backbone(all, len(nodes[0]), len(nodes[1]), drawnEdges)
	lines := newEdgeStyle(edges)
	b := body{Caption: g.Caption, width: left.room() + span + right.room(), height: headingRoom + height, legends: []legend{lines.legend(g.WeightName)}}
	if len(nodes[0]) < len(g.X) || len(nodes[1]) < len(g.Y) {
		label := "×n: n features " + cmp.Or(g.BundleMeaning, "that are alike")
		b.legends = append(b.legends, legend{entries: []entry{{label, 6, func(p pen) { drawBundles(p.at(3, 0), SideColors[0], 2.1, 0) }}}})
	}
	if slices.ContainsFunc(slices.Concat(nodes[0], nodes[1]), func(n node) bool { return n.hub }) {
		b.notes = append(b.notes, "Hubs are in bold.")
	}
	if left.named < len(nodes[0]) || right.named < len(nodes[1]) {
		b.notes = append(b.notes, fmt.Sprintf("On a crowded side, the %d nodes with the strongest edges are named.", mostNamed))
	}
	if len(edges) < len(all) {
		b.notes = append(b.notes, fmt.Sprintf("Of %s between nodes, %s are drawn: each node's strongest, then the strongest of the rest.",
			views.Plural(len(all), "edge"), views.Count(len(edges))))
	}
	b.draw = func(p pen) {
		p = p.at(left.room(), headingRoom)
		lines.draw(p, edges, func(e engine.Edge) (from, to point) { return point{0, left.y[e.X]}, point{span, right.y[e.Y]} })
		left.draw(p)
		right.draw(p.at(span, 0))
	}
	return b
}
