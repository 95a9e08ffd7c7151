package figure

import (
	"fmt"
	"math"
	"slices"

	"biview/internal/base/naming"
	"biview/views"
)

const (
	longestName   = 145.0
	axisTitleRoom = 12.0
	// leaderRoom is the length of the lines that tie names to crowded items.
	leaderRoom = 9.0
)

// nameAxis is the names along the rows or the columns of a picture.
type nameAxis struct {
	title string
	count int
	// cell is the length of one item.
	cell float64
	// named lists the items that have room for a name.
	named []int
	names []string
	hubs  []bool
	style style
}

// newNameAxis names every item if there is room. Otherwise it names the hubs,
// and in each stretch that has none, the item of greatest strength, which may be nil.
func newNameAxis(title string, names, hubs []string, strength []float64, count int, cell, longest float64) nameAxis {
	a := nameAxis{title: title, count: count, cell: cell, style: style{size: min(textSize, cell), anchor: 1}}
	stride := 1
	if cell < smallestText {
		a.style.size = smallSize
		stride = int(math.Ceil(1.5 * smallSize / cell))
	}
	for start := 0; start < len(names); start += stride {
		best, before := start, len(a.named)
		for i := start; i < min(start+stride, len(names)); i++ {
			if slices.Contains(hubs, names[i]) {
				a.named, a.hubs = append(a.named, i), append(a.hubs, true)
			} else if strength != nil && strength[i] > strength[best] {
				best = i
			}
		}
		if len(a.named) == before {
			a.named, a.hubs = append(a.named, best), append(a.hubs, false)
		}
	}
	a.names = a.style.shorten(naming.LastRanks(naming.Pick(names, a.named)), longest)
	if len(a.named) < len(names) {
		a.title = fmt.Sprintf("%s (%s of %s named)", title, views.Count(len(a.named)), views.Count(count))
	}
	return a
}

func (a nameAxis) length() float64 { return float64(a.count) * a.cell }

func (a nameAxis) leader() float64 {
	if len(a.named) > 0 && a.cell < smallestText {
		return leaderRoom
	}
	return 1.5
}

func (a nameAxis) styleOf(i int) style {
	s := a.style
	s.bold = a.hubs[i]
	return s
}

// room is the space that the names and the title take beside the picture.
func (a nameAxis) room() float64 {
	widest := 0.0
	for i, name := range a.names {
		widest = max(widest, a.styleOf(i).width(name))
	}
	return widest + a.leader() + axisTitleRoom + 2
}

// overhang is how far the title passes each end of a short axis.
func (a nameAxis) overhang(longest float64) float64 {
	return max(0, min(longest, style{size: textSize}.width(a.title))-a.length()) / 2
}

// draw puts the names of rows to the left of the pen, or those of columns below it.
func (a nameAxis) draw(p pen, columns bool, longestTitle float64) {
	place := func(along, away float64) point {
		if columns {
			return point{along, away}
		}
		return point{-away, along}
	}
	items := make([]float64, len(a.named))
	for i, item := range a.named {
		items[i] = (float64(item) + 0.5) * a.cell
	}
	places, reach := spread(items, a.style.size, 0, a.length()), a.leader()
	for i, item := range items {
		leader := []point{place(item, 0), place(item, reach/4), place(places[i], 3*reach/4), place(places[i], reach)}
		if reach < leaderRoom {
			leader = []point{leader[0], leader[3]}
		}
		p.path(paint{stroke: grey, thickness: 0.3}, false, leader...)
	}
	for i, name := range a.names {
		s, at := a.styleOf(i), place(places[i], reach+1.5)
		s.upwards = columns
		p.text(name, s, at.x, at.y)
	}
	title, at := style{size: textSize, color: grey, anchor: 0.5, upwards: !columns}, place(a.length()/2, a.room()-textSize/2)
	p.text(title.cut(a.title, longestTitle), title, at.x, at.y)
}
