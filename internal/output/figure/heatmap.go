package figure

import (
	"fmt"
	"image/color"
	"math"

	"biview/views"
)

// Heatmap is a matrix in colours, with X in rows. Where cells are few they also hold their values.
type Heatmap struct {
	Caption
	views.HeatmapData
	// Hubs are rows and columns that are named however little room there is.
	Hubs [2][]string
	// GroupNames optionally replace the numbers of the groups of rows and of columns.
	GroupNames [2][]string
	// Regions are outlined and labelled, as the parts of a bimodule are.
	Regions []Region
	// Mark optionally gives a cell a short sign, such as "*", and MarkMeaning is a sentence that explains it.
	Mark        func(row, column int) string
	MarkMeaning string
}

// Region is a rectangle of a [Heatmap]: Rows rows from Row on, and Columns columns from Column on.
type Region struct {
	Label                      string
	Row, Rows, Column, Columns int
}

const (
	// A cell of numberedCell points is large enough to hold its value.
	numberedCell  = 26.0
	largestCell   = 11.0
	heatmapHeight = 350.0
	// finestGrid bounds the cells drawn along an axis. More are averaged into
	// averagedGrid, which is coarse enough to show the density of a sparse matrix.
	finestGrid   = 1200
	averagedGrid = 300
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

// strengths returns the sum of squares in the cells of each row and of each column.
func (c heatmapCells) strengths(counts [2]int) (strengths [2][]float64) {
	sums := [2][]float64{make([]float64, c.down), make([]float64, c.across)}
	for i, v := range c.values {
		if finite(v) {
			sums[0][i/c.across] += v * v
			sums[1][i%c.across] += v * v
		}
	}
	for side, count := range counts {
		for item := range count {
			strengths[side] = append(strengths[side], sums[side][item*len(sums[side])/count])
		}
	}
	return strengths
}

func axisNames(axis views.HeatmapAxis) []string {
	if axis.Names == nil {
		return nil
	}
	return axis.Names.Names()
}

func (h Heatmap) layout(room float64) body {
	const numberedColumns, numberedRows, wideCell = 12, 26, 4 * largestCell
	rowCount, columnCount := h.Matrix.Size()
	if rowCount == 0 || columnCount == 0 {
		return nothing(h.Caption)
	}
	cells := newHeatmapCells(h.HeatmapData)
	strengths := cells.strengths([2]int{rowCount, columnCount})
	tall, wide := largestCell, largestCell
	if columnCount <= numberedColumns && rowCount <= numberedRows {
		tall, wide = numberedCell, numberedCell
	}
	if tall = min(tall, heatmapHeight/float64(rowCount)); h.Mark != nil {
		// A mark needs a cell that it fits in, even if the page must grow.
		tall, wide = max(tall, textSize), wideCell
	}
	longest := min(longestName, room/3)
	rows := newNameAxis(h.XLabel, axisNames(h.Rows), h.Hubs[0], strengths[0], rowCount, tall, longest)
	rowGroups := newGroupAxis(h.Rows.GroupSizes, h.GroupNames[0], longest*2/3)
	wide = min(wide, (room-rows.room()-rowGroups.room())/float64(columnCount))
	columns := newNameAxis(h.YLabel, axisNames(h.Columns), h.Hubs[1], strengths[1], columnCount, wide, longest)
	columnGroups := newGroupAxis(h.Columns.GroupSizes, h.GroupNames[1], longest*2/3)
	longestTitle := room / 2
	top, left := max(columnGroups.room(), rows.overhang(longestTitle)), max(rows.room(), columns.overhang(longestTitle))
	b := body{
		Caption: h.Caption,
		width:   min(room, left+columns.length()+max(rowGroups.room(), columns.overhang(longestTitle))),
		height:  top + rows.length() + max(columns.room(), rows.overhang(longestTitle)),
		legends: []legend{scaleLegend(h.Scale, cells.limit, cells.colorOf), cells.missingLegend()},
		notes:   []string{h.MarkMeaning},
	}
	if cells.down < rowCount || cells.across < columnCount {
		b.notes = append(b.notes, fmt.Sprintf("Each cell is the mean of about %d × %d values.", rowCount/cells.down, columnCount/cells.across))
	}
	b.draw = func(p pen) {
		p = p.at(left, top)
		colors := make([]color.NRGBA, len(cells.values))
		for i, value := range cells.values {
			colors[i] = cells.colorOf(value)
		}
		p.grid(colors, cells.across, columns.length(), rows.length())
		h.writeInCells(p, cells, rows, columns)
		h.drawGroups(p, rows, columns, rowGroups, columnGroups)
		h.drawRegions(p, rows.cell, columns.cell)
		rows.draw(p, false, longestTitle)
		columns.draw(p.at(0, rows.length()), true, longestTitle)
	}
	return b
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
		if numbered && finite(value) {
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
	const patch, roomy, clear = 11.0, 4.5, 0.2
	down := len(values) / across
	cellsIn := func(cell float64) int {
		if cell >= roomy {
			return 1
		}
		return int(math.Ceil(patch / cell))
	}
	wide, tall := cellsIn(width/float64(across)), cellsIn(height/float64(down))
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
			if mean := sum / float64(rows*columns); mean < -clear*limit && 2*rows > tall && 2*columns > wide {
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
