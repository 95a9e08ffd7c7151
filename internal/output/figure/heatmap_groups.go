package figure

import (
	"math"
	"strconv"
)

// groupAxis is the groups of the rows or the columns of a heatmap, which are named opposite the items.
type groupAxis struct {
	// bounds holds the item at which each group starts, and then the end of the last.
	bounds []float64
	names  []string
	// numbered is set when the names are only the groups' numbers.
	numbered bool
	// level is set when each name of a group of columns fits above its group without being turned.
	level bool
}

var groupStyle = style{size: smallSize, color: grey}

func newGroupAxis(sizes []int, names []string, longest float64) groupAxis {
	a := groupAxis{bounds: []float64{0}, names: groupStyle.shorten(names, longest), numbered: names == nil}
	for g, size := range sizes {
		a.bounds = append(a.bounds, a.bounds[g]+float64(size))
		if a.numbered && len(sizes) > 1 {
			a.names = append(a.names, strconv.Itoa(g+1))
		}
	}
	return a
}

// levelled lays the names flat if they fit, whole, over cells of the given width.
func (a groupAxis) levelled(names []string, cell float64) groupAxis {
	for g := range min(len(names), len(a.bounds)-1) {
		if groupStyle.width(names[g])+2 > (a.bounds[g+1]-a.bounds[g])*cell {
			return a
		}
	}
	if !a.numbered {
		a.names, a.level = names, true
	}
	return a
}

func (a groupAxis) room() float64 {
	if a.names == nil {
		return 1
	} else if a.level {
		return groupStyle.size + 6
	}
	return max(groupStyle.size, groupStyle.width(a.names...)) + 4
}

// labels returns the groups that are named and the middle of each name. Numbers
// that would overlap are left out, while words move aside if they can all fit.
func (a groupAxis) labels(cell, gap float64) (groups []int, places []float64) {
	length := a.bounds[len(a.bounds)-1] * cell
	movable := !a.numbered && float64(len(a.names))*gap <= length
	last := math.Inf(-1)
	for g := range min(len(a.names), len(a.bounds)-1) {
		if middle := (a.bounds[g] + a.bounds[g+1]) / 2 * cell; movable || middle-last >= gap {
			groups, places, last = append(groups, g), append(places, middle), middle
		}
	}
	return groups, spread(places, gap, 0, length)
}

// drawGroups rules off and names the groups, and outlines the chosen blocks.
func (h Heatmap) drawGroups(p pen, rows, columns nameAxis, rowGroups, columnGroups groupAxis) {
	const rule, manyGroups, gap = 0.5, 20, 3
	thickness, ruleColor := rule, black
	if len(h.Outlined) > 0 || max(len(rowGroups.bounds), len(columnGroups.bounds)) > manyGroups {
		thickness, ruleColor = rule/2, lightGrey
	}
	width, height := columns.length(), rows.length()
	for _, bound := range rowGroups.bounds[1:] {
		p.line(ruleColor, thickness, 0, bound*rows.cell, width, bound*rows.cell)
	}
	for _, bound := range columnGroups.bounds[1:] {
		p.line(ruleColor, thickness, bound*columns.cell, 0, bound*columns.cell, height)
	}
	p.outline(black, rule, 0, 0, width, height)
	for _, b := range h.Outlined {
		x, y := columnGroups.bounds[b.Column]*columns.cell, rowGroups.bounds[b.Row]*rows.cell
		p.outline(black, 1.5*rule, x, y, columnGroups.bounds[b.Column+1]*columns.cell-x, rowGroups.bounds[b.Row+1]*rows.cell-y)
	}
	groups, places := rowGroups.labels(rows.cell, groupStyle.size+1)
	for i, g := range groups {
		p.text(rowGroups.names[g], groupStyle, width+gap, places[i])
	}
	s, apart, y := groupStyle, groupStyle.size+1, -float64(gap)
	switch {
	case columnGroups.level:
		s.anchor, s.color, y = 0.5, black, y-s.size/2
	case columnGroups.numbered:
		s.anchor, apart, y = 0.5, s.width(columnGroups.names...)+2, y-s.size/3
	default:
		s.upwards = true
	}
	groups, places = columnGroups.labels(columns.cell, apart)
	for i, g := range groups {
		p.text(columnGroups.names[g], s, places[i], y)
	}
}
