package communities

import (
	"cmp"
	"fmt"
	"slices"

	"biview/internal/method/communities"
	"biview/tui/internal/ui"
)

// shared counts how many of the named nodes each group of a side holds. Groups count from 1.
func (f *found) shared(side int, names []string) []int {
	groups := f.Sides()[side]
	counts := make([]int, 1+len(groups.Sizes))
	for _, name := range names {
		if node, known := f.node[side][name]; known {
			counts[groups.Group[node]]++
		}
	}
	return counts
}

// groupWith is the group of a side that holds exactly the named nodes, or 0.
func (f *found) groupWith(side int, names []string) int {
	group := slices.Index(f.shared(side, names), len(names))
	if group < 1 || f.Sides()[side].Sizes[group-1] != len(names) {
		return 0
	}
	return group
}

// rowOf is the row of the list that holds a block, or -1.
func (f *found) rowOf(xGroup, yGroup int) int {
	for row, b := range f.ranked {
		if b.XGroup == xGroup && b.YGroup == yGroup {
			return row
		}
	}
	return -1
}

// mostLike is the row whose block overlaps an item most, by the Jaccard index of their pairs of nodes.
func (f *found) mostLike(item *communities.CoCommunity) int {
	x, y := f.shared(0, item.XNames), f.shared(1, item.YNames)
	best, highest := 0, 0.0
	for row, b := range f.ranked {
		both, own := x[b.XGroup]*y[b.YGroup], f.X.Sizes[b.XGroup-1]*f.Y.Sizes[b.YGroup-1]
		if jaccard := float64(both) / float64(own+len(item.X)*len(item.Y)-both); jaccard > highest {
			best, highest = row, jaccard
		}
	}
	return best
}

func (t *tab) Links(features ui.Features) []ui.Link {
	f := t.shown
	switch {
	case f == nil && t.search.job.Busy(), f != nil && !f.Tested:
		return []ui.Link{{Text: "grouping…"}}
	case t.state.Inputs != nil && t.state.Inputs.Data != nil && (f == nil || !communities.Same(f.Settings, t.state.Settings)):
		return []ui.Link{{Text: "not grouped yet"}}
	case f == nil:
		return nil
	}
	x, y := f.shared(0, features.X), f.shared(1, features.Y)
	var rows []int
	for row, b := range f.ranked {
		if b.Significant && x[b.XGroup]+y[b.YGroup] > 0 {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(i, j int) int {
		a, b := f.ranked[i], f.ranked[j]
		return cmp.Or(x[b.XGroup]*y[b.YGroup]-x[a.XGroup]*y[a.YGroup], x[b.XGroup]+y[b.YGroup]-x[a.XGroup]-y[a.YGroup])
	})
	var links []ui.Link
	for _, row := range rows {
		b := f.ranked[row]
		about := f.blockName(b)
		if features.AreSeveral() {
			about = features.Overlap(x[b.XGroup], y[b.YGroup], about)
		}
		text := fmt.Sprintf("Co-community %d: %d×%d, Q %.3f, %s", row+1, f.X.Sizes[b.XGroup-1], f.Y.Sizes[b.YGroup-1], b.Comodularity, about)
		links = append(links, t.link(text, row, features))
	}
	switch grouped := slices.Max(append([]int{0}, slices.Concat(x[1:], y[1:])...)) > 0; {
	case links != nil:
		return links
	case !grouped:
		return []ui.Link{{Text: "has no edges in the network"}}
	}
	return []ui.Link{t.link("In the matrix, but in no co-community", -1, features)}
}

// link leads to a row, if it is not negative, with the matrix's cursor on the features.
func (t *tab) link(text string, row int, features ui.Features) ui.Link {
	f := t.shown
	return ui.Link{Text: text, Go: func() func() {
		if t.shown != f {
			return nil
		}
		from, wasOpen, path := t.list.item, t.detail.open, t.levels.path
		t.traits.Close()
		t.listWholeLevel()
		if t.detail.open = false; row >= 0 {
			t.list.choose(row)
			t.matrix.follow(t.list.item)
		}
		for side, names := range [2][]string{features.X, features.Y} {
			if len(names) != 1 {
				continue
			}
			if node, known := f.node[side][names[0]]; known && f.Sides()[side].Group[node] > 0 {
				t.matrix.pinpoint(side, int(node))
				t.host.Focus(t.matrix)
			}
		}
		return func() {
			if t.reveal(from); t.shown == f {
				t.levels.path = path
				t.list.Filter(t.levels.within())
			}
			t.detail.open = wasOpen
		}
	}}
}
