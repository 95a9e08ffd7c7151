package figure

import (
	"cmp"
	"image"
	"image/color"
)

type point struct{ x, y float64 }

// paint is how a shape is drawn. A colour with no opacity is left out.
type paint struct {
	fill, stroke color.NRGBA
	thickness    float64
	dashed       bool
}

// dashes are the lengths of a dash and of a gap.
var dashes = [2]float64{2.4, 1.4}

// surface is a page in one file format, measured in points from its top left corner.
type surface interface {
	path(points []point, closed bool, with paint)
	circle(centre point, radius float64, with paint)
	// text sets a printable line with its anchor on the baseline at a point.
	text(text string, s style, at point)
	// picture stretches an image over a rectangle, with sharp pixels.
	picture(pixels *image.Paletted, corner point, width, height float64)
}

// pen draws on a surface, with y growing downwards from its origin.
type pen struct {
	surface surface
	origin  point
	// inline is set within a web page, which must be small and may be printed in grey.
	inline bool
}

// at returns a pen whose origin is at x, y.
func (p pen) at(x, y float64) pen {
	p.origin = p.point(x, y)
	return p
}

func (p pen) point(x, y float64) point { return point{p.origin.x + x, p.origin.y + y} }

func (p pen) path(with paint, closed bool, points ...point) {
	if len(points) < 2 {
		return
	}
	placed := make([]point, len(points))
	for i, at := range points {
		placed[i] = p.point(at.x, at.y)
	}
	p.surface.path(placed, closed, with)
}

func (p pen) box(with paint, x, y, width, height float64) {
	p.path(with, true, point{x, y}, point{x + width, y}, point{x + width, y + height}, point{x, y + height})
}

func (p pen) fill(c color.NRGBA, x, y, width, height float64) {
	p.box(paint{fill: c}, x, y, width, height)
}

func (p pen) outline(c color.NRGBA, thickness, x, y, width, height float64) {
	p.box(paint{stroke: c, thickness: thickness}, x, y, width, height)
}

func (p pen) line(c color.NRGBA, thickness, x0, y0, x1, y1 float64) {
	p.path(paint{stroke: c, thickness: thickness}, false, point{x0, y0}, point{x1, y1})
}

func (p pen) circle(with paint, x, y, radius float64) { p.surface.circle(p.point(x, y), radius, with) }

func (p pen) dot(c color.NRGBA, x, y, radius float64) { p.circle(paint{fill: c}, x, y, radius) }

// text sets one line, with the middle of its capitals level with x, y.
func (p pen) text(text string, s style, x, y float64) {
	const halfCapital = 0.35
	if text = printable(text); text == "" {
		return
	}
	if s.color = cmp.Or(s.color, black); s.upwards {
		x += halfCapital * s.size
	} else {
		y += halfCapital * s.size
	}
	p.surface.text(text, s, p.point(x, y))
}

// lines sets a paragraph from y down, and returns where it ends.
func (p pen) lines(lines []string, s style, x, y float64) float64 {
	for _, line := range lines {
		p.text(line, s, x, y+s.size/2)
		y += s.size * lineHeight
	}
	return y
}

// grid fills a rectangle with cells of at most 256 colours, given row by row.
func (p pen) grid(colors []color.NRGBA, across int, width, height float64) {
	// More cells than these are one picture, not shapes.
	const shapes, inlineGrid = 2500, 160
	down := len(colors) / across
	if len(colors) <= shapes && !p.inline {
		// Each cell runs on under the next, so that no pale seams show between them.
		const overlap = 0.5
		wide, tall := width/float64(across), height/float64(down)
		for i, c := range colors {
			x, y := float64(i%across)*wide, float64(i/across)*tall
			p.fill(c, x, y, min(wide+overlap, width-x), min(tall+overlap, height-y))
		}
		return
	}
	// Whole blocks of pixels stay sharp in viewers that smooth a picture.
	wide, tall := max(1, finestGrid/across), max(1, finestGrid/down)
	if p.inline {
		wide, tall = max(1, inlineGrid/across), max(1, min(inlineGrid/down, int(height)))
	}
	pixels, known := image.NewPaletted(image.Rect(0, 0, across*wide, down*tall), nil), map[color.NRGBA]uint8{}
	for i, c := range colors {
		index, ok := known[c]
		if !ok {
			index = uint8(len(known))
			known[c], pixels.Palette = index, append(pixels.Palette, c)
		}
		for dot := range wide * tall {
			pixels.SetColorIndex(i%across*wide+dot%wide, i/across*tall+dot/wide, index)
		}
	}
	p.surface.picture(pixels, p.origin, width, height)
}
