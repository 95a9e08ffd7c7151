package output

import (
	"encoding/hex"
	"image/color"
	"math"
	"strconv"

	"biview/engine"
	"biview/internal/output/figure"
)

// The attributes of nodes and edges. Gephi takes label, x, y, size, color and
// weight as its own; it would read a field "r" as red, and wants positive weights.
var (
	nodeFields = []string{"name", "label", "side", "group", "degree", "x", "y", "size", "color"}
	edgeFields = []string{"value", "weight", "color"}
)

// drawing is graphs laid out on one plane, y growing downwards.
type drawing struct {
	name       string
	provenance Provenance
	// nodes have a cell for each of nodeFields. Both ends of an edge index them.
	nodes [][]Cell
	edges []engine.Edge
}

// The sizes of a drawing, in the pixels of a network viewer.
const (
	nodeSize    = 12
	nodeSpacing = 40
	graphGap    = 300
)

func (b *Bundle) drawing() drawing {
	d := drawing{name: b.Name, provenance: b.Provenance}
	area := 0.0
	for _, g := range b.Graphs {
		width, height := extentOf(g)
		area += (width + graphGap) * (height + graphGap)
	}
	// Fill rows of about the width that makes the whole a landscape page.
	var left, top, bottom float64
	for _, g := range b.Graphs {
		if left > 1.5*math.Sqrt(area) {
			left, top = 0, bottom+graphGap
		}
		d.add(g.Ordered(), left, top)
		width, height := extentOf(g)
		left, bottom = left+width+graphGap, max(bottom, top+height)
	}
	return d
}

func extentOf(g figure.Graph) (width, height float64) {
	height = float64(max(len(g.X), len(g.Y)) * nodeSpacing)
	return max(graphGap, height/2), height
}

func (d *drawing) add(g figure.Graph, left, top float64) {
	width, height := extentOf(g)
	degrees := g.Degrees()
	var first [2]int
	for side, names := range [2][]string{g.X, g.Y} {
		first[side] = len(d.nodes)
		for i, name := range names {
			y := top + height*(float64(i)+0.5)/float64(len(names))
			d.nodes = append(d.nodes, []Cell{
				Text(name), Text(name), Text("xy"[side : side+1]), Text(g.Name), Int(degrees[side][i]),
				Number(left + width*float64(side)), Number(math.Round(y)), Number(nodeSize), hexColor(figure.SideColors[side]),
			})
		}
	}
	for _, e := range g.Edges {
		d.edges = append(d.edges, engine.Edge{X: int32(first[0]) + e.X, Y: int32(first[1]) + e.Y, Weight: e.Weight})
	}
}

// edgeCells fills the edgeFields. Six digits are more than a drawing needs, and
// keep the files small.
func edgeCells(e engine.Edge) []Cell {
	var digits [24]byte
	value, _ := strconv.ParseFloat(string(strconv.AppendFloat(digits[:0], e.Weight, 'e', 5, 64)), 64)
	return []Cell{Number(value), Number(math.Abs(value)), hexColor(figure.SignColor(value))}
}

func hexColor(c color.NRGBA) Cell { return Text("#" + hex.EncodeToString([]byte{c.R, c.G, c.B})) }
