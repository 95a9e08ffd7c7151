package blockmodel

import (
	"context"
	"fmt"
	"math"
	"slices"

	"biview/engine"
	"biview/engine/blockmodel"
	"biview/internal/base/memory"
	"biview/internal/output/figure"
	"biview/views"
)

// mostRuns is about the most rows, and the most columns, in a heatmap of a huge table. It is a variable for the tests.
var mostRuns = 2000

// Picture is a heatmap of a table. In that of a huge one, a row or column is the mean of a run of neighbours.
type Picture struct {
	views.HeatmapData
	// Starts has, for X and for Y, the place in their order at which each run begins.
	Starts [2][]int
	// longest is the length of the longest run on each side.
	longest [2]int
}

// Heatmap orders the rows, and the columns of each layer, by first membership.
// All kinds share a scale, so that residuals look as small as they are.
func (g *CellGrid) Heatmap(ctx context.Context, progress engine.Progress) (Picture, error) {
	order, sizes := g.grouped()
	return g.heatmap(ctx, order, sizes, progress)
}

// grouped returns the levels of X and of Y in order of first membership, and how many each group has.
func (g *CellGrid) grouped() (order, sizes [2][]int) {
	for w := range order {
		for _, levels := range g.r.Members(w) {
			order[w], sizes[w] = append(order[w], levels...), append(sizes[w], len(levels))
		}
	}
	return order, sizes
}

// heatmap draws some levels, in groups of the given sizes unless those are nil.
func (g *CellGrid) heatmap(ctx context.Context, order, sizes [2][]int, progress engine.Progress) (p Picture, err error) {
	shown, groupNames := slices.Clone(g.names), [2][]string{}
	for w, room := range [2]int{mostRuns, max(mostRuns/g.layers(), 1)} {
		if p.longest[w] = 1; g.r.isHuge() {
			p.longest[w] = max(1, (len(order[w])+room-1)/room)
		}
		if sizes[w] != nil {
			groupNames[w] = g.r.GroupNames(w, g.inputs)
		}
		p.Starts[w], sizes[w] = runsOf(len(order[w]), sizes[w], p.longest[w])
		shown[w] = runNames(views.Reorder(g.r.DisplayNames(w, g.inputs), order[w]), p.Starts[w])
	}
	if g.layers() > 1 {
		sizes[1], groupNames[1] = slices.Repeat([]int{len(p.Starts[1])}, g.layers()), newGridLayout(g.names[1:]).columnNames(" × ")
	}
	values, err := g.meansOfRuns(ctx, order, p, progress)
	if err != nil {
		return p, err
	}
	p.HeatmapData = views.HeatmapData{
		Matrix:  views.Dense(values, len(p.Starts[0]), len(p.Starts[1])*g.layers(), nil, nil),
		Rows:    views.HeatmapAxis{Names: views.NewLabels(shown[0]), GroupSizes: sizes[0], GroupNames: groupNames[0]},
		Columns: views.HeatmapAxis{Names: views.NewLabels(newGridLayout(shown).columnNames(" × ")), GroupSizes: sizes[1], GroupNames: groupNames[1]},
		Scale:   views.Scale{Name: string(g.kind), Limit: blockLimit(g.r)},
	}
	if g.r.Fit.Response == blockmodel.Bernoulli {
		p.Scale.Limit, p.Scale.Unsigned = 1, g.kind != Residual
	}
	return p, nil
}

// runsOf cuts each group into runs, and returns where they start and how many each group has.
func runsOf(count int, sizes []int, longest int) (starts, runs []int) {
	if sizes == nil {
		starts, _ = runsOf(count, []int{count}, longest)
		return starts, nil
	}
	first := 0
	for _, size := range sizes {
		n := (size + longest - 1) / longest
		for run := range n {
			starts = append(starts, first+run*size/n)
		}
		runs, first = append(runs, n), first+size
	}
	return starts, runs
}

func runNames(names []string, starts []int) []string {
	ofRuns, ends := views.Reorder(names, starts), append(slices.Clone(starts), len(names))[1:]
	for run, end := range ends {
		if others := end - starts[run] - 1; others > 0 {
			ofRuns[run] += fmt.Sprintf(" +%d", others)
		}
	}
	return ofRuns
}

func (g *CellGrid) meansOfRuns(ctx context.Context, order [2][]int, p Picture, progress engine.Progress) ([]float64, error) {
	width := len(p.Starts[1]) * g.layers()
	values := memory.Block[float64](len(p.Starts[0]) * width)
	if p.longest == [2]int{1, 1} {
		return values, g.eachRow(ctx, order, progress, func(i int, cells []float64) bool {
			copy(values[i*width:], cells)
			return true
		})
	}
	runOf := func(w, place int) int {
		next, _ := slices.BinarySearch(p.Starts[w], place+1)
		return next - 1
	}
	columnOf := make([]int, len(order[1])*g.layers())
	for j := range columnOf {
		columnOf[j] = j/len(order[1])*len(p.Starts[1]) + runOf(1, j%len(order[1]))
	}
	counts := make([]float64, len(values))
	err := g.eachRow(ctx, order, progress, func(i int, cells []float64) bool {
		first := runOf(0, i) * width
		for j, value := range cells {
			if !math.IsNaN(value) {
				values[first+columnOf[j]] += value
				counts[first+columnOf[j]]++
			}
		}
		return true
	})
	for at, n := range counts {
		values[at] /= n
	}
	return values, err
}

// figure says in its caption whether neighbours were averaged.
func (p Picture) figure(caption figure.Caption, groupNames [2][]string) figure.Heatmap {
	if p.longest != [2]int{1, 1} {
		caption.Subtitle += fmt.Sprintf(" Each value is itself the mean of up to %d × %d neighbours.", p.longest[0], p.longest[1])
	}
	return figure.Heatmap{Caption: caption, HeatmapData: p.HeatmapData, GroupNames: groupNames}
}
