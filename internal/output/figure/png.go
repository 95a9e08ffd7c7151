package figure

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"
	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

const (
	dotsPerInch  = 300
	dotsPerPoint = dotsPerInch / 72.0
)

func dots(length float64) int { return int(math.Round(length * dotsPerPoint)) }

// WritePNG writes a figure at 300 dots an inch. The provenance is a line kept in the file, unseen.
func WritePNG(w io.Writer, f Figure, provenance string) error {
	const (
		headerEnd    = 33
		dotsPerMetre = dotsPerInch * 10_000 / 254
		inMetres     = 1
	)
	b := page(f, bodyWidth)
	pixels := image.NewRGBA(image.Rect(0, 0, dots(b.width), dots(b.height)))
	s := &pngSurface{context: gg.NewContextForRGBA(pixels), pixels: pixels}
	s.context.SetColor(white)
	s.context.Clear()
	s.context.SetLineCapButt()
	s.context.Scale(dotsPerPoint, dotsPerPoint)
	b.draw(pen{surface: s})
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, pixels); err != nil {
		return err
	}
	// image/png cannot write the resolution or a text.
	resolution := binary.BigEndian.AppendUint32(nil, dotsPerMetre)
	_, err := w.Write(slices.Concat(
		file.Bytes()[:headerEnd],
		pngChunk("pHYs", slices.Concat(resolution, resolution, []byte{inMetres})),
		pngChunk("iTXt", []byte("provenance\x00\x00\x00\x00\x00"+provenance)),
		file.Bytes()[headerEnd:]))
	return err
}

func pngChunk(kind string, data []byte) []byte {
	chunk := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(data))), []byte(kind), data)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

type pngSurface struct {
	context *gg.Context
	pixels  *image.RGBA
	glyphs  sfnt.Buffer
}

// finish paints the path that has been laid.
func (s *pngSurface) finish(with paint) {
	c := s.context
	if with.fill.A > 0 {
		c.SetColor(with.fill)
		c.FillPreserve()
	}
	if with.stroke.A > 0 {
		if c.SetDash(); with.dashed {
			c.SetDash(dashes[0]*dotsPerPoint, dashes[1]*dotsPerPoint)
		}
		c.SetColor(with.stroke)
		c.SetLineWidth(with.thickness * dotsPerPoint)
		c.StrokePreserve()
	}
	c.ClearPath()
}

func (s *pngSurface) path(points []point, closed bool, with paint) {
	for _, at := range points {
		s.context.LineTo(at.x, at.y)
	}
	if closed {
		// Going on to the second point joins the last corner.
		s.context.LineTo(points[0].x, points[0].y)
		s.context.LineTo(points[1].x, points[1].y)
	}
	s.finish(with)
}

func (s *pngSurface) circle(centre point, radius float64, with paint) {
	// The corners of a finer polygon would be lost in the rasteriser's rounding.
	const corners = 24
	points := make([]point, corners)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		points[i] = point{centre.x + radius*cos, centre.y + radius*sin}
	}
	s.path(points, true, with)
}

// text fills the glyphs' outlines, which stay sharp when turned.
func (s *pngSurface) text(text string, t style, at point) {
	c, face := s.context, t.face()
	c.Push()
	defer c.Pop()
	if c.Translate(at.x, at.y); t.upwards {
		c.Rotate(-math.Pi / 2)
	}
	c.Translate(-t.anchor*t.width(text), 0)
	c.Scale(t.size, t.size)
	for _, r := range text {
		g := face.glyph(r)
		outline, _ := face.parsed().LoadGlyph(&s.glyphs, g.index, em, nil) // A glyph that fails is left blank.
		for _, segment := range outline {
			ems := func(v fixed.Int26_6) float64 { return float64(v) / float64(em) }
			a, b := segment.Args[0], segment.Args[1]
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				c.MoveTo(ems(a.X), ems(a.Y))
			case sfnt.SegmentOpQuadTo:
				c.QuadraticTo(ems(a.X), ems(a.Y), ems(b.X), ems(b.Y))
			default:
				c.LineTo(ems(a.X), ems(a.Y))
			}
		}
		c.Translate(g.advance, 0)
	}
	s.finish(paint{fill: t.color})
}

func (s *pngSurface) picture(pixels *image.Paletted, corner point, width, height float64) {
	place := image.Rect(dots(corner.x), dots(corner.y), dots(corner.x+width), dots(corner.y+height))
	xdraw.NearestNeighbor.Scale(s.pixels, place, pixels, pixels.Bounds(), xdraw.Src, nil)
}
