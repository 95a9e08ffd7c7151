package output

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"html"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is a [Heatmap] or a [Graph].
type Figure interface {
	// layout returns the caption, the size of what stands under it, and how to draw that.
	layout() (c Caption, width, height float64, draw func(pen))
}

// Caption is the words round a figure.
type Caption struct {
	Title, Subtitle string
	// XLabel and YLabel say what the two views, or sides, are.
	XLabel, YLabel string
}

// Lengths are in points. A figure fits the 183 mm of a journal's two columns.
const (
	pageWidth  = 518.0
	margin     = 8.0
	bodyWidth  = pageWidth - 2*margin
	titleSize  = 9.0
	textSize   = 7.0
	lineHeight = 1.35
	// smallestText is the least that journals accept.
	smallestText = 5.0
	dotsPerInch  = 300
)

func writeFigure(w io.Writer, figure Figure, format Format, provenance Provenance) error {
	const narrowest = 200
	caption, width, height, drawBody := figure.layout()
	title, subtitle := style{size: titleSize, bold: true}, style{size: textSize, color: grey}
	width = min(bodyWidth, max(width, narrowest, title.width(caption.Title)))
	titles, subtitles := title.wrap(caption.Title, width), subtitle.wrap(caption.Subtitle, width)
	top := 2*margin + lineHeight*(titleSize*float64(len(titles))+textSize*float64(len(subtitles)))
	pageW, pageH := vg.Length(math.Ceil(width+2*margin)), vg.Length(math.Ceil(top+height+margin))
	draw := func(c vg.Canvas) {
		p := pen{c, 0, float64(pageH)}
		p.fill(white, 0, 0, float64(pageW), float64(pageH))
		p.lines(subtitles, subtitle, margin, p.lines(titles, title, margin, margin))
		drawBody(p.at(margin, top))
	}
	if format == SVG {
		c := vgsvg.New(pageW, pageH)
		draw(c)
		return writeSVG(w, c, provenance)
	}
	c := vgimg.NewWith(vgimg.UseWH(pageW, pageH), vgimg.UseDPI(dotsPerInch))
	draw(c)
	return writePNG(w, c, provenance)
}

func writeSVG(w io.Writer, c *vgsvg.Canvas, provenance Provenance) error {
	var drawn bytes.Buffer
	if _, err := c.WriteTo(&drawn); err != nil {
		return err
	}
	// Each pattern holds a quote, which the user's text cannot.
	_, err := strings.NewReplacer(
		`1999/xlink">`, "1999/xlink\">\n<metadata>"+html.EscapeString(provenance.line())+"</metadata>",
		// Arial and Helvetica have the same widths, and are what most readers have.
		`"font-family:Liberation Sans;`, `"font-family:Arial,Helvetica,Liberation Sans,sans-serif;`,
		// gonum calls its embedded PNG a JPEG, and would let viewers blur it.
		`xlink:href="data:image/jpg;`, `preserveAspectRatio="none" image-rendering="optimizeSpeed" xlink:href="data:image/png;`,
	).WriteString(w, drawn.String())
	return err
}

// writePNG adds the resolution and the provenance, which image/png cannot write.
func writePNG(w io.Writer, c *vgimg.Canvas, provenance Provenance) error {
	const (
		headerEnd    = 33
		dotsPerMetre = dotsPerInch * 10_000 / 254
		inMetres     = 1
	)
	var encoded bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, c.Image()); err != nil {
		return err
	}
	resolution := binary.BigEndian.AppendUint32(nil, dotsPerMetre)
	_, err := w.Write(slices.Concat(
		encoded.Bytes()[:headerEnd],
		pngChunk("pHYs", slices.Concat(resolution, resolution, []byte{inMetres})),
		pngChunk("iTXt", []byte("provenance\x00\x00\x00\x00\x00"+provenance.line())),
		encoded.Bytes()[headerEnd:]))
	return err
}

func pngChunk(kind string, data []byte) []byte {
	chunk := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(data))), []byte(kind), data)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}
