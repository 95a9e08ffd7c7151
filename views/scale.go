package views

import (
	"math"
	"slices"

	"biview/internal/base/canvas"
)

// Scale turns numbers into colours, from blue at −Limit to orange at +Limit.
type Scale struct {
	// Name says what the numbers are, such as "r".
	Name string
	// Limit is the size at which colour saturates. Zero fits it to what is in view.
	Limit float64
	// Unsigned leaves the negative half out of the legend.
	Unsigned bool
}

// shades is the number of colours on either side of zero.
const shades = 24

// A palette runs from −shades to +shades. It paints its own zero, so either
// one is legible on any background; lightness alone gives the size.
type palette [2*shades + 1]canvas.Color

var (
	darkPalette = newPalette(
		canvas.RGB(0xa8e0ff, canvas.BrightCyan), canvas.RGB(0x3f97e8, canvas.BrightBlue), canvas.RGB(0x22508f, canvas.Blue),
		canvas.RGB(0x22242a, canvas.Black),
		canvas.RGB(0x8a3c16, canvas.Red), canvas.RGB(0xe8771e, canvas.BrightRed), canvas.RGB(0xffd58a, canvas.BrightYellow))
	lightPalette = newPalette(
		canvas.RGB(0x123f80, canvas.Blue), canvas.RGB(0x3b86cc, canvas.BrightBlue), canvas.RGB(0xa3cbea, canvas.BrightCyan),
		canvas.RGB(0xf2f2f0, canvas.BrightWhite),
		canvas.RGB(0xfbc488, canvas.BrightYellow), canvas.RGB(0xe0701a, canvas.BrightRed), canvas.RGB(0x8c3104, canvas.Red))
	// Among 256 colours the nearest to a smooth ramp wobble in hue, so these keep to entries that do not.
	darkPalette256 = steppedPalette(
		0xafd7ff, 0x5fafff, 0x0087ff, 0x005fd7, 0x005faf, 0x000087, 0x262626,
		0x5f0000, 0xaf5f00, 0xd75f00, 0xff8700, 0xffaf5f, 0xffd787)
	lightPalette256 = steppedPalette(
		0x000087, 0x005faf, 0x0087d7, 0x5fafd7, 0x87d7ff, 0xd7ffff, 0xeeeeee,
		0xffd7af, 0xffaf87, 0xff875f, 0xd75f00, 0xaf5f00, 0x870000)
	missingColor = canvas.RGB(0x62666e, canvas.Grey)
)

func newPalette(stops ...canvas.Color) *palette {
	var p palette
	for i := range p {
		at := float64(i*(len(stops)-1)) / float64(len(p)-1)
		stop := min(int(at), len(stops)-2)
		p[i] = stops[stop].Mix(stops[stop+1], at-float64(stop))
	}
	return &p
}

func steppedPalette(steps ...uint32) *palette {
	var p palette
	for i := range p {
		p[i] = canvas.RGB(steps[(i*(len(steps)-1)+shades)/(2*shades)], canvas.Black)
	}
	return &p
}

func (s Scale) color(value float64, terminal canvas.Terminal) canvas.Color {
	if math.IsNaN(value) {
		return missingColor
	}
	shade := shades + int(math.Round(shades*clamp(value/s.Limit, -1, 1)))
	switch few := terminal.Colors == canvas.Colors256; {
	case few && terminal.Light:
		return lightPalette256[shade]
	case few:
		return darkPalette256[shade]
	case terminal.Light:
		return lightPalette[shade]
	}
	return darkPalette[shade]
}

// Without colour, negative values are made of dashes and positive ones are solid.
var (
	unicodeGlyphs = []rune("≡=- ░▒█")
	asciiGlyphs   = []rune("=~- +*#")
)

func (s Scale) glyph(value float64, terminal canvas.Terminal) rune {
	if math.IsNaN(value) {
		return '?'
	}
	level := 3 + int(math.Round(3*clamp(value/s.Limit, -1, 1)))
	if terminal.ASCII {
		return asciiGlyphs[level]
	}
	return unicodeGlyphs[level]
}

// paint fills a cell with two values, one above the other.
func (s Scale) paint(c canvas.Canvas, x, y int, upper, lower float64) {
	if terminal := c.Terminal(); terminal.Colors == canvas.NoColor {
		c.Set(x, y, s.glyph(upper, terminal), Plain)
	} else {
		c.Pixels(x, y, s.color(upper, terminal), s.color(lower, terminal))
	}
}

// fitted returns s with a limit that suits the values, ignoring a few extremes among many.
func (s Scale) fitted(values []float64) Scale {
	if s.Limit > 0 {
		return s
	}
	var sizes []float64
	for _, v := range values {
		if size := math.Abs(v); size > 0 && !math.IsInf(size, 0) {
			sizes = append(sizes, size)
		}
	}
	s.Limit = 1
	if len(sizes) > 0 {
		slices.Sort(sizes)
		limit := sizes[len(sizes)-1-len(sizes)/50]
		step := math.Pow(10, math.Floor(math.Log10(limit))-1)
		s.Limit = math.Ceil(limit/step-1e-9) * step
	}
	return s
}

// drawLegend draws the scale along the top row of c, and returns the column after it.
func (s Scale) drawLegend(c canvas.Canvas) int {
	low, lowText, highText := -s.Limit, Number(-s.Limit), "+"+Number(s.Limit)
	if s.Unsigned {
		low, lowText, highText = 0, "0", Number(s.Limit)
	}
	length := 7
	if c.Width() >= 60 && c.Terminal().Colors > canvas.Colors16 {
		length = 15
	}
	x := 0
	if s.Name != "" {
		x = c.Text(0, 0, s.Name+"  ", Muted)
	}
	x = c.Text(x, 0, lowText+" ", Muted)
	for i := range length {
		value := low + (s.Limit-low)*float64(i)/float64(length-1)
		s.paint(c, x+i, 0, value, value)
	}
	return c.Text(x+length, 0, " "+highText, Muted)
}

// hasPixels reports whether a cell can show two colours, one above the other.
func hasPixels(terminal canvas.Terminal) bool {
	return !terminal.ASCII && terminal.Colors != canvas.NoColor
}

// cursorStyle is the style of a one-cell cursor among painted cells.
func cursorStyle(c canvas.Canvas) canvas.Style {
	if c.Terminal().Light {
		return textOver(black)
	}
	return textOver(white)
}

// lineColor stands out from the palette's zero.
func lineColor(c canvas.Canvas) canvas.Color { return cursorStyle(c).Bg }

// textOver is the style of text written over a painted cell.
func textOver(background canvas.Color) canvas.Style {
	if background.IsLight() {
		return canvas.Style{Fg: black, Bg: background}
	}
	return canvas.Style{Fg: white, Bg: background}
}
