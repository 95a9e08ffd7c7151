package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/floats"

	"biview/views"
)

// heatmapCells is the values that are drawn, row by row, and their colours.
type heatmapCells struct {
	values       []float64
	down, across int
	limit        float64
	colorOf      func(float64) color.NRGBA
}

func newHeatmapCells(data views.HeatmapData) heatmapCells {
	drawn := func(count int) int {
		if count > finestGrid {
			return averagedGrid
		}
		return count
	}
	rows, columns := data.Matrix.Size()
	c := heatmapCells{down: drawn(rows), across: drawn(columns)}
	c.values = data.Matrix.Reduce(c.down, c.across)
	c.limit, c.colorOf = data.Scale.FigureColors(c.values)
	return c
}

// strengths returns the sum of squares of each row and of each column. Where cells
// are averaged, the square of the mean stands in, which needs no pass over every value.
func (c heatmapCells) strengths(m *views.Matrix) [2][]float64 {
	rows, columns := m.Size()
	sums := [2][]float64{make([]float64, rows), make([]float64, columns)}
	if c.down < rows || c.across < columns {
		for side, means := range [2][]float64{m.Reduce(rows, 1), m.Reduce(1, columns)} {
			floats.MulTo(sums[side], means, means)
		}
		return sums
	}
	for i, v := range c.values {
		if finite(v) {
			sums[0][i/columns] += v * v
			sums[1][i%columns] += v * v
		}
	}
	return sums
}

func (c heatmapCells) missingLegend() legend {
	for _, value := range c.values {
		if math.IsNaN(value) {
			return legend{entries: []entry{swatchEntry("missing", c.colorOf(value))}}
		}
	}
	return legend{}
}

// writeInCells adds the values if they fit, and the marks.
func (h Heatmap) writeInCells(p pen, c heatmapCells, rows, columns nameAxis) {
	numbered := rows.cell >= largestCell && columns.cell >= numberedCell || h.Mark != nil && columns.cell >= numberedCell
	if !numbered && p.inline && !h.Scale.Unsigned {
		p.markNegatives(c.values, c.across, c.limit, columns.length(), rows.length(), c.colorOf)
	}
	if !numbered && h.Mark == nil || c.down < rows.count || c.across < columns.count {
		return
	}
	for i, value := range c.values {
		row, column, text := i/c.across, i%c.across, ""
		if numbered && finite(value) && (value != 0 || !h.OfEdges) {
			text = cellNumber(value, c.limit)
		}
		if h.Mark != nil {
			text += h.Mark(row, column)
		}
		s := style{size: min(textSize-0.5, rows.cell-1), anchor: 0.5, color: inkOn(c.colorOf(value))}
		p.text(text, s, (float64(column)+0.5)*columns.cell, (float64(row)+0.5)*rows.cell)
	}
}

// markNegatives puts a minus sign on each patch of a grid that is clearly negative, since in grey the signs look alike.
func (p pen) markNegatives(values []float64, across int, limit, width, height float64, colorOf func(float64) color.NRGBA) {
	const patch, leastShare = 13.0, 0.2
	down := len(values) / across
	cellsIn := func(cell, roomy float64) int {
		if cell >= roomy {
			return 1
		}
		return int(math.Ceil(patch / cell))
	}
	wide, tall := cellsIn(width/float64(across), 6), cellsIn(height/float64(down), 9)
	places := map[color.NRGBA][]point{}
	for row := 0; row < down; row += tall {
		for column := 0; column < across; column += wide {
			rows, columns := min(tall, down-row), min(wide, across-column)
			sum := 0.0
			for i := range rows * columns {
				if v := values[(row+i/columns)*across+column+i%columns]; finite(v) {
					sum += v
				}
			}
			if mean := sum / float64(rows*columns); mean < -leastShare*limit && (2*rows > tall || row == 0) && (2*columns > wide || column == 0) {
				x, y := (float64(column)+float64(columns)/2)*width/float64(across), (float64(row)+float64(rows)/2)*height/float64(down)
				ink := inkOn(colorOf(mean))
				places[ink] = append(places[ink], point{x, y})
			}
		}
	}
	for _, ink := range []color.NRGBA{black, white} {
		for _, at := range places[ink] {
			p.line(ink, 0.5, at.x-1.5, at.y, at.x+1.5, at.y)
		}
	}
}

func cellNumber(value, limit float64) string {
	if limit < 0.1 || limit >= 10 {
		return views.Number(value)
	}
	return views.Fixed(value, 2)
}
