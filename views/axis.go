package views

import (
	"math"
	"strings"

	"biview/internal/base/canvas"
)

// Axis is one axis of a [Plot].
type Axis struct {
	Label string
	// Min and Max fix the range. If they are equal it fits the data.
	Min, Max float64
	// Log spaces the axis by powers of ten.
	Log bool
	// Whole keeps ticks to whole numbers.
	Whole bool
}

// tick is a labelled place on an axis.
type tick struct {
	at    float64
	label string
}

func (a Axis) fraction(v float64) float64 {
	if a.Log {
		return math.Log(v/a.Min) / math.Log(a.Max/a.Min)
	}
	return (v - a.Min) / (a.Max - a.Min)
}

// fitted returns the axis with a range that holds all the values.
func (a Axis) fitted(sets [][]float64) Axis {
	if a.Min != a.Max {
		return a
	}
	a.Min, a.Max = math.Inf(1), math.Inf(-1)
	for _, values := range sets {
		for _, v := range values {
			if finite(v) && (v > 0 || !a.Log) {
				a.Min, a.Max = min(a.Min, v), max(a.Max, v)
			}
		}
	}
	switch {
	case a.Min > a.Max:
		a.Min, a.Max = 1, 10
	case a.Log:
		a.Min, a.Max = a.Min/1.05, a.Max*1.05
	case a.Max-a.Min <= 1e-12*math.Abs(a.Max):
		margin := max(1, math.Abs(a.Max)/10)
		a.Min, a.Max = a.Min-margin, a.Max+margin
	default:
		margin := (a.Max - a.Min) / 50
		a.Min, a.Max = a.Min-margin, a.Max+margin
	}
	return a
}

// ticks returns up to about most round numbers in the range.
func (a Axis) ticks(most int) []tick {
	if a.Log {
		return a.logTicks(most)
	}
	rough := (a.Max - a.Min) / float64(max(2, most))
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < rough {
			step *= factor
		}
	}
	if a.Whole {
		step = max(1, step)
	}
	var ticks []tick
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	for i := math.Ceil(a.Min/step - 1e-9); i*step <= a.Max+step*1e-9 && len(ticks) <= most+2; i++ {
		label := Number(i * step)
		if decimals > 0 && decimals < 6 {
			label = Fixed(i*step, decimals)
		} else if a.Max < 10000 {
			label = strings.ReplaceAll(label, ",", "") // They may be years.
		}
		ticks = append(ticks, tick{i * step, label})
	}
	return ticks
}

func (a Axis) logTicks(most int) []tick {
	factors := []float64{1, 2, 5}
	if 3*math.Log10(a.Max/a.Min) > float64(most+1) {
		factors = factors[:1]
	}
	var ticks []tick
	for power := math.Floor(math.Log10(a.Min)); power <= math.Log10(a.Max); power++ {
		for _, factor := range factors {
			if v := factor * math.Pow(10, power); v >= a.Min && v <= a.Max {
				ticks = append(ticks, tick{v, Number(v)})
			}
		}
	}
	return ticks
}

// drawAxes lays out the plot and draws its axes.
func (p Plot) drawAxes(c canvas.Canvas) PlotArea {
	var xs, ys [][]float64
	for _, s := range p.Series {
		xs, ys = append(xs, s.X), append(ys, s.Y, s.Low, s.High)
	}
	for _, r := range p.Rules {
		if r.Vertical {
			xs = append(xs, []float64{r.At})
		} else {
			ys = append(ys, []float64{r.At})
		}
	}
	area := PlotArea{x: p.X.fitted(xs), y: p.Y.fitted(ys)}
	// In a low panel the ticks' labels sit on the axis itself.
	height := max(1, c.Height()-2)
	if c.Height() >= 12 {
		height--
	}
	ticks, left := area.y.ticks(min(8, 1+height/2)), 0
	for _, t := range ticks {
		left = max(left, canvas.Width(t.label))
	}
	left += 2
	area.rect = canvas.Rect{X: left + 1, Y: 1, W: max(1, c.Width()-left-2), H: height}
	c.VLine(left, 1, height, Border)
	for _, t := range ticks {
		_, y := area.Cell(area.x.Min, t.at)
		c.Sub(0, y, left, 1).Fill(' ', Plain)
		c.TextRight(left-1, y, t.label, Muted)
		c.Set(left, y, '┤', Border)
	}
	c.Set(left, height+1, '└', Border)
	area.drawXAxis(c.Below(height + 1))
	return area
}

func (a PlotArea) drawXAxis(c canvas.Canvas) {
	c.HLine(a.rect.X, 0, a.rect.W, Border)
	labels, right := c.Row(c.Height()-1), a.rect.X+a.rect.W
	free, name := 0, canvas.Truncate(a.x.Label, a.rect.W-1)
	limit := c.Width()
	if c.Height() == 1 && name != "" {
		name = canvas.Truncate(name, a.rect.W/2)
		limit = right - canvas.Width(name) - 2
	}
	for _, t := range a.x.ticks(max(4, a.rect.W/9)) {
		x, _ := a.Cell(t.at, a.y.Min)
		if c.Height() > 1 {
			c.Set(x, 0, '┬', Border)
		}
		width := canvas.Width(t.label)
		if start := clamp(x-width/2, 0, c.Width()-width); start >= free && start+width <= limit {
			free = labels.Text(start, 0, t.label, Muted) + 1
		}
	}
	if name != "" {
		c.TextRight(right, 0, " "+name, Muted)
	}
}
