package output

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"strconv"

	"biview/views"
)

// Heatmap is the figure of a heatmap that the explorer can show, with X in rows.
type Heatmap struct {
	Caption
	views.HeatmapData
}

const (
	// Cells of up to numberedCell points are large enough to hold their value.
	numberedCell  = 24.0
	largestCell   = 14.0
	heatmapHeight = 430.0
	longestName   = 145.0
	axisTitleRoom = 14.0
	groupRoom     = 11.0
	legendRoom    = 56.0
	legendHeight  = 64.0
	// finestGrid bounds the cells drawn along an axis. More are averaged into
	// averagedGrid, which is coarse enough to show the density of a sparse matrix.
	finestGrid   = 1200
	averagedGrid = 300
	// vectorCells bounds the cells drawn as shapes; more become one picture.
	vectorCells = 2500
)

// heatmapAxis is the layout of the rows or the columns.
type heatmapAxis struct {
	title string
	count int
	// cell is the length of one item.
	cell float64
	// names holds the name of every stride-th item.
	names     []string
	stride    int
	nameStyle style
	// bounds holds where each group starts, and then where the last ends.
	bounds []float64
}

func newHeatmapAxis(axis views.HeatmapAxis, label string, count int, cell float64) heatmapAxis {
	a := heatmapAxis{title: label, count: count, cell: cell, stride: 1, bounds: []float64{0}}
	a.nameStyle = style{size: min(textSize, cell), anchor: 1}
	if cell < smallestText {
		a.nameStyle.size = smallestText
		a.stride = int(math.Ceil(1.4 * smallestText / cell))
	}
	if axis.Names != nil {
		for i := 0; i < count; i += a.stride {
			a.names = append(a.names, axis.Names.Names()[i])
		}
		a.names = a.nameStyle.shorten(a.names, longestName)
		if a.stride > 1 {
			a.title = fmt.Sprintf("%s (%s; 1 in %s is named)", label, views.Count(count), views.Count(a.stride))
		}
	}
	for g, size := range axis.GroupSizes {
		a.bounds = append(a.bounds, a.bounds[g]+float64(size)*cell)
	}
	return a
}

func (a heatmapAxis) length() float64 { return float64(a.count) * a.cell }

// drawn is how many cells stand for the items.
func (a heatmapAxis) drawn() int {
	if a.count > finestGrid {
		return averagedGrid
	}
	return a.count
}

// room is the space that the names and the title take beside the cells.
func (a heatmapAxis) room() float64 { return a.nameStyle.width(a.names...) + axisTitleRoom + 4 }

func (h Heatmap) layout() (Caption, float64, float64, func(pen)) {
	const numberedItems = 12
	rowCount, columnCount := h.Matrix.Size()
	if rowCount == 0 || columnCount == 0 {
		return h.Caption, 0, 0, func(pen) {}
	}
	cell := largestCell
	if max(rowCount, columnCount) <= numberedItems {
		cell = numberedCell
	}
	rows := newHeatmapAxis(h.Rows, h.XLabel, rowCount, min(cell, heatmapHeight/float64(rowCount)))
	across := bodyWidth - rows.room() - groupRoom - legendRoom
	columns := newHeatmapAxis(h.Columns, h.YLabel, columnCount, min(cell, across/float64(columnCount)))
	columns.nameStyle.upwards = true
	// A title longer than its axis overhangs it.
	title := style{size: textSize}
	top := max(groupRoom, (title.width(rows.title)-rows.length())/2)
	left := max(rows.room(), (title.width(columns.title)-columns.length())/2)
	width := left + columns.length() + max(groupRoom+legendRoom, (title.width(columns.title)-columns.length())/2)
	height := top + max(rows.length()+max(columns.room(), top), legendHeight+textSize)
	if rows.drawn() < rowCount || columns.drawn() < columnCount {
		h.Subtitle += fmt.Sprintf(" Each cell is the mean of about %d × %d values.", rowCount/rows.drawn(), columnCount/columns.drawn())
	}
	return h.Caption, width, height, func(p pen) {
		p = p.at(left, top)
		limit, colorOf := h.drawCells(p, rows, columns)
		h.drawGroups(p, rows, columns)
		drawNames(p, rows, columns)
		h.drawLegend(p.at(columns.length()+groupRoom+margin, 0), limit, colorOf)
	}
}

func (h Heatmap) drawCells(p pen, rows, columns heatmapAxis) (limit float64, colorOf func(float64) color.NRGBA) {
	down, across := rows.drawn(), columns.drawn()
	values := h.Matrix.Reduce(down, across)
	limit, colorOf = h.Scale.FigureColors(values)
	if len(values) > vectorCells || down < rows.count || across < columns.count {
		// Whole blocks of pixels stay sharp in viewers that smooth a picture.
		tall, wide := finestGrid/down, finestGrid/across
		pixels := image.NewNRGBA(image.Rect(0, 0, across*wide, down*tall))
		for y := range down * tall {
			for x := range across * wide {
				pixels.SetNRGBA(x, y, colorOf(values[y/tall*across+x/wide]))
			}
		}
		p.picture(pixels, 0, 0, columns.length(), rows.length())
		return limit, colorOf
	}
	// Each cell runs on under the next, so that no pale seams show between them.
	const overlap = 0.5
	for i, value := range values {
		x, y := float64(i%across)*columns.cell, float64(i/across)*rows.cell
		p.fill(colorOf(value), x, y, min(columns.cell+overlap, columns.length()-x), min(rows.cell+overlap, rows.length()-y))
		if min(rows.cell, columns.cell) == numberedCell {
			number := style{size: textSize - 0.5, anchor: 0.5}
			if math.Abs(value) > 0.6*limit {
				number.color = white
			}
			p.text(cellNumber(value, limit), number, x+columns.cell/2, y+rows.cell/2)
		}
	}
	return limit, colorOf
}

func cellNumber(value, limit float64) string {
	if limit < 0.1 || limit >= 10 {
		return views.Number(value)
	}
	return views.Fixed(value, 2)
}

// drawGroups rules off and numbers the groups, and outlines the chosen blocks.
func (h Heatmap) drawGroups(p pen, rows, columns heatmapAxis) {
	const rule, manyGroups = 0.5, 20
	thickness, ruleColor := rule, black
	if len(h.Outlined) > 0 || max(len(rows.bounds), len(columns.bounds)) > manyGroups {
		thickness, ruleColor = rule/2, color.NRGBA{0x99, 0x99, 0x99, 0xff}
	}
	width, height := columns.length(), rows.length()
	number := style{size: textSize - 1, color: grey, anchor: 0.5}
	rows.eachGroup(number.size, func(y float64) { p.line(ruleColor, thickness, 0, y, width, y) },
		func(name string, y float64) { p.text(name, number, width+groupRoom/2+1, y) })
	columns.eachGroup(number.width(strconv.Itoa(len(columns.bounds)))+2, func(x float64) { p.line(ruleColor, thickness, x, 0, x, height) },
		func(name string, x float64) { p.text(name, number, x, -groupRoom/2) })
	p.outline(black, rule, 0, 0, width, height)
	for _, b := range h.Outlined {
		x, y := columns.bounds[b.Column], rows.bounds[b.Row]
		p.outline(black, 2*rule, x, y, columns.bounds[b.Column+1]-x, rows.bounds[b.Row+1]-y)
	}
}

// eachGroup gives the place of each border between groups, and of each group's
// number that has the room.
func (a heatmapAxis) eachGroup(room float64, border func(at float64), number func(name string, at float64)) {
	if len(a.bounds) <= 2 {
		return
	}
	last := math.Inf(-1)
	for g, start := range a.bounds[:len(a.bounds)-1] {
		if g > 0 {
			border(start)
		}
		if middle := (start + a.bounds[g+1]) / 2; middle-last >= room {
			number(strconv.Itoa(g+1), middle)
			last = middle
		}
	}
}

func drawNames(p pen, rows, columns heatmapAxis) {
	const tick, gap = 1.5, 3
	bottom := rows.length()
	for i, name := range rows.names {
		y := (float64(i*rows.stride) + 0.5) * rows.cell
		p.line(grey, 0.3, -tick, y, 0, y)
		p.text(name, rows.nameStyle, -gap, y)
	}
	for i, name := range columns.names {
		x := (float64(i*columns.stride) + 0.5) * columns.cell
		p.line(grey, 0.3, x, bottom, x, bottom+tick)
		p.text(name, columns.nameStyle, x, bottom+gap)
	}
	p.text(rows.title, style{size: textSize, color: grey, anchor: 0.5, upwards: true}, textSize/2-rows.room(), bottom/2)
	p.text(columns.title, style{size: textSize, color: grey, anchor: 0.5}, columns.length()/2, bottom+columns.room()-textSize/2)
}

func (h Heatmap) drawLegend(p pen, limit float64, colorOf func(float64) color.NRGBA) {
	const barWidth, steps = 6.0, 48
	low := -limit
	if h.Scale.Unsigned {
		low = 0
	}
	for i := range steps {
		y := legendHeight * float64(i) / steps
		p.fill(colorOf(limit+(low-limit)*(float64(i)+0.5)/steps), 0, y, barWidth, legendHeight-y)
	}
	p.outline(grey, 0.3, 0, 0, barWidth, legendHeight)
	numbers, widest := style{size: textSize - 1}, 0.0
	for _, share := range []float64{0, 0.5, 1} {
		text := views.Number(limit + (low-limit)*share)
		p.text(text, numbers, barWidth+2, legendHeight*share)
		widest = max(widest, numbers.width(text))
	}
	name := style{size: textSize, color: grey, anchor: 0.5, upwards: len(h.Scale.Name) > 1}
	p.text(h.Scale.Name, name, barWidth+widest+textSize+1, legendHeight/2)
}
