package views

import (
	"fmt"
	"math"
	"slices"

	"biview/internal/base/canvas"
)

// networkLayout is where the parts of a [Network] were last drawn.
type networkLayout struct {
	// dot is the screen column of each side's nodes, and label the most that its names take.
	dot, label [2]int
	list       canvas.Rect
	width      int
}

// Draw shows the nodes and edges above a line of counts, and in a wide panel
// the list of the cursor's edges beside them.
func (n *Network) Draw(c canvas.Canvas, focused bool) {
	if n.graph == nil {
		return
	}
	if rows := max(minNamed, c.Height()-1); rows != n.rows {
		n.rows = rows
		n.arrange()
	}
	picture := n.layOut(c)
	if list := n.layout.list; list.W > 0 {
		c.VLine(list.X-1, 0, list.H, Border)
		n.partners.Draw(c.Window(list), focused && n.listing)
	}
	if picture.Width() == 0 {
		return
	}
	n.scroll()
	complete := n.drawLinks(picture, focused)
	for side := range n.columns {
		n.drawNodes(picture, side, focused)
	}
	n.drawCounts(picture.Row(n.rows).Inset(1, 0), complete)
}

// layOut returns the part of c that is left for the picture.
func (n *Network) layOut(c canvas.Canvas) canvas.Canvas {
	const widthForList, widestGap = 88, 60
	l, width := &n.layout, c.Width()
	l.list, l.width = canvas.Rect{}, width
	switch {
	case width >= widthForList:
		width -= clamp(width*3/10, 26, 48) + 1
		l.list = canvas.Rect{X: width + 1, W: c.Width() - width - 1, H: c.Height()}
	case n.listing:
		l.list = canvas.Rect{W: width, H: c.Height()}
		return c.Sub(0, 0, 0, 0)
	}
	var margin [2]int
	for side, column := range n.columns {
		for _, node := range column.nodes {
			if !node.folded {
				margin[side] = max(margin[side], canvas.Width(times(len(node.features))))
			}
		}
	}
	margin[sideX] += 2
	margin[sideY] += 2 + len(" -0.00")
	// The edges keep a third of the width. A side with short names leaves its share to the other.
	room := width*2/3 - margin[sideX] - margin[sideY]
	for side, column := range n.columns {
		l.label[side] = clamp(max(room/2, room-n.columns[1-side].labels.widest), 8, 40)
		folded := column.nodes[len(column.nodes)-1].foldedLabel()
		margin[side] += max(column.labels.need(l.label[side]), canvas.Width(folded))
	}
	slack := max(0, width-margin[sideX]-margin[sideY]-widestGap) / 2
	l.dot = [2]int{margin[sideX] + slack, width - 1 - margin[sideY] - slack}
	return c.Sub(0, 0, width, c.Height())
}

func (n *Network) label(side, feature int) string {
	return n.columns[side].labels.Fit(max(8, n.layout.label[side]))[feature]
}

func (at node) foldedLabel() string {
	if !at.folded {
		return ""
	}
	return Count(len(at.features)) + " more"
}

// times follows a name that stands for several features.
func times(count int) string {
	if count == 1 {
		return ""
	}
	return " ×" + Count(count)
}

func (n *Network) shown(side int) int { return min(n.rows, len(n.columns[side].nodes)) }

// scroll keeps the cursor in view, and on the other side the end of its chosen edge.
func (n *Network) scroll() {
	for side := range n.columns {
		c := &n.columns[side]
		keep := c.cursor
		if e, ok := n.Edge(); side != n.side {
			if keep = c.first + n.shown(side)/2; ok {
				keep = c.nodeOf[end(e, side)]
			}
		}
		c.first = scrollTo(c.first, keep, n.shown(side), len(c.nodes))
	}
}

// row spreads a side's nodes evenly, in a band no taller than the busier side needs.
func (n *Network) row(side, node int) int {
	const widestSpacing = 3
	band := min(n.rows, widestSpacing*max(n.shown(sideX), n.shown(sideY)))
	spacing := band / n.shown(side)
	top := (n.rows - spacing*(n.shown(side)-1) - 1) / 2
	return top + spacing*(node-n.columns[side].first)
}

// drawLinks reports whether every link between the nodes in view was drawn.
func (n *Network) drawLinks(c canvas.Canvas, focused bool) bool {
	var inView [2][]int
	for side, column := range n.columns {
		inView[side] = slices.Clone(column.nodeOf)
		for feature, node := range inView[side] {
			if inView[side][feature] -= column.first; node < column.first || node >= column.first+n.shown(side) {
				inView[side][feature] = -1
			}
		}
	}
	nodes := [2]int{n.shown(sideX), n.shown(sideY)}
	links, complete := n.legibleLinks(n.graph.above(n.threshold), inView, nodes)
	gap := c.Sub(n.layout.dot[sideX]+1, 0, n.layout.dot[sideY]-n.layout.dot[sideX]-1, n.rows)
	var highlighted []link
	if focused {
		own := n.partnerEdges
		if row, ok := n.partners.Current(); ok && n.listing {
			own = own[row : row+1]
		}
		highlighted, _ = backbone(own, inView, nodes, len(own))
	}
	crossed := n.crossedRows(slices.Concat(links, highlighted))
	n.drawEdges(gap, links, crossed, !focused)
	n.drawEdges(gap, highlighted, crossed, true)
	return complete
}

func (n *Network) linkRows(l link) (from, to int) {
	return n.row(sideX, l.ends[sideX]+n.columns[sideX].first), n.row(sideY, l.ends[sideY]+n.columns[sideY].first)
}

// crossedRows marks the rows that any sloping link passes through.
func (n *Network) crossedRows(links []link) []bool {
	crossed := make([]bool, n.rows)
	for _, l := range links {
		if from, to := n.linkRows(l); from != to {
			for row := min(from, to); row <= max(from, to); row++ {
				crossed[row] = true
			}
		}
	}
	return crossed
}

// dimming is how far the edges of other nodes fade towards grey.
const dimming = 0.8

// drawEdges shows strength by thickness and depth of colour, and sign by hue or by
// dashes. It draws the strongest last, since a cell has only one colour.
func (n *Network) drawEdges(gap canvas.Canvas, links []link, crossed []bool, highlighted bool) {
	weakest, strongest := math.Abs(n.graph.edges[len(n.graph.edges)-1].Weight), math.Abs(n.graph.edges[0].Weight)
	for _, l := range slices.Backward(links) {
		from, to := n.linkRows(l)
		edge := edgeStyle{style: canvas.Style{Fg: Signed(l.weight).Fg.Mix(slate, dimming)}}
		if highlighted {
			edge = signedEdgeStyle(l.weight, relativeStrength(l.weight, weakest, strongest))
		}
		edge.solid = !crossed[from]
		// Thick curves would merge in a crowd.
		edge.thick = edge.thick && (edge.solid || 2*len(links) <= n.rows)
		edge.dashed = l.weight < 0 && gap.Terminal().Colors == canvas.NoColor
		edge.across(gap, from, to)
	}
}

func (n *Network) drawNodes(c canvas.Canvas, side int, focused bool) {
	column, dot := &n.columns[side], n.layout.dot[side]
	for i := column.first; i < column.first+n.shown(side); i++ {
		y, at := n.row(side, i), column.nodes[i]
		mark, markStyle, name := n.describe(side, at)
		if i == column.cursor && side == n.side {
			name[0].Style = Focus
			if focused && !n.listing {
				name[0].Style, name[1].Style = Selected, Selected
			}
		}
		c.Set(dot, y, mark, markStyle)
		if side == sideX {
			name.Draw(c, dot-1-name.Width(), y)
			continue
		}
		if weight := n.graph.strongest[side][at.features[0]]; math.Abs(weight) >= n.threshold {
			c.TextRight(dot+7, y, Fixed(weight, 2), Signed(weight))
		}
		name.Draw(c, dot+8, y)
	}
	edge := [2]int{1, c.Width()}[side]
	scrollbar(c.Sub(0, 0, edge, n.rows), column.first, n.shown(side), len(column.nodes))
}

// describe gives a node's symbol, coloured by its piece once there are several, and its name.
func (n *Network) describe(side int, at node) (rune, canvas.Style, Line) {
	name := Line{{n.label(side, at.features[0]), Plain}, {times(len(at.features)), Muted}}
	mark, style := '●', Plain
	switch {
	case at.folded:
		return '◇', Muted, Line{{at.foldedLabel(), Muted}, {}}
	case len(at.features) > 1:
		mark = '◉'
	case n.columns[side].expanded[at.bundle]:
		mark = '•'
	}
	if piece := n.pieces.of[side][at.features[0]]; piece < 0 {
		mark, style, name[0].Style = '○', Muted, Muted
	} else if len(n.pieces.sizes) > 1 {
		style = pieceStyle(piece)
	}
	return mark, style, name
}

// pieceStyle avoids the two colours that mean a sign.
func pieceStyle(piece int) canvas.Style {
	return canvas.Style{Fg: categoryColors[2:][piece%len(categoryColors[2:])]}
}

// drawCounts says how many edges and pieces there are, with a bar of the pieces' sizes.
func (n *Network) drawCounts(c canvas.Canvas, complete bool) {
	text := Plural(len(n.graph.above(n.threshold)), "edge") + " ≥ " + Fixed(n.threshold, 2)
	whole := len(n.pieces.sizes) == 1 && n.pieces.loose == 0
	switch {
	case !whole:
		text += fmt.Sprintf(" · %s, %s loose ", Plural(len(n.pieces.sizes), "piece"), Count(n.pieces.loose))
	case !complete:
		text += ", the strongest drawn"
	}
	x := Line{{text, Muted}}.Draw(c, 0, 0)
	if whole {
		key := Line{{"━ ", Positive}, {"positive  ", Muted}, {"━ ", Negative}, {"negative", Muted}}
		if c.Terminal().Colors == canvas.NoColor {
			key[0].Text, key[2].Text = "─── ", "- - "
		}
		if x+2+key.Width() <= c.Width() {
			key.Draw(c, c.Width()-key.Width(), 0)
		}
		return
	}
	bar, total, done := c.Sub(x, 0, c.Width()-x, 1), len(n.graph.names[sideX])+len(n.graph.names[sideY]), 0
	bar.Fill('·', Border)
	for piece, size := range n.pieces.sizes {
		from := done * bar.Width() / total
		done += size
		bar.Sub(from, 0, max(1, done*bar.Width()/total-from), 1).Fill([]rune("━─")[piece%2], pieceStyle(piece))
	}
}
