package views

import (
	"math"

	"biview/internal/base/canvas"
)

// edgeStyle draws the edges of a network as gentle S-curves.
type edgeStyle struct {
	style         canvas.Style
	thick, dashed bool
	// solid allows a level edge to be a line of whole cells, which cuts whatever crosses it.
	solid bool
}

// relativeStrength is near 0 for the weakest edge and 1 for the strongest, and
// near 1 for all if they hardly differ.
func relativeStrength(weight, weakest, strongest float64) float64 {
	const slack = 0.05
	return (math.Abs(weight) - weakest + slack) / (strongest - weakest + slack)
}

// signedEdgeStyle is for an edge whose strength runs from 0 to 1 among those drawn.
func signedEdgeStyle(weight, strength float64) edgeStyle {
	style := Signed(weight)
	style.Fg = style.Fg.Mix(slate, 0.6*(1-strength))
	return edgeStyle{style: style, thick: strength > 0.7}
}

// across joins a row at the left edge of c to a row at its right edge.
func (e edgeStyle) across(c canvas.Canvas, from, to int) {
	if c.Terminal().ASCII {
		e.drawASCII(c, from, to)
		return
	}
	if from == to && e.solid {
		e.drawLevel(c.Row(from))
		return
	}
	length := c.Width() * canvas.DotsAcross
	from, to = from*canvas.DotsDown+1, to*canvas.DotsDown+1
	e.eachDot(length, from, to, func(along, aside int) {
		c.Dot(along, aside, e.style)
		if e.thick {
			c.Dot(along, aside+1, e.style)
		}
	})
}

// drawLevel draws a level edge as a solid line, which reads better than dots.
func (e edgeStyle) drawLevel(row canvas.Canvas) {
	line := '─'
	if e.thick {
		line = '━'
	}
	for x := range row.Width() {
		if !e.dashed || x%3 < 2 {
			row.Set(x, 0, line, e.style)
		}
	}
}

// drawASCII draws an edge in whole characters: a slope that leaves the left row at
// once, and then a level run. Edges from one row share their slope.
func (e edgeStyle) drawASCII(c canvas.Canvas, from, to int) {
	level := func(x, y, length int) {
		for i := range length {
			if char, _ := c.At(x+i, y); char != '/' && char != '\\' && (!e.dashed || (x+i)%2 == 0) {
				c.Set(x+i, y, '-', e.style)
			}
		}
	}
	step, slope, rows := clamp(to-from, -1, 1), '\\', max(to-from, from-to)
	if step < 0 {
		slope = '/'
	}
	column := func(row int) int { return 1 + max(0, 2*row-1)*min(2*rows, c.Width()-4)/max(1, 2*rows) }
	level(0, from, 1)
	for row := 1; row <= rows; row++ {
		c.Set(column(row), from+step*row, slope, e.style)
	}
	level(column(rows), to, c.Width())
}

// down joins a column of dots at the top of c to one at its bottom.
func (e edgeStyle) down(c canvas.Canvas, from, to int) {
	e.eachDot(c.Height()*canvas.DotsDown, from, to, func(along, aside int) {
		c.Dot(aside, along, e.style)
		if e.thick {
			c.Dot(aside^1, along, e.style)
		}
	})
}

// eachDot visits the dots of a curve that moves aside from one place to another over a length.
func (e edgeStyle) eachDot(length, from, to int, dot func(along, aside int)) {
	const dash, gap = 3, 2
	aside, drawn := from, 0
	for along := range length {
		t := float64(along) / float64(max(1, length-1))
		// Half a straight line and half a smoothstep: enough bend to read as one edge, not so much that fans overlap.
		target := from + int(float64(to-from)*(t+t*t*(3-2*t))/2+0.5*float64(clamp(to-from, -1, 1)))
		for first := true; first || aside != target; first = false {
			aside += clamp(target-aside, -1, 1)
			if drawn++; !e.dashed || drawn%(dash+gap) < dash {
				dot(along, aside)
			}
		}
	}
}
