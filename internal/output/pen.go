package output

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	xdraw "golang.org/x/image/draw"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"biview/views"
)

var (
	white = color.NRGBA{0xff, 0xff, 0xff, 0xff}
	black = color.NRGBA{0x1a, 0x1a, 0x1a, 0xff}
	grey  = color.NRGBA{0x5c, 0x5c, 0x5c, 0xff}
)

// Only gonum/plot's canvases are imported, and two fonts parsed on first use.
// Its root package would parse twelve before every command.
var (
	regularFont = embeddedFont(liberationsansregular.TTF)
	boldFont    = embeddedFont(liberationsansbold.TTF)
)

func embeddedFont(ttf []byte) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		parsed, _ := opentype.Parse(ttf) // The fonts are part of the program, and tested.
		return parsed
	})
}

// style is how text is set.
type style struct {
	size float64
	bold bool
	// color is black unless set.
	color color.NRGBA
	// anchor is the share of the text that comes before its point: 0, ½ or 1.
	anchor float64
	// upwards turns the text to run from bottom to top.
	upwards bool
}

func (s style) face() font.Face {
	face := font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: vg.Length(s.size)}, Face: regularFont()}
	if s.bold {
		face.Font.Weight, face.Face = xfont.WeightBold, boldFont()
	}
	return face
}

func (s style) width(texts ...string) float64 {
	face, widest := s.face(), 0.0
	for _, text := range texts {
		widest = max(widest, float64(face.Width(plain(text))))
	}
	return widest
}

func (s style) wrap(text string, width float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && s.width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// shorten cuts names, where they do not differ, until they fit a width.
func (s style) shorten(names []string, width float64) []string {
	labels := views.NewLabels(names)
	// No letter is narrower than a fifth of the type's size.
	for length := int(5 * width / s.size); s.width(names...) > width && length > 0; length = length * 9 / 10 {
		names = labels.Fit(length)
	}
	return names
}

// pen draws on a canvas in points, with y growing downwards from its origin.
type pen struct {
	canvas    vg.Canvas
	left, top float64
}

// at returns a pen whose origin is at x, y.
func (p pen) at(x, y float64) pen { return pen{p.canvas, p.left + x, p.top - y} }

func (p pen) point(x, y float64) vg.Point {
	return vg.Point{X: vg.Length(p.left + x), Y: vg.Length(p.top - y)}
}

func (p pen) box(x, y, width, height float64) vg.Rectangle {
	return vg.Rectangle{Min: p.point(x, y+height), Max: p.point(x+width, y)}
}

func (p pen) fill(c color.NRGBA, x, y, width, height float64) {
	p.canvas.SetColor(c)
	p.canvas.Fill(p.box(x, y, width, height).Path())
}

func (p pen) outline(c color.NRGBA, thickness, x, y, width, height float64) {
	p.stroke(c, thickness, p.box(x, y, width, height).Path())
}

func (p pen) line(c color.NRGBA, thickness, x0, y0, x1, y1 float64) {
	var path vg.Path
	path.Move(p.point(x0, y0))
	path.Line(p.point(x1, y1))
	p.stroke(c, thickness, path)
}

func (p pen) stroke(c color.NRGBA, thickness float64, path vg.Path) {
	p.canvas.SetColor(c)
	p.canvas.SetLineWidth(vg.Length(thickness))
	p.canvas.Stroke(path)
}

func (p pen) dot(c color.NRGBA, x, y, radius float64) {
	var path vg.Path
	path.Move(p.point(x+radius, y))
	path.Arc(p.point(x, y), vg.Length(radius), 0, 2*math.Pi)
	path.Close()
	p.canvas.SetColor(c)
	p.canvas.Fill(path)
}

// picture draws an image with sharp pixels.
func (p pen) picture(pixels *image.NRGBA, x, y, width, height float64) {
	raster, isRaster := p.canvas.(*vgimg.Canvas)
	if !isRaster {
		p.canvas.DrawImage(p.box(x, y, width, height), pixels)
		return
	}
	// The canvas's own DrawImage would interpolate.
	box, page := p.box(x, y, width, height), raster.Image()
	dots := func(l vg.Length) int { return int(math.Round(l.Dots(dotsPerInch))) }
	bottom := page.Bounds().Dy()
	place := image.Rect(dots(box.Min.X), bottom-dots(box.Max.Y), dots(box.Max.X), bottom-dots(box.Min.Y))
	xdraw.NearestNeighbor.Scale(page, place, pixels, pixels.Bounds(), xdraw.Src, nil)
}

// text sets one line, with the middle of its capitals level with x, y.
func (p pen) text(text string, s style, x, y float64) {
	const halfCapital = 0.35
	p.canvas.Push()
	defer p.canvas.Pop()
	p.canvas.Translate(p.point(x, y))
	if s.upwards {
		p.canvas.Rotate(math.Pi / 2)
	}
	if _, isRaster := p.canvas.(*vgimg.Canvas); isRaster {
		text = strings.Map(inFont, plain(text))
	}
	p.canvas.SetColor(cmp.Or(s.color, black))
	start := vg.Point{X: vg.Length(-s.anchor * s.width(text)), Y: vg.Length(-halfCapital * s.size)}
	p.canvas.FillString(s.face(), start, plain(text))
}

// inFont turns a character that the font lacks into a box, since it would
// otherwise leave no trace. An SVG keeps it, for the viewer's fonts to show.
func inFont(r rune) rune {
	if glyph, err := regularFont().GlyphIndex(nil, r); glyph == 0 || err != nil {
		return '□'
	}
	return r
}

// lines sets a paragraph from y down, and returns where it ends.
func (p pen) lines(lines []string, s style, x, y float64) float64 {
	for _, line := range lines {
		p.text(line, s, x, y+s.size/2)
		y += s.size * lineHeight
	}
	return y
}
