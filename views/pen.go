package views

import (
	"math"

	"biview/internal/base/canvas"
)

// pen draws the edges of a network as gentle S-curves.
type pen struct {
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

// signedPen is the pen for an edge whose strength runs from 0 to 1 among its fellows.
func signedPen(weight, strength float64) pen {
	style := Signed(weight)
	style.Fg = style.Fg.Mix(slate, 0.6*(1-strength))
	return pen{style: style, thick: strength > 0.7}
}

// across joins a row at the left edge of c to a row at its right edge.
func (p pen) across(c canvas.Canvas, from, to int) {
	if c.Terminal().ASCII {
		p.branch(c, from, to)
		return
	}
	if from == to && p.solid {
		p.rule(c.Row(from))
		return
	}
	length := c.Width() * canvas.DotsAcross
	from, to = from*canvas.DotsDown+1, to*canvas.DotsDown+1
	p.trace(length, from, to, func(along, aside int) {
		c.Dot(along, aside, p.style)
		if p.thick {
			c.Dot(along, aside+1, p.style)
		}
	})
}

// rule draws a level edge as a solid line, which reads better than dots.
func (p pen) rule(row canvas.Canvas) {
	line := '─'
	if p.thick {
		line = '━'
	}
	for x := range row.Width() {
		if !p.dashed || x%3 < 2 {
			row.Set(x, 0, line, p.style)
		}
	}
}

// branch draws an edge in whole characters: a slope that leaves the left row at
// once, and then a level run. Edges from one row share their slope.
func (p pen) branch(c canvas.Canvas, from, to int) {
	level := func(x, y, length int) {
		for i := range length {
			if char, _ := c.At(x+i, y); char != '/' && char != '\\' && (!p.dashed || (x+i)%2 == 0) {
				c.Set(x+i, y, '-', p.style)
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
		c.Set(column(row), from+step*row, slope, p.style)
	}
	level(column(rows), to, c.Width())
}

// down joins a column of dots at the top of c to one at its bottom.
func (p pen) down(c canvas.Canvas, from, to int) {
	p.trace(c.Height()*canvas.DotsDown, from, to, func(along, aside int) {
		c.Dot(aside, along, p.style)
		if p.thick {
			c.Dot(aside^1, along, p.style)
		}
	})
}

// trace visits the dots of a curve that moves aside from one place to another over a length.
func (p pen) trace(length, from, to int, dot func(along, aside int)) {
	const dash, gap = 3, 2
	aside, drawn := from, 0
	for along := range length {
		t := float64(along) / float64(max(1, length-1))
		// Half a straight line and half a smoothstep: enough bend to read as a wire, not so much that fans overlap.
		target := from + int(float64(to-from)*(t+t*t*(3-2*t))/2+0.5*float64(clamp(to-from, -1, 1)))
		for first := true; first || aside != target; first = false {
			aside += clamp(target-aside, -1, 1)
			if drawn++; !p.dashed || drawn%(dash+gap) < dash {
				dot(along, aside)
			}
		}
	}
}
