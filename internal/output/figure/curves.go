package figure

import (
	"cmp"
	"image/color"
	"slices"

	"biview/internal/base/canvas"
	"biview/views"
)

// Curves is a chart that the explorer can show: lines or points, with bands and
// reference lines. Its axes keep their own labels unless the caption has some.
type Curves struct {
	Caption
	views.Plot
}

// onPaper is the colour of a screen's style.
func onPaper(s canvas.Style) color.NRGBA {
	if s.Fg == 0 {
		return black
	}
	return rgb(uint32(s.Fg))
}

func (f Curves) layout(room float64) body {
	var xs, ys [][]float64
	for _, s := range f.Series {
		xs, ys = append(xs, s.X), append(ys, s.Y, s.Low, s.High)
	}
	for _, r := range f.Rules {
		if r.Vertical {
			xs = append(xs, []float64{r.At})
		} else {
			ys = append(ys, []float64{r.At})
		}
	}
	x, y := f.X, f.Y
	x.Label, y.Label = cmp.Or(f.XLabel, x.Label), cmp.Or(f.YLabel, y.Label)
	c := newChart(x, y, xs, ys, 1.2*chartWidth, chartHeight, room)
	b := c.body(f.Caption, func(p pen) {
		for _, s := range f.Series {
			drawBand(p, c, s)
		}
		for _, r := range f.Rules {
			drawRule(p, c, r)
		}
		for i, s := range f.Series {
			drawSeries(p, c, s, f.class(i))
		}
	})
	b.legends = []legend{f.legend()}
	return b
}

// class gives each named series a shape of its own.
func (f Curves) class(series int) (class int) {
	for _, s := range f.Series[:series] {
		if s.Name != "" && f.Series[series].Name != "" {
			class++
		}
	}
	return class
}

func (f Curves) legend() (l legend) {
	for i, s := range f.Series {
		if s.Name == "" {
			continue
		}
		const length = 14
		l.entries = append(l.entries, entry{s.Name, length, func(p pen) {
			if s.Low != nil {
				p.fill(bandColor(s), 0, -3, length, 6)
			}
			if s.Joined {
				p.line(onPaper(s.Style), 1, 0, 0, length, 0)
			}
			if s.Marker != 0 || !s.Joined {
				p.marker(f.class(i), onPaper(s.Style), length/2, 0, 2)
			}
		}})
	}
	return l
}

func bandColor(s views.Series) color.NRGBA { return translucent(onPaper(s.Style), 0.18) }

// points places the pairs that the chart can hold.
func (c chart) points(xs, ys []float64) (points []point) {
	for i := range min(len(xs), len(ys)) {
		if c.holds(xs[i], ys[i]) {
			points = append(points, c.at(xs[i], ys[i]))
		}
	}
	return points
}

func drawBand(p pen, c chart, s views.Series) {
	back := c.points(s.X, s.Low)
	slices.Reverse(back)
	p.path(paint{fill: bandColor(s)}, true, append(c.points(s.X, s.High), back...)...)
}

func drawSeries(p pen, c chart, s views.Series, class int) {
	points := c.points(s.X, s.Y)
	if s.Joined {
		p.path(paint{stroke: onPaper(s.Style), thickness: 1}, false, points...)
	}
	if s.Marker != 0 || !s.Joined || len(points) == 1 {
		for _, at := range points {
			p.marker(class, onPaper(s.Style), at.x, at.y, pointRadius(len(points)))
		}
	}
}

func drawRule(p pen, c chart, r views.Rule) {
	line, label := paint{stroke: onPaper(r.Style), thickness: 0.6, dashed: true}, style{size: smallSize, color: grey, anchor: 1}
	switch {
	case r.Vertical && c.x.holds(r.At):
		x := c.x.at(r.At)
		p.path(line, false, point{x, 0}, point{x, c.y.length})
		if label.upwards = true; x < smallSize+2 {
			x += smallSize + 3
		}
		p.text(r.Label, label, x-smallSize/2-1.5, 0)
	case !r.Vertical && c.y.holds(r.At):
		y := c.y.length - c.y.at(r.At)
		p.path(line, false, point{0, y}, point{c.x.length, y})
		label.anchor = 0
		p.text(r.Label, label, 4, y-smallSize/2-1.5)
	}
}

// Histogram is counts in bins of equal width.
type Histogram struct {
	Caption
	views.Histogram
}

func (f Histogram) layout(room float64) body {
	if len(f.Counts) == 0 || !finite(f.Max-f.Min) {
		return nothing(f.Caption)
	}
	tallest := cmp.Or(slices.Max(f.Counts), 1)
	x, y := views.Axis{Label: f.XLabel, Min: f.Min, Max: f.Max}, views.Axis{Label: f.YLabel, Max: tallest, Whole: tallest > 1}
	c := newChart(x, y, [][]float64{{f.Min}}, nil, chartWidth, chartHeight*0.6, room)
	return c.body(f.Caption, func(p pen) {
		width := c.x.length / float64(len(f.Counts))
		for i, count := range f.Counts {
			if count > 0 {
				// A bin that is not empty always shows.
				height := max(0.7, c.y.at(count))
				p.fill(SideColors[0], (float64(i)+0.05)*width, c.y.length-height, 0.9*width, height)
			}
		}
	})
}
