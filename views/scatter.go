package views

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
)

// ScatterData is named points, such as samples.
type ScatterData struct {
	XLabel, YLabel string
	X, Y           []float64
	Names          []string
	// By optionally sorts the points into coloured classes.
	By *engine.Field
}

// Scatter is a [Plot] of points with a cursor on one of them. The zero value is empty.
type Scatter struct {
	data   ScatterData
	plot   Plot
	area   PlotArea
	cursor int
}

// SetData replaces the points, and puts the cursor on the one farthest from the origin.
func (s *Scatter) SetData(d ScatterData) {
	*s = Scatter{data: d, plot: Plot{X: Axis{Label: d.XLabel}, Y: Axis{Label: d.YLabel}}}
	classOf, names := make([]int, len(d.X)), []string{""}
	if d.By != nil {
		classOf, names = classify(*d.By)
	}
	for class, name := range names {
		style, marker, _ := Category(class)
		if d.By == nil {
			style = Accent
		} else if name == otherClass || name == missingClass {
			style, marker = Muted, '·'
		}
		s.plot.Series = append(s.plot.Series, Series{Name: name, Style: style, Marker: marker})
	}
	for i := range d.X {
		series := &s.plot.Series[classOf[i]]
		series.X, series.Y = append(series.X, d.X[i]), append(series.Y, d.Y[i])
		if math.Hypot(d.X[i], d.Y[i]) > math.Hypot(d.X[s.cursor], d.Y[s.cursor]) {
			s.cursor = i
		}
	}
}

// Draw shows the points. Where they would crowd, colour alone tells the classes apart.
func (s *Scatter) Draw(c canvas.Canvas, focused bool) {
	if len(s.data.X) == 0 {
		return
	}
	plot := s.plot
	if crowded := 4*len(s.data.X) > c.Width()*c.Height(); crowded && (s.data.By == nil || hasPixels(c.Terminal())) {
		plot.Series = slices.Clone(plot.Series)
		for i := range plot.Series {
			plot.Series[i].Marker = 0
		}
	}
	s.area = plot.drawAxes(c)
	s.area.drawClasses(c.Window(s.area.rect), plot.Series)
	plot.drawLegend(c.Row(0).Inset(1, 0))
	if focused {
		x, y := s.area.Cell(s.data.X[s.cursor], s.data.Y[s.cursor])
		c.Set(x, y, '◆', Selected)
	}
}

// Move steps through the points in order of X (dx) or from the top down (dy).
func (s *Scatter) Move(dx, dy int) {
	n := len(s.data.X)
	if n == 0 {
		return
	}
	values, step := s.data.X, dx
	if dy != 0 {
		values, step = s.data.Y, -dy
	}
	order := orderOrIdentity(nil, n)
	sortByValue(order, func(i int) float64 { return values[i] }, false)
	s.cursor = order[clamp(slices.Index(order, s.cursor)+clamp(step, -n, n), 0, n-1)]
}

// Click moves the cursor to the nearest point.
func (s *Scatter) Click(x, y int) {
	if nearest := s.area.Nearest(s.data.X, s.data.Y, x, y); nearest >= 0 {
		s.cursor = nearest
	}
}

// Readout names the point under the cursor.
func (s *Scatter) Readout() string {
	d, i := s.data, s.cursor
	if len(d.X) == 0 {
		return ""
	}
	text := fmt.Sprintf("%s (%s, %s)", d.Names[i], Fixed(d.X[i], 2), Fixed(d.Y[i], 2))
	if d.By != nil {
		text += fmt.Sprintf(" · %s: %s", d.By.Name, cmp.Or(d.By.Values[i], missingClass))
	}
	return text
}
