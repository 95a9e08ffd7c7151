package output

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"biview/engine"
	"biview/views"
)

// nodeColors tell X from Y, and are far from the orange and blue of the signs.
var nodeColors = [2]color.NRGBA{{0x12, 0x7a, 0x70, 0xff}, {0x4a, 0x4a, 0x5a, 0xff}}

func edgeColor(weight float64) color.NRGBA {
	if weight < 0 {
		return color.NRGBA{0x2b, 0x72, 0xb8, 0xff}
	}
	return color.NRGBA{0xe0, 0x70, 0x1a, 0xff}
}

const (
	networkHeight = 560.0
	widestSpacing = 16.0
	headingRoom   = 14.0
	keyRoom       = 22.0
	// extraEdges are drawn besides each node's strongest. More would be a blur.
	extraEdges = 600
)

// column is the layout of one side of a network.
type column struct {
	heading string
	count   int
	// spacing is the distance between nodes, and top the place of the first.
	spacing, top float64
	// named lists the nodes that have room for their names.
	named     []int
	names     []string
	nameStyle style
}

func newColumn(names []string, degrees []int, label string, height float64) column {
	c := column{heading: label, count: len(names), spacing: height / float64(max(1, len(names)))}
	c.top = c.spacing / 2
	c.nameStyle.size = max(smallestText, min(textSize, 0.9*c.spacing))
	byDegree := make([]int, len(names))
	for i := range byDegree {
		byDegree[i] = i
	}
	slices.SortStableFunc(byDegree, func(a, b int) int { return cmp.Compare(degrees[b], degrees[a]) })
	reach := 0
	if c.spacing < smallestText {
		reach = int(1.1 * smallestText / c.spacing)
		c.heading = fmt.Sprintf("%s (%s)", label, views.Count(len(names)))
	}
	covered := make([]bool, len(names))
	for _, i := range byDegree {
		if covered[i] {
			continue
		}
		c.named, c.names = append(c.named, i), append(c.names, names[i])
		for j := max(0, i-reach); j <= min(i+reach, len(names)-1); j++ {
			covered[j] = true
		}
	}
	c.names = c.nameStyle.shorten(c.names, longestName)
	return c
}

func (c column) y(node int) float64 { return c.top + float64(node)*c.spacing }

func (c column) room() float64 {
	return max(c.nameStyle.width(c.names...)+margin, style{size: textSize, bold: true}.width(c.heading)/2)
}

// draw puts the nodes at x, with their names to the left of X and the right of Y.
func (c column) draw(p pen, side int, x float64) {
	const radius, gap = 2.4, 5
	p.text(c.heading, style{size: textSize, bold: true, color: nodeColors[side], anchor: 0.5}, x, -headingRoom+textSize/2)
	for node := range c.count {
		p.dot(nodeColors[side], x, c.y(node), min(radius, max(0.4*c.spacing, 0.4)))
	}
	c.nameStyle.anchor = float64(1 - side)
	for i, node := range c.named {
		p.dot(nodeColors[side], x, c.y(node), min(radius, max(0.4*c.spacing, 1.2)))
		p.text(c.names[i], c.nameStyle, x+gap*float64(2*side-1), c.y(node))
	}
}

func (g Graph) layout() (Caption, float64, float64, func(pen)) {
	g = g.untangled()
	height := min(networkHeight, widestSpacing*float64(max(len(g.X), len(g.Y))))
	degrees := g.degrees()
	left, right := newColumn(g.X, degrees[0], g.XLabel, height), newColumn(g.Y, degrees[1], g.YLabel, height)
	span := min(max(height/2, 130), bodyWidth-left.room()-right.room())
	edges := views.Backbone(g.Edges, len(g.X), len(g.Y), extraEdges)
	caption := g.Caption
	if len(edges) < len(g.Edges) {
		caption.Subtitle += fmt.Sprintf(" Of %s, %s are drawn: each node's strongest, then the strongest of the rest.",
			views.Plural(len(g.Edges), "edge"), views.Count(len(edges)))
	}
	if len(left.named) < len(g.X) || len(right.named) < len(g.Y) {
		caption.Subtitle += " Where names would overlap, the node with most edges is named."
	}
	return caption, left.room() + span + right.room(), headingRoom + height + keyRoom, func(p pen) {
		lines := newEdgeStyle(edges)
		lines.drawKey(p.at(0, headingRoom+height+keyRoom-textSize), g.WeightName)
		p = p.at(left.room(), headingRoom)
		for _, e := range slices.Backward(edges) {
			p.line(lines.color(e.Weight), lines.thickness(e.Weight), 0, left.y(int(e.X)), span, right.y(int(e.Y)))
		}
		left.draw(p, 0, 0)
		right.draw(p, 1, span)
	}
}

// edgeStyle makes stronger edges thicker, and all of them fainter as they grow in number.
type edgeStyle struct {
	weakest, strongest float64
	thickest           float64
	opacity            uint8
	// signs lists the signs present.
	signs []float64
}

func newEdgeStyle(edges []engine.Edge) edgeStyle {
	crowding := math.Max(1, math.Cbrt(float64(len(edges))/20))
	s := edgeStyle{thickest: 2 / crowding, opacity: uint8(220 / math.Sqrt(crowding))}
	if len(edges) > 0 {
		s.strongest, s.weakest = math.Abs(edges[0].Weight), math.Abs(edges[len(edges)-1].Weight)
	}
	for _, sign := range []float64{1, -1} {
		if slices.ContainsFunc(edges, func(e engine.Edge) bool { return e.Weight*sign > 0 }) {
			s.signs = append(s.signs, sign)
		}
	}
	return s
}

func (s edgeStyle) thickness(weight float64) float64 {
	if s.strongest == s.weakest {
		return s.thickest / 2
	}
	return s.thickest * (0.35 + 0.65*(math.Abs(weight)-s.weakest)/(s.strongest-s.weakest))
}

func (s edgeStyle) color(weight float64) color.NRGBA {
	c := edgeColor(weight)
	c.A = s.opacity
	return c
}

// drawKey shows the weakest and the strongest line of each sign.
func (s edgeStyle) drawKey(p pen, name string) {
	const sampleLength, gap = 14, 3
	text := style{size: textSize - 1}
	p.text(name, style{size: textSize, color: grey}, 0, 0)
	x := style{size: textSize}.width(name) + 2*gap
	for _, sign := range s.signs {
		for _, weight := range slices.Compact([]float64{sign * s.weakest, sign * s.strongest}) {
			label := cellNumber(weight, s.strongest)
			p.line(edgeColor(weight), s.thickness(weight), x, 0, x+sampleLength, 0)
			p.text(label, text, x+sampleLength+gap, 0)
			x += sampleLength + text.width(label) + 3*gap
		}
	}
}
