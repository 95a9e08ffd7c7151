package canvas

// Style is how a cell looks. The zero value is the terminal's own colours.
// Without colour, a cell that has a background is shown in reverse video.
type Style struct {
	Fg, Bg Color
	Attr   Attr
}

// With returns s with more attributes.
func (s Style) With(attr Attr) Style {
	s.Attr |= attr
	return s
}

// Attr is a set of text attributes.
type Attr uint8

// The text attributes.
const (
	Bold Attr = 1 << iota
	Faint
	Underline
	Reverse
)

// Color is a true colour together with its fallback among the 16 basic colours.
// The zero value is the terminal's default.
type Color uint32

// Basic is one of the 16 colours that every colour terminal has.
type Basic uint8

// The basic colours. As a foreground Grey is shown as faint text, because many
// themes make that colour invisible.
const (
	Black Basic = iota
	Red
	Green
	Yellow
	Blue
	Magenta
	Cyan
	White
	Grey
	BrightRed
	BrightGreen
	BrightYellow
	BrightBlue
	BrightMagenta
	BrightCyan
	BrightWhite
)

const colorSet = 1 << 31

// RGB returns the colour 0xRRGGBB, shown as fallback where there are only 16.
func RGB(hex uint32, fallback Basic) Color {
	return Color(colorSet | uint32(fallback&15)<<24 | hex&0xffffff)
}

// Mix returns the colour a share t of the way from c to d, with the nearer one's fallback.
func (c Color) Mix(d Color, t float64) Color {
	var hex uint32
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(c>>shift&0xff), float64(d>>shift&0xff)
		hex |= uint32(from+(to-from)*t+0.5) << shift
	}
	if t < 0.5 {
		return RGB(hex, c.basic())
	}
	return RGB(hex, d.basic())
}

// IsLight reports whether black text reads better on c than white text.
func (c Color) IsLight() bool {
	r, g, b := c.channels()
	return 299*r+587*g+114*b > 135_000
}

func (c Color) channels() (r, g, b int) {
	return int(c >> 16 & 0xff), int(c >> 8 & 0xff), int(c & 0xff)
}

func (c Color) basic() Basic { return Basic(c >> 24 & 15) }

// index256 is the nearest entry in xterm's colour cube or grey ramp.
func (c Color) index256() int {
	r, g, b := c.channels()
	distance := func(r2, g2, b2 int) int { return (r-r2)*(r-r2) + (g-g2)*(g-g2) + (b-b2)*(b-b2) }
	levels := [6]int{0, 95, 135, 175, 215, 255}
	step := func(v int) int {
		if v < 48 {
			return 0
		}
		return max(1, (v-35)/40)
	}
	i, j, k := step(r), step(g), step(b)
	shade := min(23, max(0, ((r+g+b)/3-3)/10))
	if grey := 8 + 10*shade; distance(grey, grey, grey) < distance(levels[i], levels[j], levels[k]) {
		return 232 + shade
	}
	return 16 + 36*i + 6*j + k
}
