package figure

import (
	"math"

	"biview/views"
)

const (
	chartWidth  = 230.0
	chartHeight = 170.0
	tickLength  = 2.5
	axisRule    = 0.5
)

// scale turns values into distances along an axis of a chart.
type scale struct {
	views.Axis
	length float64
	ticks  []float64
	labels []string
}

// newScale fits an axis to the values, with a tick for about every spacing points.
func newScale(axis views.Axis, length, spacing float64, values ...[]float64) scale {
	s := scale{length: length}
	s.Axis, s.ticks, s.labels = axis.FigureTicks(int(length/spacing), values...)
	return s
}

// at is the distance of a value from the start of the axis. A value beyond an end is put there.
func (s scale) at(value float64) float64 {
	share := (value - s.Min) / (s.Max - s.Min)
	if s.Log {
		share = math.Log(value/s.Min) / math.Log(s.Max/s.Min)
	}
	return s.length * max(0, min(share, 1))
}

func (s scale) holds(value float64) bool {
	return finite(value) && finite(s.at(value)) && (value > 0 || !s.Log)
}

// padded returns an axis a little wider than the values, so that no point sits on the frame.
func padded(label string, values []float64) views.Axis {
	a, _, _ := views.Axis{Label: label}.FigureTicks(0, values)
	pad := (a.Max - a.Min) / 40
	a.Min, a.Max = a.Min-pad, a.Max+pad
	return a
}

var tickStyle = style{size: textSize - 0.5}

// roomBeside is the width that a vertical scale takes, and roomBelow the height of a horizontal one.
func (s scale) roomBeside() float64 {
	return tickStyle.width(s.labels...) + tickLength + axisTitleRoom + 3
}

const roomBelow = tickLength + textSize + axisTitleRoom + 2

// drawBelow draws a horizontal scale that starts at the pen.
func (s scale) drawBelow(p pen) {
	p.line(black, axisRule, 0, 0, s.length, 0)
	for _, tick := range s.ticks {
		p.line(black, axisRule, s.at(tick), 0, s.at(tick), tickLength)
	}
	free := math.Inf(-1)
	for i, tick := range s.ticks {
		if half := tickStyle.width(s.labels[i]) / 2; s.at(tick)-half > free {
			p.text(s.labels[i], style{size: tickStyle.size, anchor: 0.5}, s.at(tick), tickLength+textSize/2+1.5)
			free = s.at(tick) + half + 2
		}
	}
	title := style{size: textSize, anchor: 0.5}
	p.text(title.cut(s.Label, s.length), title, s.length/2, roomBelow-textSize/2-1)
}

// drawBeside draws a vertical scale that ends at the pen, with its values growing upwards.
func (s scale) drawBeside(p pen) {
	p.line(black, axisRule, 0, 0, 0, s.length)
	for _, tick := range s.ticks {
		p.line(black, axisRule, -tickLength, s.length-s.at(tick), 0, s.length-s.at(tick))
	}
	for i, tick := range s.ticks {
		p.text(s.labels[i], style{size: tickStyle.size, anchor: 1}, -tickLength-1.5, s.length-s.at(tick))
	}
	title := style{size: textSize, anchor: 0.5, upwards: true}
	p.text(title.cut(s.Label, s.length), title, textSize/2-s.roomBeside(), s.length/2)
}

// chart is an area between two scales.
type chart struct{ x, y scale }

// overhang leaves room for the last label of a horizontal scale.
const overhang = 10.0

// newChart fits two axes to the values, and the chart to the room.
func newChart(x, y views.Axis, xs, ys [][]float64, width, height, room float64) chart {
	c := chart{y: newScale(y, height, 24, ys...)}
	c.x = newScale(x, min(width, room-c.y.roomBeside()-overhang), 30, xs...)
	return c
}

func (c chart) at(x, y float64) point { return point{c.x.at(x), c.y.length - c.y.at(y)} }

func (c chart) holds(x, y float64) bool { return c.x.holds(x) && c.y.holds(y) }

// body puts the axes round a drawing, whose pen starts at the top left of the area.
func (c chart) body(caption Caption, draw func(pen)) body {
	const top = textSize / 2
	return body{Caption: caption, width: c.y.roomBeside() + c.x.length + overhang, height: top + c.y.length + roomBelow, draw: func(p pen) {
		p = p.at(c.y.roomBeside(), top)
		draw(p)
		c.y.drawBeside(p)
		c.x.drawBelow(p.at(0, c.y.length))
	}}
}
