package canvas

// HLine draws a horizontal rule of the given length from x, y.
func (c Canvas) HLine(x, y, length int, style Style) { c.Sub(x, y, length, 1).Fill('─', style) }

// VLine draws a vertical rule of the given length from x, y.
func (c Canvas) VLine(x, y, length int, style Style) { c.Sub(x, y, 1, length).Fill('│', style) }

// Box draws a rounded border round the edge of c, and returns the inside.
func (c Canvas) Box(style Style) Canvas {
	right, bottom := c.area.W-1, c.area.H-1
	c.HLine(0, 0, right, style)
	c.HLine(0, bottom, right, style)
	c.VLine(0, 0, bottom, style)
	c.VLine(right, 0, bottom, style)
	c.put(0, 0, '╭', style)
	c.put(right, 0, '╮', style)
	c.put(0, bottom, '╰', style)
	c.put(right, bottom, '╯', style)
	return c.Inset(1, 1)
}

// Pixels paints the upper and lower halves of a cell. A zero colour leaves the
// terminal's background showing.
func (c Canvas) Pixels(x, y int, upper, lower Color) {
	switch {
	case upper == lower:
		c.put(x, y, ' ', Style{Bg: upper})
	case upper == 0 || upper.basic() == Grey && lower != 0:
		// Grey goes behind, since among 16 colours it is no true foreground.
		c.put(x, y, '▄', Style{Fg: lower, Bg: upper})
	default:
		c.put(x, y, '▀', Style{Fg: upper, Bg: lower})
	}
}

// A cell holds this many braille dots across and down.
const (
	DotsAcross = 2
	DotsDown   = 4
)

const brailleBlank = '\u2800'

var brailleBits = [DotsDown][DotsAcross]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

func isBraille(r rune) bool { return r&^0xff == brailleBlank }

// Dot sets a braille dot, whose coordinates count dots, not cells. The cell
// keeps its other dots and its background, and takes the rest of the style.
func (c Canvas) Dot(x, y int, style Style) {
	if x < 0 || y < 0 {
		return
	}
	i, ok := c.index(x/DotsAcross, y/DotsDown)
	if !ok {
		return
	}
	target := &c.grid.cells[i]
	if !isBraille(target.char) {
		c.grid.erase(i)
		target.char = brailleBlank
	}
	target.char |= brailleBits[y%DotsDown][x%DotsAcross]
	target.style.Fg, target.style.Attr = style.Fg, style.Attr
}

// Line joins two dots.
func (c Canvas) Line(x0, y0, x1, y1 int, style Style) {
	dx, dy := x1-x0, y1-y0
	steps := max(dx, -dx, dy, -dy, 1)
	// Positions are in 16-bit fixed point, and start half a dot in so that they round.
	const one = 1 << 16
	x, y := x0*one+one/2, y0*one+one/2
	stepX, stepY := dx*one/steps, dy*one/steps
	for range steps + 1 {
		c.Dot(x>>16, y>>16, style)
		x, y = x+stepX, y+stepY
	}
}
