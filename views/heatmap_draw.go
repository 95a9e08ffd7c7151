package views

import (
	"math"

	"biview/internal/base/canvas"
)

// Draw shows the cells with their labels, groups and legend.
func (h *Heatmap) Draw(c canvas.Canvas, focused bool) {
	if h.empty() || c.Width() < 8 || c.Height() < 2 {
		return
	}
	labelRows := h.layOut(c)
	plot := c.Window(h.plot)
	for y := range h.plot.H {
		for x := range h.plot.W {
			upper, lower := h.cell(x, y)
			h.scale.paint(plot, x, y, upper, lower)
		}
	}
	h.drawValues(plot)
	h.drawBorders(plot)
	for _, b := range h.data.Outlined {
		h.outline(plot, b, false)
	}
	if h.Highlight != nil {
		h.outline(plot, *h.Highlight, true)
	}
	if focused {
		h.drawCursor(plot)
	}
	h.drawGroups(c)
	h.drawRowLabels(c, focused)
	below := h.plot.Y + h.plot.H
	h.drawColumnLabels(c.Sub(h.plot.X, below, c.Width()-h.plot.X, labelRows), focused)
	h.drawLegend(c.Row(min(c.Height()-1, below+labelRows+1)).Inset(1, 0))
}

const widestCell, closestCell, tallestCell = 16, 10, 3

// layOut places the plot, and returns how many rows the column labels get.
func (h *Heatmap) layOut(c canvas.Canvas) (labelRows int) {
	left, top := 1+h.down.groupMargin(), 0
	if names := h.down.Names; names != nil {
		limit := h.rowLabelLimit(c)
		left += 1 + max(names.need(limit), min(widest(h.down.GroupNames)+1, limit))
	}
	if len(h.across.GroupSizes) > 1 && c.Height() >= 10 {
		top = 1
	}
	width := max(1, c.Width()-left-1)
	h.across.room = axisRoom{h.data.Matrix.columns, width, 1, closestCell, widestCell}
	labelRows = h.labelRowCount(c.Height(), c.Height()-top-1-h.data.Matrix.rows)
	unit := 2
	if !hasPixels(c.Terminal()) {
		unit = 1
	}
	height := max(1, c.Height()-top-labelRows-1)
	h.down.room = axisRoom{h.data.Matrix.rows, height * unit, unit, unit, tallestCell * unit}
	h.settle()
	h.plot = canvas.Rect{X: left, Y: top, W: h.across.pixels, H: (h.down.pixels + unit - 1) / unit}
	return labelRows
}

// cell returns the two pixels of a screen cell, which are the same where it has only one.
func (h *Heatmap) cell(x, y int) (upper, lower float64) {
	first := y * h.down.room.unit
	last := min(first+h.down.room.unit, h.down.pixels) - 1
	return h.pixels[first*h.across.pixels+x], h.pixels[last*h.across.pixels+x]
}

// over is the style that writes on a cell and keeps its colour behind.
func (h *Heatmap) over(plot canvas.Canvas, x, y int) canvas.Style {
	if plot.Terminal().Colors == canvas.NoColor || x < 0 || y < 0 || x >= h.plot.W || y >= h.plot.H {
		return Plain
	}
	upper, lower := h.cell(x, y)
	return textOver(h.scale.color((upper+lower)/2, plot.Terminal()))
}

// cellEdge is the screen cell in which an item starts, or the nearest to that.
func (a *heatmapAxis) cellEdge(item int) int {
	edge := a.edge(item)
	if edge < 0 {
		return -1
	}
	return (edge + a.room.unit - 1) / a.room.unit
}

// hasRoomForLines reports whether the groups in view are big enough that lines
// between them would not swamp the picture.
func (a *heatmapAxis) hasRoomForLines() bool {
	groups := 0
	for _, bound := range a.bounds {
		if bound >= a.first && bound < a.first+a.shown {
			groups++
		}
	}
	return groups*a.room.unit <= min(a.pixels, 6*a.room.unit) || a.pixels >= 4*groups
}

// canYieldCell reports whether a line can take a cell from an item without hiding it.
func (a *heatmapAxis) canYieldCell() bool { return a.aggregated() || a.size() > a.room.unit }

func (h *Heatmap) drawBorders(plot canvas.Canvas) {
	plain := plot.Terminal().Colors == canvas.NoColor
	if h.down.hasRoomForLines() {
		for _, bound := range h.down.bounds {
			if edge := h.down.edge(bound); edge > 0 && edge < h.down.pixels {
				h.drawRowBorder(plot, edge, plain)
			}
		}
	}
	if !h.across.hasRoomForLines() || plain && !h.across.canYieldCell() {
		return
	}
	for _, bound := range h.across.bounds {
		if x := h.across.edge(bound); x > 0 && x < h.plot.W {
			for y := range h.plot.H {
				plot.Set(x, y, '▏', h.borderOver(plot, x, y))
			}
		}
	}
}

// drawRowBorder draws a line above a row of pixels.
func (h *Heatmap) drawRowBorder(plot canvas.Canvas, pixel int, plain bool) {
	y := (pixel - 1) / h.down.room.unit
	for x := range h.plot.W {
		if char, _ := plot.At(x, y); plain && char != ' ' {
			plot.Set(x, y, char, Plain.With(canvas.Underline))
		} else {
			plot.Set(x, y, '▁', h.borderOver(plot, x, y))
		}
	}
}

// borderOver is the style of a line that does not outshine the data or the outlines.
func (h *Heatmap) borderOver(plot canvas.Canvas, x, y int) canvas.Style {
	background := h.over(plot, x, y).Bg
	fade := 0.45
	if len(h.data.Outlined) > 0 && plot.Terminal().Colors > canvas.Colors16 {
		fade = 0.75
	}
	return canvas.Style{Fg: lineColor(plot).Mix(background, fade), Bg: background}
}

// outline draws a box in the outermost cells of a block.
func (h *Heatmap) outline(plot canvas.Canvas, b Block, heavy bool) {
	if !h.has(b) {
		return
	}
	left, right := h.across.cellEdge(h.across.bounds[b.Column]), h.across.cellEdge(h.across.bounds[b.Column+1])-1
	top, bottom := h.down.cellEdge(h.down.bounds[b.Row]), h.down.cellEdge(h.down.bounds[b.Row+1])-1
	if h.across.bounds[b.Column+1] <= h.across.first || h.down.bounds[b.Row+1] <= h.down.first {
		return
	}
	if bottom < top {
		// The block lies within one row of cells, perhaps in its lower half.
		top = h.down.edge(h.down.bounds[b.Row]) / h.down.room.unit
	}
	right, bottom = max(left, right), max(top, bottom)
	// The pieces are indexed by row, then column: inside, first, last, or both first and last.
	pieces := [4][]rune{[]rune(" │││"), []rune("─┌┐╷"), []rune("─└┘╵"), []rune(" []·")}
	// The more outlines there are, the fainter each, or they would be all that one sees.
	color, fade := lineColor(plot), min(0.45, float64(len(h.data.Outlined))/200)
	if heavy {
		pieces, color, fade = [4][]rune{[]rune(" ┃┃┃"), []rune("━┏┓┃"), []rune("━┗┛┃"), []rune("━[]■")}, mint, 0
	}
	for y := max(0, top); y <= min(bottom, h.plot.H-1); y++ {
		for x := max(0, left); x <= min(right, h.plot.W-1); x++ {
			if piece := pieces[side(y, top, bottom)][side(x, left, right)]; piece != ' ' {
				background := h.over(plot, x, y).Bg
				plot.Set(x, y, piece, canvas.Style{Fg: color.Mix(background, fade), Bg: background})
			}
		}
	}
}

func side(at, first, last int) int {
	index := 0
	if at == first {
		index++
	}
	if at == last {
		index += 2
	}
	return index
}

// itemBox is the screen cells of one entry of the matrix.
func (h *Heatmap) itemBox(row, column int) canvas.Rect {
	x, y := h.across.edge(column), h.down.edge(row)/h.down.room.unit
	return canvas.Rect{X: x, Y: y, W: max(1, h.across.edge(column+1)-x), H: max(1, h.down.edge(row+1)/h.down.room.unit-y)}
}

// valueWidth is the narrowest cell that has its number written in it.
const valueWidth = 7

func (h *Heatmap) showsValues() bool {
	return h.across.size() >= valueWidth && h.down.size() >= h.down.room.unit
}

func (h *Heatmap) drawValues(plot canvas.Canvas) {
	if !h.showsValues() {
		return
	}
	decimals := clamp(1-int(math.Floor(math.Log10(h.scale.Limit/3))), 0, 3)
	for row := h.down.first; row < h.down.first+h.down.shown; row++ {
		for column := h.across.first; column < h.across.first+h.across.shown; column++ {
			box := h.itemBox(row, column)
			value, _ := h.cell(box.X, box.Y)
			if text := Fixed(value, decimals); canvas.Width(text) <= box.W-2 && (value != 0 || h.data.Matrix.starts == nil) {
				plot.Window(box).TextCentered((box.H-1)/2, " "+text+" ", h.over(plot, box.X, box.Y))
			}
		}
	}
}

func (h *Heatmap) drawCursor(plot canvas.Canvas) {
	box := h.itemBox(h.Cursor())
	style, y := h.over(plot, box.X, box.Y).With(canvas.Bold), box.Y+(box.H-1)/2
	if box.W < 3 {
		plot.Set(box.X, y, '◆', cursorStyle(plot))
		return
	}
	plot.Set(box.X, y, '▶', style)
	plot.Set(box.X+box.W-1, y, '◀', style)
}
