package views

import (
	"math"
	"slices"

	"biview/internal/base/canvas"
)

// Histogram shows counts or shares in bins of equal width.
type Histogram struct {
	Counts []float64
	// Min and Max are the outer edges of the bins.
	Min, Max float64
	Style    canvas.Style
}

var risingBlocks = []rune(" ▁▂▃▄▅▆▇█")

// Draw shows the bars above a labelled axis. A bin that is not empty always shows.
func (h Histogram) Draw(c canvas.Canvas) {
	if len(h.Counts) == 0 || c.Width() < 1 {
		return
	}
	bins := pixelMap{shown: len(h.Counts), pixels: c.Width()}
	heights := make([]float64, c.Width())
	for x := range heights {
		from, to := bins.items(x)
		for _, count := range h.Counts[from:to] {
			heights[x] += count / float64(to-from)
		}
	}
	rows, tallest := max(1, c.Height()-1), max(slices.Max(heights), 1e-9)
	for x, height := range heights {
		eighths := int(math.Ceil(height / tallest * float64(8*rows)))
		for y := range rows {
			c.Set(x, rows-1-y, risingBlocks[clamp(eighths-8*y, 0, 8)], h.Style)
		}
	}
	axis := Axis{Min: h.Min, Max: h.Max}.fitted([][]float64{{h.Min}})
	PlotArea{rect: canvas.Rect{W: c.Width(), H: rows}, x: axis}.drawXAxis(c.Below(rows))
}
