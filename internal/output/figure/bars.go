package figure

import (
	"fmt"
	"slices"

	"biview/views"
)

// Bars is a named bar for each of some values, from the top down. XLabel says what the values are.
type Bars struct {
	Caption
	Bars []Bar
	// Classes optionally names the kinds of bar, such as the two views.
	Classes []string
}

// Bar is one of [Bars].
type Bar struct {
	Name  string
	Value float64
	// Note is written at its end, as in "12 of 40".
	Note  string
	Class int
}

func (f Bars) layout(room float64) body {
	const row, mostBars = 10.0, 50
	bars := slices.DeleteFunc(slices.Clone(f.Bars), func(b Bar) bool { return !finite(b.Value) })
	if len(bars) == 0 {
		return nothing(f.Caption)
	}
	b := body{Caption: f.Caption}
	if len(bars) > mostBars {
		b.notes = []string{fmt.Sprintf("The first %d of %s are shown.", mostBars, views.Count(len(bars)))}
		bars = bars[:mostBars]
	}
	name, note := style{size: textSize, anchor: 1}, style{size: smallSize, color: grey}
	var names []string
	axis, noteRoom := views.Axis{Label: f.XLabel}, overhang
	for _, bar := range bars {
		names, noteRoom = append(names, name.cut(bar.Name, 0.45*room)), max(noteRoom, note.width(note.cut(bar.Note, room/5))+3)
		axis.Min, axis.Max = min(axis.Min, bar.Value), max(axis.Max, bar.Value)
	}
	left := name.width(names...) + 4
	x := newScale(axis, min(0.7*chartWidth, room-left-noteRoom), 30, []float64{0})
	b.width, b.height = left+x.length+noteRoom, row*float64(len(bars))+2+roomBelow
	// The second class is hollow, which tells two apart without colour.
	paintOf := func(class int) paint {
		if class%2 == 1 {
			return paint{fill: paler(SideColors[1], 0.75), stroke: SideColors[1], thickness: axisRule}
		}
		return paint{fill: SideColors[0]}
	}
	var classes legend
	for class, label := range f.Classes {
		if slices.ContainsFunc(bars, func(b Bar) bool { return b.Class == class }) {
			classes.entries = append(classes.entries, entry{label, 6, func(p pen) { p.box(paintOf(class), 0, -3, 6, 6) }})
		}
	}
	b.legends = []legend{classes}
	b.draw = func(p pen) {
		p = p.at(left, 0)
		for i, bar := range bars {
			y := (float64(i) + 0.5) * row
			p.box(paintOf(bar.Class), x.at(0), y-0.35*row, x.at(bar.Value)-x.at(0), 0.7*row)
			p.text(names[i], name, -4, y)
			p.text(note.cut(bar.Note, room/5), note, x.at(max(0, bar.Value))+3, y)
		}
		x.drawBelow(p.at(0, b.height-roomBelow))
	}
	return b
}
