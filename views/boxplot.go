package views

import (
	"slices"

	"biview/internal/base/canvas"
	"biview/internal/base/quartiles"
)

// BoxPlot compares groups of values, one above another on a common axis.
type BoxPlot struct {
	// Label names the values.
	Label  string
	Groups []string
	// Values holds those of each group.
	Values [][]float64
}

// Draw gives each group a box from quartile to quartile, with whiskers to the
// last values within 1.5 boxes. Where there is room, every value is a dot beneath.
func (b BoxPlot) Draw(c canvas.Canvas) {
	const axisRows, tallestBand = 2, 4
	if len(b.Groups) == 0 {
		return
	}
	counts := make([]string, len(b.Groups))
	for i, values := range b.Values {
		counts[i] = "n=" + Count(len(values))
	}
	names := NewLabels(b.Groups).Fit(c.Width() * 3 / 8)
	margin := widest(names) + widest(counts) + 4
	shown := clamp(c.Height()-axisRows, 1, len(b.Groups))
	if shown < len(b.Groups) {
		shown--
		c.Text(1, shown, "… "+Count(len(b.Groups)-shown)+" more", Muted)
	}
	band := clamp((c.Height()-axisRows)/len(b.Groups), 1, tallestBand)
	area := PlotArea{
		rect: canvas.Rect{X: margin, W: max(1, c.Width()-margin-2), H: min(band*len(b.Groups), c.Height()-axisRows)},
		x:    Axis{Label: b.Label}.fitted(b.Values),
	}
	for i := range shown {
		style, _, _ := Category(i)
		c.Text(1, i*band, names[i], Plain)
		c.TextRight(margin-2, i*band, counts[i], Muted)
		area.drawBox(c.Sub(margin, i*band, area.rect.W, min(band, tallestBand-1)), b.Values[i], style)
	}
	area.drawXAxis(c.Sub(0, area.rect.H, c.Width(), axisRows))
}

// drawBox uses the first row of c for the box, and the others for the dots.
func (a PlotArea) drawBox(c canvas.Canvas, values []float64, style canvas.Style) {
	if len(values) == 0 {
		return
	}
	dot := func(value float64) int {
		x, _ := a.dot(value, 0)
		return x
	}
	fill := func(from, to float64, char rune, style canvas.Style) {
		left := dot(from) / canvas.DotsAcross
		c.Sub(left, 0, dot(to)/canvas.DotsAcross-left+1, 1).Fill(char, style)
	}
	dots := c.Below(1)
	for i, value := range slices.Sorted(slices.Values(values)) {
		fill(value, value, '·', style)
		// Neighbours in value go to different heights, so that few dots hide each other.
		dots.Dot(dot(value), i*3%max(1, dots.Height()*canvas.DotsDown-1), style)
	}
	box := quartiles.Of(values)
	fill(box.Low, box.High, '─', style)
	fill(box.Low, box.Low, '├', style)
	fill(box.High, box.High, '┤', style)
	fill(box.First, box.Third, '▒', style)
	fill(box.Median, box.Median, '█', Strong)
}
