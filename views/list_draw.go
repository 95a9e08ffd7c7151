package views

import (
	"slices"

	"biview/internal/base/canvas"
)

type placedColumn struct {
	index, x, width int
	// fit is the width that the column's names were shortened for.
	fit int
}

// A column of text shrinks to narrowestText before others are hidden, and to narrowestName if it is the last.
const narrowestText, narrowestName = 14, 8

// Draw shows the headings and the rows round the cursor.
func (l *List) Draw(c canvas.Canvas, focused bool) {
	shown := max(1, c.Height()-1)
	l.first = scrollTo(l.first, l.cursor, shown, len(l.order))
	visible := l.order[l.first:min(l.first+shown, len(l.order))]
	left := 2
	if l.Gutter != nil {
		left++
	}
	l.measure(visible)
	l.place(left, c.Width()-1)
	for _, p := range l.placed {
		l.drawHeading(c, p)
	}
	for i, row := range visible {
		line := c.Sub(0, i+1, c.Width()-1, 1)
		l.drawRow(line, row)
		if l.first+i == l.cursor {
			l.drawCursor(line, focused)
		}
	}
	scrollbar(c.Below(1), l.first, shown, len(l.order))
}

func (l *List) drawHeading(c canvas.Canvas, p placedColumn) {
	column, style := l.columns[p.index], Muted
	sorted := p.index+1 == l.sortColumn
	if sorted {
		style = Focus
	}
	title, x := canvas.Truncate(column.Title, p.width), p.x
	if column.Value != nil && column.Draw == nil {
		x += p.width - canvas.Width(title)
	}
	c.Text(x, 0, title, style)
	if sorted && l.descending {
		c.Set(x-1, 0, '▾', style)
	} else if sorted {
		c.Set(x-1, 0, '▴', style)
	}
}

func (l *List) drawRow(line canvas.Canvas, row int) {
	if l.Gutter != nil {
		sign := l.Gutter(row)
		line.Sub(1, 0, 1, 1).Text(0, 0, sign.Text, sign.Style)
	}
	for _, p := range l.placed {
		column, cell, style := l.columns[p.index], line.Sub(p.x, 0, p.width, 1), Plain
		if column.Style != nil {
			style = column.Style(row)
		}
		switch {
		case column.Draw != nil:
			column.Draw(cell, row)
		case column.Names != nil:
			cell.Text(0, 0, column.Names.Fit(p.fit)[column.nameOf(row)], style)
		case column.Value != nil:
			cell.TextRight(p.width, 0, canvas.Truncate(column.text(row), p.width), style)
		default:
			cell.Text(0, 0, canvas.Truncate(column.text(row), p.width), style)
		}
	}
}

// drawCursor highlights a row, except for cells whose colours are their content.
func (l *List) drawCursor(line canvas.Canvas, focused bool) {
	line.Set(0, 0, '▸', Focus)
	style, from := Focus, 0
	if focused {
		style = Selected
	}
	for _, p := range l.placed {
		if l.columns[p.index].Draw != nil {
			line.Sub(from, 0, p.x-from, 1).Restyle(style)
			from = p.x + p.width
		}
	}
	line.Sub(from, 0, line.Width()-from, 1).Restyle(style)
}

// measure widens the columns to suit the rows given. They never narrow again,
// so that scrolling does not make them jitter.
func (l *List) measure(rows []int) {
	if l.widths == nil {
		const sampleSize = 200
		rows = slices.Clone(rows)
		for row := l.total - 1; row >= 0; row -= 1 + l.total/sampleSize {
			rows = append(rows, row)
		}
		l.widths = make([]int, len(l.columns))
	}
	for i, column := range l.columns {
		width := max(l.widths[i], canvas.Width(column.Title))
		if column.Draw != nil {
			width = max(width, narrowestText/2)
		}
		if column.Names != nil {
			width = max(width, column.Names.widest)
		}
		for _, row := range rows {
			width = max(width, canvas.Width(column.text(row)))
		}
		l.widths[i] = width
	}
}

// place fits the columns between two screen columns.
func (l *List) place(left, right int) {
	l.placed = l.placed[:0]
	spare, wanted := right-left+1, 0
	for _, width := range l.widths {
		wanted += width + 1
	}
	// Expendable drawings are ornament, and go before any text is cut.
	cramped := wanted > spare
	for i, column := range l.columns {
		if cramped && column.Draw != nil && column.Expendable > 0 && column.Value == nil {
			continue
		}
		width := l.widths[i]
		if column.Value == nil {
			width = min(width, narrowestText)
		}
		l.placed = append(l.placed, placedColumn{index: i, width: width})
		spare -= width + 1
	}
	spare = l.hideColumns(spare)
	spare = l.resize(spare, func(p placedColumn) bool {
		return spare < 0 && l.columns[p.index].Value == nil && p.width > 4 || spare > 0 && p.width < l.widths[p.index]
	})
	// Names may shorten by more than they must, as taxonomies do, and so leave room for other text.
	for i, p := range l.placed {
		if column := l.columns[p.index]; column.Names != nil {
			needed := min(p.width, max(column.Names.need(p.width), canvas.Width(column.Title)))
			l.placed[i].fit, l.placed[i].width, spare = p.width, needed, spare+p.width-needed
		}
	}
	spare = l.resize(max(0, spare), func(p placedColumn) bool { return l.columns[p.index].Names == nil && p.width < l.widths[p.index] })
	gap := 1
	if gaps := len(l.placed) - 1; spare >= gaps {
		gap, spare = 2, spare-gaps
	}
	l.resize(spare, func(p placedColumn) bool { return l.columns[p.index].Draw != nil })
	for i := range l.placed {
		l.placed[i].x = left
		left += l.placed[i].width + gap
	}
}

// hideColumns drops expendable columns until spare is no longer negative, and returns it.
func (l *List) hideColumns(spare int) int {
	for spare < 0 {
		drop, most := -1, 1
		for i, p := range l.placed {
			if rank := l.columns[p.index].Expendable; rank >= most && p.index+1 != l.sortColumn {
				drop, most = i, rank
			}
		}
		if drop < 0 {
			break
		}
		if width := l.placed[drop].width + spare; width >= narrowestName && l.isOnlyText(drop) {
			l.placed[drop].width = width
			return 0
		}
		spare += l.placed[drop].width + 1
		l.placed = slices.Delete(l.placed, drop, drop+1)
	}
	return spare
}

// isOnlyText reports whether the rows would be bare numbers without a placed column.
func (l *List) isOnlyText(at int) bool {
	for i, p := range l.placed {
		if column := l.columns[p.index]; (column.Value == nil && column.Draw == nil) != (i == at) {
			return false
		}
	}
	return true
}

// resize shares spare cells, or a shortfall, evenly among the columns that can
// change, and returns what is left.
func (l *List) resize(spare int, can func(placedColumn) bool) int {
	step := clamp(spare, -1, 1)
	for changed := true; changed; {
		changed = false
		for i, p := range l.placed {
			if spare != 0 && can(p) {
				l.placed[i].width += step
				spare -= step
				changed = true
			}
		}
	}
	return spare
}
