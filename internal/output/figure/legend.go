package figure

import (
	"image/color"
	"slices"

	"biview/views"
)

// legend explains one kind of symbol. Legends flow like words beneath a figure.
type legend struct {
	title   string
	entries []entry
}

// entry is a symbol and what it means.
type entry struct {
	label string
	width float64
	// draw puts the symbol to the right of the pen, and level with it.
	draw func(pen)
}

func swatchEntry(label string, c color.NRGBA) entry {
	const side = 6
	return entry{label, side, func(p pen) { p.fill(c, 0, -side/2, side, side) }}
}

func lineEntry(label string, with paint) entry {
	const length = 14
	return entry{label, length, func(p pen) { p.path(with, false, point{}, point{length, 0}) }}
}

func markerEntry(label string, class int, c color.NRGBA) entry {
	const radius = 2.2
	return entry{label, 2.5 * radius, func(p pen) { p.marker(class, c, radius, 0, radius) }}
}

// scaleLegend is a bar of all a scale's colours, between its two ends. An end that some of the values drawn go beyond says so.
func scaleLegend(scale views.Scale, drawn []float64, limit float64, colorOf func(float64) color.NRGBA) legend {
	const length, thickness, steps = 72.0, 6.0, 24
	low := -limit
	if scale.Unsigned {
		low = 0
	}
	end := func(at, outwards float64, sign string) string {
		const unseen = 0.01
		if slices.ContainsFunc(drawn, func(v float64) bool { return (v-at)*outwards > unseen*limit }) {
			return sign + views.Number(at)
		}
		return views.Number(at)
	}
	text, lowest := style{size: textSize}, end(low, -1, "≤ ")
	left := text.width(lowest) + 3
	return legend{scale.Name, []entry{{end(limit, +1, "≥ "), left + length, func(p pen) {
		p.text(lowest, text, 0, 0)
		values, colors := make([]float64, steps), make([]color.NRGBA, steps)
		for i := range colors {
			values[i] = low + (limit-low)*float64(i)/(steps-1)
			colors[i] = colorOf(values[i])
		}
		bar := p.at(left, -thickness/2)
		if bar.grid(colors, steps, length, thickness); p.inline {
			bar.markNegatives(values, steps, limit, length, thickness, colorOf)
		}
		p.outline(grey, 0.3, left, -thickness/2, length, thickness)
	}}}}
}

// arrangeLegends returns how to draw the legends within a width, and their height.
func arrangeLegends(legends []legend, width float64) (draw func(pen), height float64) {
	const row, gap = 11.0, 3.0
	var steps []func(pen)
	x := 0.0
	place := func(e entry, s style) {
		label := s.cut(e.label, width-e.width-gap)
		if x > 0 && x+e.width+gap+s.width(label) > width || height == 0 {
			x, height = 0, height+row
		}
		left, y, start := x, height-row/2, e.width+min(gap, e.width)
		steps = append(steps, func(p pen) {
			e.draw(p.at(left, y))
			p.text(label, s, left+start, y)
		})
		x += start + s.width(label) + 2.5*gap
	}
	text, title := style{size: textSize}, style{size: textSize, color: grey}
	for _, l := range legends {
		length := title.width(l.title)
		for _, e := range l.entries {
			length += e.width + text.width(e.label) + 3.5*gap
		}
		// A legend that will not fit the rest of a line starts a new one.
		if x > 0 && len(l.entries) > 0 && x+length > width {
			x = width
		}
		if l.title != "" && len(l.entries) > 0 {
			place(entry{label: l.title, draw: func(pen) {}}, title)
		}
		for _, e := range l.entries {
			place(e, text)
		}
		if x > 0 {
			x += 2 * gap
		}
	}
	return func(p pen) {
		for _, step := range steps {
			step(p)
		}
	}, height
}
