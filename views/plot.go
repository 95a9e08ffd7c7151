package views

import (
	"math"

	"biview/internal/base/canvas"
)

// Plot is a chart of curves and points on two axes.
type Plot struct {
	X, Y   Axis
	Series []Series
	Rules  []Rule
}

// Series is one curve or one set of points. Points that are not finite are skipped.
type Series struct {
	// Name, if given, puts the series in the legend.
	Name  string
	X, Y  []float64
	Style canvas.Style
	// Joined draws a line through the points.
	Joined bool
	// Marker is drawn at each point. Without one a point is a fine dot.
	Marker rune
	// Low and High optionally give a spread at each point, drawn as a band.
	Low, High []float64
}

// Rule is a labelled reference line.
type Rule struct {
	At       float64
	Vertical bool
	Label    string
	Style    canvas.Style
}

// PlotArea converts data to positions on the canvas that a [Plot] was drawn on.
type PlotArea struct {
	rect canvas.Rect
	x, y Axis
}

// Cell is the screen cell of a point.
func (a PlotArea) Cell(x, y float64) (column, row int) {
	dotX, dotY := a.dot(x, y)
	return a.rect.X + dotX/canvas.DotsAcross, a.rect.Y + dotY/canvas.DotsDown
}

// Nearest is the index of the point closest to a screen cell, or -1 if there is none.
func (a PlotArea) Nearest(xs, ys []float64, column, row int) int {
	nearest, least := -1, math.MaxInt
	for i := range xs {
		x, y := a.Cell(xs[i], ys[i])
		// A cell is about twice as tall as it is wide.
		if d := (x-column)*(x-column) + 4*(y-row)*(y-row); d < least && a.holds(xs[i], ys[i]) {
			nearest, least = i, d
		}
	}
	return nearest
}

func (a PlotArea) holds(x, y float64) bool {
	return finite(a.x.fraction(x)) && finite(a.y.fraction(y))
}

// dot is the braille dot of a point within the plotting area; points outside go to its edge.
func (a PlotArea) dot(x, y float64) (int, int) {
	place := func(fraction float64, dots int) int {
		if math.IsNaN(fraction) {
			return 0
		}
		return int(clamp(fraction, 0, 1)*float64(dots-1) + 0.5)
	}
	return place(a.x.fraction(x), a.rect.W*canvas.DotsAcross), place(1-a.y.fraction(y), a.rect.H*canvas.DotsDown)
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// Draw shows the chart, with the name of the Y axis and the legend above it.
func (p Plot) Draw(c canvas.Canvas) PlotArea {
	area := p.drawAxes(c)
	inside := c.Window(area.rect)
	for _, r := range p.Rules {
		area.drawRule(inside, r)
	}
	for _, s := range p.Series {
		area.drawCurve(inside, s)
	}
	for _, s := range p.Series {
		area.drawBand(inside, s)
	}
	for _, s := range p.Series {
		area.drawPoints(inside, s)
	}
	for _, r := range p.Rules {
		area.labelRule(inside, r)
	}
	p.drawLegend(c.Row(0).Inset(1, 0))
	return area
}

func (p Plot) drawLegend(c canvas.Canvas) {
	var legend Line
	for _, s := range p.Series {
		if s.Name == "" {
			continue
		}
		key := s.Marker
		if key == 0 && s.Joined {
			key = '━'
		} else if key == 0 {
			key = '•'
		}
		legend = append(legend, Span{"  " + string(key) + " ", s.Style}, Span{s.Name, Plain})
	}
	end := c.Text(0, 0, canvas.Truncate(p.Y.Label, max(c.Width()/3, c.Width()-legend.Width())), Muted)
	legend.Draw(c, max(end, c.Width()-legend.Width()), 0)
}

func (a PlotArea) drawCurve(c canvas.Canvas, s Series) {
	for i := 1; s.Joined && i < len(s.X); i++ {
		if a.holds(s.X[i-1], s.Y[i-1]) && a.holds(s.X[i], s.Y[i]) {
			x0, y0 := a.dot(s.X[i-1], s.Y[i-1])
			x1, y1 := a.dot(s.X[i], s.Y[i])
			c.Line(x0, y0, x1, y1, s.Style)
		}
	}
}

func (a PlotArea) drawPoints(c canvas.Canvas, s Series) {
	for i := range s.X {
		if !a.holds(s.X[i], s.Y[i]) {
			continue
		}
		if x, y := a.dot(s.X[i], s.Y[i]); s.Marker == 0 {
			c.Dot(x, y, s.Style)
		} else {
			c.Set(x/canvas.DotsAcross, y/canvas.DotsDown, s.Marker, s.Style)
		}
	}
}

// drawBand stipples the blank cells between the low and high curves.
func (a PlotArea) drawBand(c canvas.Canvas, s Series) {
	for i := range s.Low {
		next := min(i+1, len(s.Low)-1)
		if !a.holds(s.X[i], s.Low[i]+s.High[i]) || !a.holds(s.X[next], s.Low[next]+s.High[next]) {
			continue
		}
		x0, top0 := a.dot(s.X[i], s.High[i])
		x1, top1 := a.dot(s.X[next], s.High[next])
		_, bottom0 := a.dot(s.X[i], s.Low[i])
		_, bottom1 := a.dot(s.X[next], s.Low[next])
		for x := x0; x <= x1; x++ {
			between := func(from, to int) int { return (from + (to-from)*(x-x0)/max(1, x1-x0)) / canvas.DotsDown }
			for y := between(top0, top1); y <= between(bottom0, bottom1); y++ {
				if char, _ := c.At(x/canvas.DotsAcross, y); char == ' ' {
					c.Set(x/canvas.DotsAcross, y, '·', Border)
				}
			}
		}
	}
}

func (a PlotArea) drawRule(c canvas.Canvas, r Rule) {
	if x, y := a.dot(r.At, r.At); r.Vertical {
		c.Sub(x/canvas.DotsAcross, 0, 1, c.Height()).Fill('╎', r.Style)
	} else {
		c.Row(y/canvas.DotsDown).Fill('╌', r.Style)
	}
}

// labelRule writes a rule's label in the first blank place along it.
func (a PlotArea) labelRule(c canvas.Canvas, r Rule) {
	x, y := a.dot(r.At, r.At)
	if !r.Vertical {
		for x := range c.Width() {
			if spot := c.Sub(x, y/canvas.DotsDown, canvas.Width(r.Label), 1); isBlank(spot) {
				spot.Text(0, 0, r.Label, r.Style)
				break
			}
		}
		return
	}
	if r.Label == "" {
		return
	}
	label, width := "◂ "+r.Label, canvas.Width(r.Label)+2
	if x = x/canvas.DotsAcross + 1; x+width > c.Width() {
		label, x = r.Label+" ▸", x-width-1
	}
	for y := range c.Height() {
		if isBlank(c.Sub(x, y, width, 1)) {
			c.Text(x, y, label, r.Style)
			return
		}
	}
}

// isBlank reports whether a row holds nothing that text may not cover.
func isBlank(row canvas.Canvas) bool {
	for x := range row.Width() {
		if char, _ := row.At(x, 0); char != ' ' && char != '·' && char != '╎' && char != '╌' {
			return false
		}
	}
	return true
}
