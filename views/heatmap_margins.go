package views

import (
	"fmt"
	"strconv"
	"strings"

	"biview/internal/base/canvas"
)

// groupMargin is the width of the group numbers and their bar beside the rows.
func (a *heatmapAxis) groupMargin() int {
	if len(a.GroupSizes) < 2 {
		return 0
	}
	return len(strconv.Itoa(len(a.GroupSizes))) + 1
}

// eachGroup visits the groups in view with the screen cells that they span.
func (a *heatmapAxis) eachGroup(visit func(number, name string, from, to int, style canvas.Style)) {
	if len(a.GroupSizes) < 2 {
		return
	}
	cells := (a.pixels + a.room.unit - 1) / a.room.unit
	drawn := 0
	for g := range a.GroupSizes {
		from, to := max(0, a.cellEdge(a.bounds[g])), min(cells, a.cellEdge(a.bounds[g+1]))
		if from < to {
			name := ""
			if g < len(a.GroupNames) {
				name = a.GroupNames[g]
			}
			visit(strconv.Itoa(g+1), name, from, to, [...]canvas.Style{Accent, Muted}[drawn%2])
			drawn++
		}
	}
}

// drawGroups numbers the groups along bars of alternating colour.
func (h *Heatmap) drawGroups(c canvas.Canvas) {
	h.down.eachGroup(func(number, _ string, from, to int, style canvas.Style) {
		c.Sub(h.plot.X-1, h.plot.Y+from, 1, to-from).Fill('▐', style)
		c.TextRight(h.plot.X-1, h.plot.Y+from, number, style)
	})
	if h.plot.Y == 0 {
		return
	}
	h.across.eachGroup(func(number, name string, from, to int, style canvas.Style) {
		bar := c.Sub(h.plot.X+from, 0, to-from, 1)
		bar.Fill('▂', style)
		const shortestName = 4
		if room := bar.Width() - len(number) - 2; name != "" && room >= min(shortestName, canvas.Width(name)) {
			bar.Text(bar.Text(0, 0, number, style), 0, " "+canvas.Truncate(name, room)+" ", Plain)
		} else if len(number) < bar.Width() {
			bar.Text(0, 0, number, style)
		}
	})
}

// drawRowLabels names one item on each row of the screen. Where a row holds
// more than one, the name is muted, as it is only an example.
func (h *Heatmap) drawRowLabels(c canvas.Canvas, focused bool) {
	if h.down.Names == nil {
		return
	}
	names, style := h.down.Names.Fit(h.rowLabelLimit(c)), Plain
	c = c.Sub(0, h.plot.Y, h.plot.X-h.down.groupMargin()-1, h.plot.H)
	if h.down.size() < h.down.room.unit {
		style = Muted
	}
	if style == Muted && h.down.hasGroupNames() {
		h.drawRowGroupNames(c)
		return
	}
	middle := func(item int) int {
		box := h.itemBox(item, h.across.first)
		return box.Y + (box.H-1)/2
	}
	for y := range c.Height() {
		item, _ := h.down.items(y * h.down.room.unit)
		switch {
		case focused && middle(h.down.cursor) == y:
			c.TextRight(c.Width(), y, names[h.down.cursor], Selected)
		case style == Muted || middle(item) == y:
			c.TextRight(c.Width(), y, names[item], style)
		}
	}
}

func (a *heatmapAxis) hasGroupNames() bool { return len(a.GroupNames) > 1 }

// drawRowGroupNames says more than a few examples would, while the rows are too many to name.
func (h *Heatmap) drawRowGroupNames(c canvas.Canvas) {
	h.down.eachGroup(func(_, name string, from, to int, _ canvas.Style) {
		lines := canvas.Wrap(name, c.Width()-1)
		if widest(strings.Fields(name)) >= c.Width() {
			// Members too long for a line are cut, since a name broken in two reads as two.
			lines = strings.Split(name, ", ")
		}
		if len(lines) > to-from {
			lines = append(lines[:to-from-1], strings.Join(lines[to-from-1:], " "))
		}
		for y, line := range lines {
			c.TextRight(c.Width(), from+y, canvas.Truncate(line, c.Width()-1), Plain)
		}
	})
}

// rowLabelLimit is a fifth of the width, and whatever a few columns leave over.
func (h *Heatmap) rowLabelLimit(c canvas.Canvas) int {
	const longest, padding, few = 32, 3, 8
	limit, columns := clamp(c.Width()/5, 6, longest), h.data.Matrix.columns
	room := c.Width() - limit - h.down.groupMargin() - padding
	if cell := min(room/columns, closestCell); columns <= few && cell > 1 {
		limit += room - cell*columns
	}
	return min(limit, longest)
}

const widestColumnLabel = 20

// labelRowCount is how many rows of staggered labels name every column, or 1 if
// that would take too many. spare is the height that the rows have no need of.
func (h *Heatmap) labelRowCount(height, spare int) int {
	if h.across.Names == nil || height < 5 {
		return 0
	}
	size := h.across.room.at(h.zoom).size()
	most := clamp(max(height/6, spare), 1, 5)
	if size == 0 || size*most < min(h.across.Names.widest+2, 14) {
		return 1
	}
	if h.across.Names.widest < size {
		return 1
	}
	return min(most, (min(h.across.Names.widest, widestColumnLabel)+size+1)/size)
}

func (h *Heatmap) drawColumnLabels(c canvas.Canvas, focused bool) {
	labelRows, size := c.Height(), h.across.size()
	if labelRows == 0 {
		return
	}
	centred := labelRows == 1 && size > min(h.across.Names.widest, 6)
	width := widestColumnLabel
	switch {
	case centred:
		width = size - 1
	case labelRows > 1:
		width = labelRows*size - 2
	}
	names := h.across.Names.Fit(width)
	if labelRows == 1 && !centred {
		if words := h.across.Names.firstWords(size - 1); words != nil {
			names, centred = words, true
		}
	}
	place := func(item int) (string, int) {
		box := h.itemBox(h.down.first, item)
		if centred {
			return names[item], box.X + (box.W-canvas.Width(names[item])+1)/2
		}
		x := box.X + (box.W-1)/2
		if end := x + 1 + canvas.Width(names[item]); end > c.Width() && item == h.across.cursor {
			return names[item] + "┘", x - canvas.Width(names[item])
		}
		return "└" + names[item], x
	}
	free, style := make([]int, labelRows), Plain
	if labelRows == 1 && !centred {
		style = Muted
	}
	cursorText, cursorAt := place(h.across.cursor)
	cursor := canvas.Rect{X: cursorAt - 1, Y: h.across.cursor % labelRows, W: canvas.Width(cursorText) + 2, H: 1}
	for x := 0; x < h.plot.W; x = max(x+1, h.across.edge(h.itemAt(x)+1)) {
		item := h.itemAt(x)
		text, at := place(item)
		labelRow, end := item%labelRows, at+canvas.Width(text)
		hidden := focused && labelRow == cursor.Y && at < cursor.X+cursor.W && end > cursor.X
		if at >= free[labelRow] && !hidden && (style == Plain || end <= c.Width()) {
			free[labelRow] = c.Text(at, labelRow, canvas.Truncate(text, c.Width()-at), style) + 1
		}
	}
	if focused {
		c.Text(cursorAt, cursor.Y, cursorText, Selected)
	}
}

func (h *Heatmap) itemAt(x int) int {
	item, _ := h.across.items(x)
	return item
}

func (h *Heatmap) drawLegend(c canvas.Canvas) {
	end := h.scale.drawLegend(c)
	var notes []string
	if h.down.aggregated() || h.across.aggregated() {
		each := func(w window) string { return Count((w.shown + w.pixels - 1) / w.pixels) }
		notes = append(notes, fmt.Sprintf("means of up to %s×%s", each(h.down.window), each(h.across.window)))
	}
	// Where there is no room for both, a range of rows still says where the view is, but a count only puzzles.
	if rows, columns := h.down.extent("row"), h.across.extent("column"); h.down.shown < h.down.room.items {
		notes = append(notes, rows, columns)
	} else {
		notes = append(notes, rows+" · "+columns)
	}
	for ; len(notes) > 0; notes = notes[:len(notes)-1] {
		if text := strings.Join(notes, " · "); end+2+canvas.Width(text) <= c.Width() {
			c.TextRight(c.Width(), 0, text, Muted)
			return
		}
	}
}

func (a *heatmapAxis) extent(noun string) string {
	if a.shown == a.room.items {
		return Plural(a.shown, noun)
	}
	return fmt.Sprintf("%ss %s–%s of %s", noun, Count(a.first+1), Count(a.first+a.shown), Count(a.room.items))
}
