package main

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// camera draws a terminal's cells as pixels.
type camera struct {
	regular, bold          font.Face
	cell                   image.Point
	baseline               int
	foreground, background color.Color
}

// basicColors are the defaults of the Tango theme, which many terminals use.
var basicColors = [16]uint32{
	0x2e3436, 0xcc0000, 0x4e9a06, 0xc4a000, 0x3465a4, 0x75507b, 0x06989a, 0xd3d7cf,
	0x555753, 0xef2929, 0x8ae234, 0xfce94f, 0x729fcf, 0xad7fa8, 0x34e2e2, 0xeeeeec,
}

func rgb(hex uint32) color.Color {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

func newCamera(regular, bold string, points float64, light bool) (*camera, error) {
	c := &camera{foreground: rgb(0xd8dce2), background: rgb(0x15171c)}
	if light {
		c.foreground, c.background = rgb(0x1f2328), rgb(0xffffff)
	}
	var err error
	if c.regular, err = loadFace(regular, points); err != nil {
		return nil, err
	}
	if c.bold, err = loadFace(bold, points); err != nil {
		return nil, err
	}
	advance, _ := c.regular.GlyphAdvance('m')
	c.cell = image.Pt(advance.Round(), 2*advance.Round())
	c.baseline = c.cell.Y - c.regular.Metrics().Descent.Round()
	return c, nil
}

func loadFace(path string, points float64) (font.Face, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%w; install DejaVu Sans Mono, or give -font and -bold-font", err)
	}
	parsed, err := opentype.Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return opentype.NewFace(parsed, &opentype.FaceOptions{Size: points, DPI: 72, Hinting: font.HintingFull})
}

func (c *camera) save(path string, rows [][]uv.Cell) error {
	margin := c.cell.X
	picture := image.NewRGBA(image.Rect(0, 0, len(rows[0])*c.cell.X+2*margin, len(rows)*c.cell.Y+2*margin))
	fill(picture, picture.Bounds(), c.background)
	for y, row := range rows {
		for x, cell := range row {
			corner := image.Pt(margin+x*c.cell.X, margin+y*c.cell.Y)
			c.drawCell(picture, image.Rectangle{corner, corner.Add(image.Pt(cell.Width*c.cell.X, c.cell.Y))}, cell)
		}
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		return err
	}
	return os.WriteFile(path, encoded.Bytes(), 0o644)
}

func (c *camera) drawCell(picture *image.RGBA, box image.Rectangle, cell uv.Cell) {
	ink, paper := resolve(cell.Style.Fg, c.foreground), resolve(cell.Style.Bg, c.background)
	if cell.Style.Attrs&uv.AttrReverse != 0 {
		ink, paper = paper, ink
	}
	if cell.Style.Attrs&uv.AttrFaint != 0 {
		ink = translucent(ink, 0.55)
	}
	fill(picture, box, paper)
	if cell.Style.Underline != uv.UnderlineNone {
		fill(picture, image.Rect(box.Min.X, box.Max.Y-2, box.Max.X, box.Max.Y-1), ink)
	}
	if cell.Content == "" || drawGraphic(picture, box, []rune(cell.Content)[0], ink) {
		return
	}
	face := c.regular
	if cell.Style.Attrs&uv.AttrBold != 0 {
		face = c.bold
	}
	writer := font.Drawer{Dst: picture, Src: image.NewUniform(ink), Face: face, Dot: fixed.P(box.Min.X, box.Min.Y+c.baseline)}
	writer.DrawString(cell.Content)
}

func resolve(given, fallback color.Color) color.Color {
	if basic, ok := given.(ansi.BasicColor); ok {
		return rgb(basicColors[basic])
	}
	if given == nil {
		return fallback
	}
	return given
}

func translucent(c color.Color, opacity float64) color.Color {
	r, g, b, _ := c.RGBA()
	return color.NRGBA64{uint16(r), uint16(g), uint16(b), uint16(opacity * 0xffff)}
}

func fill(picture *image.RGBA, box image.Rectangle, c color.Color) {
	draw.Draw(picture, box, image.NewUniform(c), image.Point{}, draw.Over)
}
