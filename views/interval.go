package views

import (
	"slices"

	"biview/internal/base/canvas"
)

// Interval shows a range on a row of evenly drawn steps, and a value within it.
type Interval struct {
	// Steps ascend. At joins them if it is not one.
	Steps         []float64
	Low, High, At float64
}

// Draw uses two rows: the steps, and as many labels as fit, those of the range first.
func (v Interval) Draw(c canvas.Canvas) {
	const margin = 2
	steps := slices.Compact(slices.Sorted(slices.Values(append([]float64{v.At}, v.Steps...))))
	column := func(value float64) int {
		step, _ := slices.BinarySearch(steps, value)
		return margin + step*(c.Width()-1-2*margin)/max(1, len(steps)-1)
	}
	c.HLine(margin, 0, c.Width()-2*margin, Border)
	c.Sub(column(v.Low), 0, column(v.High)-column(v.Low), 1).Fill('━', Accent)
	for _, step := range steps {
		if step >= v.Low && step <= v.High {
			c.Set(column(step), 0, '●', Accent)
		} else {
			c.Set(column(step), 0, '○', Border)
		}
	}
	c.Set(column(v.At), 0, '◆', Strong)
	for i, value := range append([]float64{v.Low, v.High, v.At}, steps...) {
		label, style := Number(value), Muted
		if i < 3 {
			style = Plain
		}
		if x := column(value) - canvas.Width(label)/2; isBlank(c.Sub(x-1, 1, canvas.Width(label)+2, 1)) {
			c.Text(x, 1, label, style)
		}
	}
}
