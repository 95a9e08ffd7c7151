package views

import (
	"fmt"
	"math"

	"biview/internal/base/canvas"
)

// HeatmapData is what a [Heatmap] shows. Everything is in the order shown.
type HeatmapData struct {
	Matrix        *Matrix
	Rows, Columns HeatmapAxis
	Scale         Scale
	// Outlined blocks get a border of their own.
	Outlined []Block
}

// HeatmapAxis names and groups the rows or the columns.
type HeatmapAxis struct {
	Names *Labels
	// GroupSizes divides the items into consecutive groups, numbered from 1. It may be nil.
	GroupSizes []int
	// GroupNames optionally says what each group is.
	GroupNames []string
}

// Block is where a group of rows meets a group of columns; both count from 0.
type Block struct{ Row, Column int }

// Heatmap shows a matrix at any zoom, from the whole of it averaged into a few
// pixels down to single named cells. Its zero value is empty.
type Heatmap struct {
	// Highlight optionally picks out one block.
	Highlight *Block

	data         HeatmapData
	down, across heatmapAxis
	zoom         int
	// recenter asks the next Draw to put the cursor in the middle.
	recenter bool
	// frame, if set, asks the next Draw to zoom to a block.
	frame *Block
	// plot is where the cells were last drawn.
	plot canvas.Rect
	// pixels caches the means for the current windows, and scale what was fitted to them.
	pixels []float64
	scale  Scale
}

type heatmapAxis struct {
	HeatmapAxis
	// bounds holds each group's first item, and then the end of the last group.
	bounds []int
	cursor int
	room   axisRoom
	window
}

// SetData replaces the contents. The zoom and cursor stay if the shape does.
func (h *Heatmap) SetData(data HeatmapData) {
	old := h.data.Matrix
	if old == nil || data.Matrix == nil || old.rows != data.Matrix.rows || old.columns != data.Matrix.columns {
		*h = Heatmap{Highlight: h.Highlight}
	}
	h.data, h.pixels, h.frame = data, nil, nil
	h.down.set(data.Rows)
	h.across.set(data.Columns)
}

func (a *heatmapAxis) set(axis HeatmapAxis) {
	a.HeatmapAxis, a.bounds = axis, []int{0}
	for i, size := range axis.GroupSizes {
		a.bounds = append(a.bounds, a.bounds[i]+size)
	}
}

func (h *Heatmap) empty() bool {
	return h.data.Matrix == nil || h.data.Matrix.rows == 0 || h.data.Matrix.columns == 0
}

// Cursor is the row and column under the cursor.
func (h *Heatmap) Cursor() (row, column int) { return h.down.cursor, h.across.cursor }

// SetCursor moves the cursor, and brings it into view.
func (h *Heatmap) SetCursor(row, column int) {
	if !h.empty() {
		h.down.cursor = clamp(row, 0, h.data.Matrix.rows-1)
		h.across.cursor = clamp(column, 0, h.data.Matrix.columns-1)
	}
}

func (h *Heatmap) has(b Block) bool {
	return b.Row >= 0 && b.Row < len(h.down.GroupSizes) && b.Column >= 0 && b.Column < len(h.across.GroupSizes)
}

// GoTo moves the cursor to the middle of a block, and with zoom fills the view with it.
func (h *Heatmap) GoTo(b Block, zoom bool) {
	if !h.has(b) {
		return
	}
	h.SetCursor(h.down.bounds[b.Row]+h.down.GroupSizes[b.Row]/2, h.across.bounds[b.Column]+h.across.GroupSizes[b.Column]/2)
	h.recenter = true
	if zoom {
		h.frame = &b
	}
}

// Move moves the cursor by items, or by screen cells where those hold many
// items. The view pans to follow it.
func (h *Heatmap) Move(dx, dy int) {
	h.SetCursor(h.down.cursor+h.down.stride(dy), h.across.cursor+h.across.stride(dx))
}

func (a *heatmapAxis) stride(steps int) int {
	steps = clamp(steps, -math.MaxInt32, math.MaxInt32)
	if a.pixels == 0 {
		return steps
	}
	return steps * max(1, a.shown*a.room.unit/a.pixels/min(a.room.unit, 1+a.size()))
}

// Zoom goes in (1) or out (−1) round the cursor, or fits the whole matrix (0).
func (h *Heatmap) Zoom(step int) {
	h.zoom, h.recenter = max(0, h.zoom+step), true
	if step == 0 {
		h.zoom = 0
	}
}

// Click moves the cursor to the cell at x, y. A click on a label moves it along one axis.
func (h *Heatmap) Click(x, y int) {
	if h.down.pixels == 0 || h.across.pixels == 0 {
		return
	}
	if y -= h.plot.Y; y >= 0 && y < h.plot.H {
		h.down.cursor, _ = h.down.items(y * h.down.room.unit)
	}
	if x -= h.plot.X; x >= 0 && x < h.plot.W {
		h.across.cursor, _ = h.across.items(x)
	}
}

// Readout gives both names and the value under the cursor. The value comes
// first, where a narrow panel cannot cut it off.
func (h *Heatmap) Readout() string {
	if h.empty() {
		return ""
	}
	row, column := h.Cursor()
	value := Number(h.data.Matrix.At(row, column))
	if name := h.data.Scale.Name; name != "" {
		value = name + " = " + value
	}
	return fmt.Sprintf("%s  %s × %s", value, h.down.name(row), h.across.name(column))
}

func (a *heatmapAxis) name(item int) string {
	if a.Names == nil {
		return Count(item + 1)
	}
	return a.Names.whole[item]
}

// cut divides the window at the groups' borders, if there is room to show them.
func (a *heatmapAxis) cut() {
	bounds := a.bounds
	if !a.hasRoomForLines() {
		bounds = nil
	}
	a.window = newWindow(a.pixelMap, bounds, a.room.unit)
}

// settle fixes the zoom and both windows for the room now available.
func (h *Heatmap) settle() {
	limit := max(h.down.room.zoomLimit(), h.across.room.zoomLimit())
	if b := h.frame; b != nil {
		h.zoom, h.frame = limit, nil
		for h.zoom > 0 && (h.down.room.at(h.zoom).shown < h.down.GroupSizes[b.Row] ||
			h.across.room.at(h.zoom).shown < h.across.GroupSizes[b.Column]) {
			h.zoom--
		}
	}
	h.zoom = min(h.zoom, limit)
	for _, a := range []*heatmapAxis{&h.down, &h.across} {
		w := a.room.at(h.zoom)
		if w.first = a.first; h.recenter {
			w.first = a.cursor - w.shown/2
		}
		w.first = scrollTo(w.first, a.cursor, w.shown, a.room.items)
		if w != a.pixelMap {
			a.pixelMap, h.pixels = w, nil
		}
	}
	h.recenter = false
	if h.pixels == nil {
		h.down.cut()
		h.across.cut()
		h.pixels = h.data.Matrix.means(h.down.window, h.across.window)
		h.scale = h.data.Scale.fitted(h.pixels)
	}
}
