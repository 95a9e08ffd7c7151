package figure

import (
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/views"
)

// Scatter is points on two axes. Those that are not finite are left out.
type Scatter struct {
	Caption
	X, Y []float64
	// By optionally sorts the points into classes, each with its colour and shape.
	By *engine.Field
	// Labels optionally holds a name to write beside each point, or "". Earlier ones are placed first.
	Labels []string
	// Fit adds the least-squares line. Diagonal adds the line y = x, and gives both axes one range.
	Fit, Diagonal bool
}

// pointRadius shrinks as points grow in number.
func pointRadius(points int) float64 { return max(0.8, min(2.3, 6/math.Pow(float64(points), 0.22))) }

// scatterClasses is the class of each point.
type scatterClasses struct {
	title string
	of    []int
	names []string
}

func (f Scatter) classes() scatterClasses {
	if f.By == nil {
		return scatterClasses{of: make([]int, len(f.X)), names: []string{""}}
	}
	of, names := views.Classes(*f.By)
	return scatterClasses{f.By.Name, of, names}
}

func (c scatterClasses) color(class int) color.NRGBA {
	switch c.names[class] {
	case "":
		return SideColors[0]
	case "other", "missing":
		return lightGrey
	}
	return classColor(class)
}

func (c scatterClasses) legend() legend {
	l, counts := legend{title: c.title}, make([]int, len(c.names))
	for _, class := range c.of {
		counts[class]++
	}
	for class, name := range c.names {
		if name != "" {
			l.entries = append(l.entries, markerEntry(fmt.Sprintf("%s (%s)", name, views.Count(counts[class])), class, c.color(class)))
		}
	}
	return l
}

func (f Scatter) layout(room float64) body {
	classes := f.classes()
	// A fixed seed keeps the file the same.
	random := rand.New(rand.NewPCG(1, 1))
	xs, xSpread := unstacked(f.X, classes, random)
	ys, ySpread := unstacked(f.Y, scatterClasses{of: make([]int, len(f.Y)), names: []string{""}}, random)
	x, y := padded(f.XLabel, xs), padded(f.YLabel, ys)
	if f.Diagonal {
		x, y = padded(f.XLabel, slices.Concat(xs, ys)), padded(f.YLabel, slices.Concat(xs, ys))
	}
	c := newChart(x, y, nil, nil, chartWidth, min(0.9*chartWidth, 0.8*room), room)
	guide := paint{stroke: grey, thickness: 0.6, dashed: f.Diagonal && !f.Fit}
	b := c.body(f.Caption, func(p pen) {
		if f.Diagonal {
			p.path(paint{stroke: grey, thickness: 0.6, dashed: true}, false, c.at(x.Min, x.Min), c.at(x.Max, x.Max))
		}
		if f.Fit {
			p.path(guide, false, f.fitted(c)...)
		}
		radius := pointRadius(len(xs))
		// Translucent points in a random order leave no class wholly under another.
		for _, i := range random.Perm(len(xs)) {
			if at := c.at(xs[i], ys[i]); c.holds(xs[i], ys[i]) {
				p.marker(classes.of[i], translucent(classes.color(classes.of[i]), 0.3+radius/4.6), at.x, at.y, radius)
			}
		}
		drawPointLabels(p, c, xs, ys, f.Labels, radius)
	})
	b.legends = []legend{classes.legend()}
	if f.Fit {
		b.legends = append(b.legends, legend{entries: []entry{lineEntry("least squares", guide)}})
	}
	if f.Diagonal {
		b.legends = append(b.legends, legend{entries: []entry{lineEntry("equal", paint{stroke: grey, thickness: 0.6, dashed: true})}})
	}
	if xSpread || ySpread {
		b.notes = []string{"Points that share a value are spread a little round it, so that all can be seen."}
	}
	return b
}

// unstacked spreads values that are mostly ties, such as genotypes, into a strip
// round each, where the classes stand side by side. It reports whether it did.
func unstacked(values []float64, classes scatterClasses, random *rand.Rand) ([]float64, bool) {
	const tiesPerValue, stripShare, widestStrip = 6, 0.5, 0.2
	levels := slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !finite(v) }))))
	if len(levels) < 2 {
		return values, false
	}
	span := levels[len(levels)-1] - levels[0]
	levels = slices.CompactFunc(levels, func(a, b float64) bool { return math.Abs(a-b) < 1e-6*span })
	if len(levels)*tiesPerValue > len(values) {
		return values, false
	}
	spread := slices.Clone(values)
	strip := min(widestStrip*span, stripShare*span/float64(len(levels)-1))
	for i := range spread {
		spread[i] += strip * ((float64(classes.of[i])+random.Float64())/float64(len(classes.names)) - 0.5)
	}
	return spread, true
}

// fitted returns the ends of the least-squares line within the chart.
func (f Scatter) fitted(c chart) []point {
	var xs, ys []float64
	for i, x := range f.X {
		if c.holds(x, f.Y[i]) {
			xs, ys = append(xs, x), append(ys, f.Y[i])
		}
	}
	intercept, slope := stat.LinearRegression(xs, ys, nil, false)
	if len(xs) < 2 || !finite(intercept+slope) {
		return nil
	}
	low, high := slices.Min(xs), slices.Max(xs)
	if slope != 0 {
		a, b := (c.y.Min-intercept)/slope, (c.y.Max-intercept)/slope
		low, high = max(low, min(a, b)), min(high, max(a, b))
	}
	return []point{c.at(low, intercept+slope*low), c.at(high, intercept+slope*high)}
}

// drawPointLabels writes each label to the right or the left of its point, unless both would cover another.
func drawPointLabels(p pen, c chart, xs, ys []float64, labels []string, radius float64) {
	type extent struct{ left, right, y float64 }
	var taken []extent
	s := style{size: smallSize}
	for i, label := range labels {
		if label == "" || !c.holds(xs[i], ys[i]) {
			continue
		}
		label = s.cut(label, c.x.length/3)
		at, width := c.at(xs[i], ys[i]), s.width(label)
		for _, left := range []float64{at.x + radius + 1.5, at.x - radius - 1.5 - width} {
			covers := func(e extent) bool { return e.left < left+width && left < e.right && math.Abs(e.y-at.y) < s.size }
			if left >= 0 && left+width <= c.x.length+overhang && !slices.ContainsFunc(taken, covers) {
				taken = append(taken, extent{left, left + width, at.y})
				p.text(label, s, left, at.y)
				break
			}
		}
	}
}
