// Package canvas is a grid of styled terminal cells.
//
// Callers draw in Unicode and true colour, and [Canvas.String] reduces the
// result to what the [Terminal] can show. Control characters cannot be stored
// in a cell, so text from a user's file never reaches the terminal as a command.
package canvas

// Rect is a rectangle of cells, with its top left corner at X, Y.
type Rect struct{ X, Y, W, H int }

// Contains reports whether the cell at x, y is in r.
func (r Rect) Contains(x, y int) bool {
	return x >= r.X && x < r.X+r.W && y >= r.Y && y < r.Y+r.H
}

func (r Rect) intersect(s Rect) Rect {
	x, y := max(r.X, s.X), max(r.Y, s.Y)
	return Rect{x, y, max(0, min(r.X+r.W, s.X+s.W)-x), max(0, min(r.Y+r.H, s.Y+s.H)-y)}
}

// Canvas is a window on a grid of cells. Its coordinates start at its own top
// left corner, and whatever is drawn outside it is cut off. Copies share the grid.
type Canvas struct {
	grid *grid
	// area and clip are in the grid's coordinates.
	area, clip Rect
}

type grid struct {
	terminal Terminal
	width    int
	cells    []cell
	// marks holds the combining marks of the few cells that have any.
	marks map[int]string
}

type cell struct {
	char  rune
	style Style
}

// wideTail fills the second cell of a wide character.
const wideTail rune = 0

// New returns a blank canvas.
func New(width, height int, terminal Terminal) Canvas {
	area := Rect{W: max(0, width), H: max(0, height)}
	g := &grid{terminal: terminal, width: area.W, cells: make([]cell, area.W*area.H)}
	for i := range g.cells {
		g.cells[i].char = ' '
	}
	return Canvas{grid: g, area: area, clip: area}
}

// Width is the number of columns.
func (c Canvas) Width() int { return c.area.W }

// Height is the number of rows.
func (c Canvas) Height() int { return c.area.H }

// Terminal is what the canvas will be shown on.
func (c Canvas) Terminal() Terminal { return c.grid.terminal }

// Sub returns a window on part of c.
func (c Canvas) Sub(x, y, width, height int) Canvas {
	area := Rect{c.area.X + x, c.area.Y + y, max(0, width), max(0, height)}
	return Canvas{grid: c.grid, area: area, clip: area.intersect(c.clip)}
}

// Window is Sub for a rectangle.
func (c Canvas) Window(r Rect) Canvas { return c.Sub(r.X, r.Y, r.W, r.H) }

// Inset returns c less a margin of dx columns and dy rows on every side.
func (c Canvas) Inset(dx, dy int) Canvas {
	return c.Sub(dx, dy, c.area.W-2*dx, c.area.H-2*dy)
}

// Row returns row y of c.
func (c Canvas) Row(y int) Canvas { return c.Sub(0, y, c.area.W, 1) }

// Below returns c from row y down.
func (c Canvas) Below(y int) Canvas { return c.Sub(0, y, c.area.W, c.area.H-y) }

// Set puts a character one cell wide at x, y. Text is for anything else.
func (c Canvas) Set(x, y int, char rune, style Style) {
	char, width := printable(char)
	if width != 1 {
		char = replacement
	}
	c.put(x, y, char, style)
}

// At returns the character and style at x, y, or a blank outside the canvas.
func (c Canvas) At(x, y int) (rune, Style) {
	i, ok := c.index(x, y)
	if !ok {
		return ' ', Style{}
	}
	return c.grid.cells[i].char, c.grid.cells[i].style
}

// Fill covers the canvas with one character.
func (c Canvas) Fill(char rune, style Style) {
	for y := range c.area.H {
		for x := range c.area.W {
			c.Set(x, y, char, style)
		}
	}
}

// Restyle gives every cell a style and keeps its character.
func (c Canvas) Restyle(style Style) {
	for y := range c.area.H {
		for x := range c.area.W {
			if i, ok := c.index(x, y); ok {
				c.grid.cells[i].style = style
			}
		}
	}
}

func (c *Canvas) index(x, y int) (int, bool) {
	x, y = x+c.area.X, y+c.area.Y
	if !c.clip.Contains(x, y) {
		return 0, false
	}
	return y*c.grid.width + x, true
}

// put stores a character that is known to be printable and one cell wide.
func (c *Canvas) put(x, y int, char rune, style Style) {
	if i, ok := c.index(x, y); ok {
		c.grid.erase(i)
		c.grid.cells[i] = cell{char, style}
	}
}

// erase blanks the other half of any wide character at i, so that rows keep their width.
func (g *grid) erase(i int) {
	if g.cells[i].char == wideTail {
		g.cells[i-1].char = ' '
		delete(g.marks, i-1)
	} else if i+1 < len(g.cells) && g.cells[i+1].char == wideTail {
		g.cells[i+1].char = ' '
	}
	if len(g.marks) > 0 {
		delete(g.marks, i)
	}
}
