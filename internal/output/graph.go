package output

import (
	"bufio"
	"context"
	"encoding/hex"
	"image/color"
	"iter"
	"math"
	"slices"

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
	graphs     []placedGraph
}

// placedGraph is a graph with its corner, and the place of each member of X and of Y from the top.
type placedGraph struct {
	figure.Graph
	left, top float64
	places    [2][]int
}

// The sizes of a drawing, in the pixels of a network viewer.
const (
	nodeSize    = 12
	nodeSpacing = 40
	graphGap    = 300
)

// drawing is incomplete if the context ends.
func (b *Bundle) drawing(ctx context.Context) *drawing {
	d := &drawing{name: b.Name, provenance: b.Provenance}
	area := 0.0
	for _, g := range b.Graphs {
		width, height := extentOf(g)
		area += (width + graphGap) * (height + graphGap)
	}
	// Fill rows of about the width that makes the whole a landscape page.
	var left, top, bottom float64
	for _, g := range b.Graphs {
		if ctx.Err() != nil {
			break
		} else if left > 1.5*math.Sqrt(area) {
			left, top = 0, bottom+graphGap
		}
		d.graphs = append(d.graphs, placedGraph{g, left, top, g.Places()})
		width, height := extentOf(g)
		left, bottom = left+width+graphGap, max(bottom, top+height)
	}
	return d
}

func extentOf(g figure.Graph) (width, height float64) {
	height = float64(max(len(g.X), len(g.Y)) * nodeSpacing)
	return max(graphGap, height/2), height
}

// nodes yields each node's number, and a cell for each of nodeFields.
func (d *drawing) nodes() iter.Seq2[int, []Cell] {
	return func(yield func(int, []Cell) bool) {
		number := 0
		for _, g := range d.graphs {
			for _, node := range slices.Concat(g.nodes(0), g.nodes(1)) {
				if !yield(number, node) {
					return
				}
				number++
			}
		}
	}
}

// nodes returns those of one side, from the top.
func (g placedGraph) nodes(side int) [][]Cell {
	width, height := extentOf(g.Graph)
	names, degrees := [2][]string{g.X, g.Y}[side], g.Degrees()[side]
	nodes := make([][]Cell, len(names))
	for i, place := range g.places[side] {
		y := g.top + height*(float64(place)+0.5)/float64(len(names))
		nodes[place] = []Cell{
			Text(names[i]), Text(names[i]), Text("xy"[side : side+1]), Text(g.Name), Int(degrees[i]),
			Number(g.left + width*float64(side)), Number(math.Round(y)), Number(nodeSize), hexColor(figure.SideColors[side]),
		}
	}
	return nodes
}

// writeEdges gives appendEdge each edge with its number, and with the numbers of nodes for its ends.
func (d *drawing) writeEdges(out *bufio.Writer, appendEdge func(text []byte, number int, e engine.Edge) []byte) error {
	var text []byte
	first, number := 0, 0
	for _, g := range d.graphs {
		firstY := first + len(g.X)
		for _, e := range g.Edges {
			text = appendEdge(text[:0], number, engine.Edge{X: int32(first + g.places[0][e.X]), Y: int32(firstY + g.places[1][e.Y]), Weight: e.Weight})
			if _, err := out.Write(text); err != nil {
				return err
			}
			number++
		}
		first = firstY + len(g.Y)
	}
	return nil
}

var negativeColor, positiveColor = hexColor(figure.SignColor(-1)).text, hexColor(figure.SignColor(1)).text

func edgeColor(e engine.Edge) string {
	if e.Weight < 0 {
		return negativeColor
	}
	return positiveColor
}

func hexColor(c color.NRGBA) Cell { return Text("#" + hex.EncodeToString([]byte{c.R, c.G, c.B})) }
