package views

import (
	"math"

	"biview/internal/base/canvas"
)

// Effect is one cell of an [EffectGrid].
type Effect struct {
	// Value lies between −1 and 1. NaN is a cell that could not be measured.
	Value float64
	// Unsigned marks a size that has no direction.
	Unsigned bool
	// Significant cells are coloured and starred, and the others muted.
	Significant bool
}

// EffectGrid is a heatmap of few enough columns to write each cell's value in
// it, such as modules against traits. Its zero value is empty.
type EffectGrid struct {
	rows, columns *Labels
	cells         [][]Effect
	row, column   int
	// top and left are the first row and column in view.
	top, left int
	// plot is where the cells were last drawn, each cellWidth wide.
	plot      canvas.Rect
	cellWidth int
}

// SetData replaces the contents, which have a row of cells for each name in rows.
func (g *EffectGrid) SetData(rows, columns []string, cells [][]Effect) {
	g.rows, g.columns, g.cells = NewLabels(rows), NewLabels(columns), cells
	g.SetCursor(g.row, g.column)
}

// Cursor is the row and column under the cursor.
func (g *EffectGrid) Cursor() (row, column int) { return g.row, g.column }

// SetCursor moves the cursor, stopping at the edges.
func (g *EffectGrid) SetCursor(row, column int) {
	if len(g.cells) > 0 {
		g.row, g.column = clamp(row, 0, len(g.cells)-1), clamp(column, 0, len(g.cells[0])-1)
	}
}

// Move moves the cursor by cells.
func (g *EffectGrid) Move(dx, dy int) {
	g.SetCursor(g.row+clamp(dy, -math.MaxInt32, math.MaxInt32), g.column+clamp(dx, -math.MaxInt32, math.MaxInt32))
}

// Click moves the cursor to the cell at x, y. A click on a label moves it along one axis.
func (g *EffectGrid) Click(x, y int) {
	if y -= g.plot.Y; y >= 0 && y < g.plot.H {
		g.row = g.top + y
	}
	if x -= g.plot.X; x >= 0 && x < g.plot.W {
		g.column = g.left + x/g.cellWidth
	}
}

// Draw shows the cells round the cursor, under a row of column names.
func (g *EffectGrid) Draw(c canvas.Canvas, focused bool) {
	if len(g.cells) == 0 || len(g.cells[0]) == 0 {
		return
	}
	const narrowest, widest = 9, 18
	rows, columns := len(g.cells), len(g.cells[0])
	g.cellWidth = clamp(min(g.columns.widest+2, c.Width()*2/3/columns), narrowest, widest)
	margin := g.rows.need(max(c.Width()/3-3, c.Width()-columns*g.cellWidth-3)) + 2
	across, down := clamp((c.Width()-margin-1)/g.cellWidth, 1, columns), clamp(c.Height()-1, 1, rows)
	g.top, g.left = scrollTo(g.top, g.row, down, rows), scrollTo(g.left, g.column, across, columns)
	g.plot = canvas.Rect{X: margin, Y: 1, W: across * g.cellWidth, H: down}
	for i, name := range g.rows.short[g.top:][:down] {
		c.Text(1, 1+i, name, labelStyle(g.top+i == g.row))
	}
	for j, name := range g.columns.Fit(g.cellWidth - 1)[g.left:][:across] {
		strip := c.Sub(margin+j*g.cellWidth, 0, g.cellWidth, down+1)
		strip.TextCentered(0, name, labelStyle(g.left+j == g.column))
		for i := range down {
			g.cells[g.top+i][g.left+j].draw(strip.Row(1+i), focused && g.top+i == g.row && g.left+j == g.column)
		}
	}
	if g.left > 0 {
		c.Set(margin-1, 0, '◂', Accent)
	}
	if g.left+across < columns {
		c.Set(margin+g.plot.W, 0, '▸', Accent)
	}
	scrollbar(c.Below(1), g.top, down, rows)
}

func labelStyle(current bool) canvas.Style {
	if current {
		return Focus
	}
	return Muted
}

func (e Effect) draw(c canvas.Canvas, current bool) {
	style, sign, star := Muted, " ", " "
	if e.Value < 0 {
		sign = "−"
	} else if e.Value > 0 && !e.Unsigned {
		sign = "+"
	}
	if e.Significant {
		style, star = Strong, "*"
		if terminal := c.Terminal(); terminal.Colors != canvas.NoColor {
			style = textOver(Scale{Limit: 1}.color(e.Value, terminal))
		}
	}
	c.Fill(' ', style)
	c.TextCentered(0, sign+Fixed(math.Abs(e.Value), 2)+star, style)
	if current {
		c.Set(0, 0, '▸', Selected)
		c.Set(c.Width()-1, 0, '◂', Selected)
	}
}
