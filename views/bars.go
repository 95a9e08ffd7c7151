package views

import (
	"math"

	"biview/internal/base/canvas"
)

// Swatch is the piece of a stacked bar that stands for the i-th class. No two of the first 32 are alike.
func Swatch(i int) Span {
	style, _, _ := Category(i)
	_, _, fill := Category(i + i/len(categoryColors))
	return Span{Text: string(fill), Style: style}
}

// StackedBar divides the first row of c among shares that sum to 1.
func StackedBar(c canvas.Canvas, shares []float64) {
	x, sum := 0, 0.0
	for i, share := range shares {
		sum += share
		for swatch := Swatch(i); x < min(c.Width(), int(math.Round(sum*float64(c.Width())))); x++ {
			c.Text(x, 0, swatch.Text, swatch.Style)
		}
	}
}

// StackLegend names the classes of stacked bars, in lines of at most the given width.
func StackLegend(names []string, width int) []Line {
	const longestName = 18
	lines := []Line{nil}
	for i, name := range NewLabels(names).Fit(longestName) {
		entry := Line{Swatch(i), {Text: " " + name + "  ", Style: Muted}}
		if last := lines[len(lines)-1]; last != nil && last.Width()+entry.Width() > width {
			lines = append(lines, nil)
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], entry...)
	}
	return lines
}

// shareBar draws a line over a share of the width of c, to the half cell above.
func shareBar(c canvas.Canvas, share float64, style canvas.Style) {
	if !(share > 0) {
		return
	}
	halves := int(math.Ceil(min(share, 1) * float64(2*c.Width())))
	c.Sub(0, 0, halves/2, 1).Fill('━', style)
	if halves%2 == 1 {
		c.Set(halves/2, 0, '╸', style)
	}
}
