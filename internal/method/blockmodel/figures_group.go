package blockmodel

import (
	"context"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/figure"
	"biview/views"
)

// ofGroup draws a group of X or Y: its part of a grid, which may be nil, and its block with the group that it goes with.
func (f Figures) ofGroup(ctx context.Context, g group, grid *CellGrid) []output.NamedFigure {
	if g.way >= 2 || grid == nil || len(g.members) == 0 {
		return nil
	}
	r, other := f.Model, 1-g.way
	var levels [2][]int
	levels[g.way] = r.Members(g.way)[slices.Index(r.Ways[g.way].Groups, g.name)]
	levels[other] = r.Members(other)[slices.Index(r.Ways[other].Groups, g.class)]
	all := []output.NamedFigure{{Make: func(ctx context.Context) (figure.Figure, error) {
		caption := f.caption("Group "+g.name+": the "+string(grid.kind)+" table", "Its members, the purest first, against the whole other side.", f.wayName(0), f.wayName(1))
		return grid.slice(ctx, caption, g.way, levels[g.way])
	}}}
	if len(levels[other]) == 0 {
		return all
	}
	caption := f.caption("Group "+g.name+" with "+g.class, "Each member's strongest "+string(grid.kind)+" cell in the block.", f.wayName(0), f.wayName(1))
	block := f.subgraph(ctx, grid, levels)
	all = append(all, output.NamedFigure{Make: func(ctx context.Context) (figure.Figure, error) { return block.Network(ctx, caption) }})
	if method.OnGenome(block.Inputs) {
		all = append(all, output.Ready("", block.Genome(caption)))
	}
	if method.OnMap(block.Inputs) {
		var shares [2][]float64
		for w, name := range map[int]string{g.way: g.name, other: g.class} {
			for _, level := range levels[w] {
				shares[w] = append(shares[w], r.Fit.Memberships[w][level][slices.Index(r.Ways[w].Groups, name)])
			}
		}
		onMap := caption
		onMap.Subtitle = "Where the members of the two groups are."
		all = append(all, output.Ready("", block.Map(onMap, shares, views.Scale{Name: "membership", Limit: 1, Unsigned: true})))
	}
	return all
}

// slice is the heatmap of some levels of X or of Y.
func (g *CellGrid) slice(ctx context.Context, caption figure.Caption, w int, levels []int) (figure.Heatmap, error) {
	order, sizes := g.grouped()
	groupNames := [2][]string{g.r.Ways[0].Groups, g.r.Ways[1].Groups}
	order[w], sizes[w], groupNames[w] = levels, nil, nil
	if g.layers() > 1 {
		groupNames[1] = nil
	}
	picture, err := g.heatmap(ctx, order, sizes, nil)
	return picture.figure(caption, groupNames), err
}

// subgraph joins each of some levels of X and Y to its strongest cell among them, in any layer. It is unfinished if ctx ends.
func (f Figures) subgraph(ctx context.Context, grid *CellGrid, levels [2][]int) method.Subgraph {
	block := method.Subgraph{Source: f.Source, WeightName: string(grid.kind)}
	var strongest [2][]engine.Edge
	for w := range levels {
		block.Names[w], strongest[w] = naming.Pick(f.Model.Ways[w].Levels, levels[w]), make([]engine.Edge, len(levels[w]))
	}
	_ = grid.eachRow(ctx, levels, nil, func(x int, cells []float64) bool {
		for layer := range slices.Chunk(cells, len(levels[1])) {
			for y, weight := range layer {
				for w, at := range [2]int{x, y} {
					if math.Abs(weight) > math.Abs(strongest[w][at].Weight) {
						strongest[w][at] = engine.Edge{X: int32(x), Y: int32(y), Weight: weight}
					}
				}
			}
		}
		return true
	})
	onlyOfY := slices.DeleteFunc(strongest[1], func(e engine.Edge) bool { return strongest[0][e.X] == e })
	block.Edges = slices.DeleteFunc(slices.Concat(strongest[0], onlyOfY), func(e engine.Edge) bool { return e.Weight == 0 })
	block.Hubs = block.Heaviest(1)
	block.Locate()
	return block
}

// Enrichment has a bar for the most enriched set of each group.
func (f Figures) Enrichment() output.NamedFigure {
	bars := figure.Bars{Classes: []string{f.wayName(0), f.wayName(1)}}
	bars.Caption = f.caption("What the groups are enriched for", "Each one's leading set, by Fisher's exact test. Beside it: the members in it, of its size.", "−log10 q", "")
	for i, e := range f.Model.Enrichment {
		if before := f.Model.Enrichment[max(0, i-1)]; i == 0 || before.Way != e.Way || before.Label() != e.Label() {
			bar := e.set().Bar(e.Way)
			bar.Name = e.Label() + ": " + bar.Name
			bars.Bars = append(bars.Bars, bar)
		}
	}
	return output.Ready("blockmodel-enrichment", bars)
}
