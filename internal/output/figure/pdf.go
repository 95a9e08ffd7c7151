package figure

import (
	"bytes"
	"cmp"
	"image"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
)

// WritePDF writes a figure as one page of its own size, with its fonts embedded.
// The provenance is the document's subject.
func WritePDF(w io.Writer, f Figure, provenance string) error {
	b := page(f, bodyWidth)
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: b.width, Ht: b.height}})
	// With no clock and no map order in it, the same figure is the same bytes.
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	doc.SetTitle(inFont(regularFace, printable(b.Title)), true)
	doc.SetSubject(inFont(regularFace, provenance), true)
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	b.draw(pen{surface: &pdfSurface{doc: doc}})
	return doc.Output(w)
}

func inFont(face *typeface, text string) string {
	return strings.Map(func(r rune) rune { return face.glyph(r).shown }, text)
}

type pdfSurface struct {
	doc      *fpdf.Fpdf
	faces    []*typeface
	pictures int
}

// use sets a paint, and returns the operator that draws with it.
func (s *pdfSurface) use(with paint) (operator string) {
	if c := with.fill; c.A > 0 {
		s.doc.SetFillColor(int(c.R), int(c.G), int(c.B))
		operator = "F"
	}
	if c := with.stroke; c.A > 0 {
		s.doc.SetDrawColor(int(c.R), int(c.G), int(c.B))
		s.doc.SetLineWidth(with.thickness)
		if operator += "D"; with.dashed {
			s.doc.SetDashPattern(dashes[:], 0)
		} else {
			s.doc.SetDashPattern(nil, 0)
		}
	}
	s.doc.SetAlpha(float64(cmp.Or(with.fill.A, with.stroke.A))/0xff, "Normal")
	return operator
}

func (s *pdfSurface) path(points []point, closed bool, with paint) {
	operator := s.use(with)
	s.doc.MoveTo(points[0].x, points[0].y)
	for _, at := range points[1:] {
		s.doc.LineTo(at.x, at.y)
	}
	if closed {
		s.doc.ClosePath()
	}
	s.doc.DrawPath(operator)
}

func (s *pdfSurface) circle(centre point, radius float64, with paint) {
	s.doc.Circle(centre.x, centre.y, radius, s.use(with))
}

func (s *pdfSurface) text(text string, t style, at point) {
	face := t.face()
	if !slices.Contains(s.faces, face) {
		// fpdf writes into the font that it is given.
		s.doc.AddUTF8FontFromBytes(face.name, "", bytes.Clone(face.ttf))
		s.faces = append(s.faces, face)
	}
	s.use(paint{fill: t.color})
	s.doc.SetTextColor(int(t.color.R), int(t.color.G), int(t.color.B))
	s.doc.SetFont(face.name, "", t.size)
	if t.upwards {
		s.doc.TransformBegin()
		defer s.doc.TransformEnd()
		s.doc.TransformRotate(90, at.x, at.y)
	}
	s.doc.Text(at.x-t.anchor*t.width(text), at.y, inFont(face, text))
}

func (s *pdfSurface) picture(pixels *image.Paletted, corner point, width, height float64) {
	s.pictures++
	name, options := strconv.Itoa(s.pictures), fpdf.ImageOptions{ImageType: "png"}
	s.doc.SetAlpha(1, "Normal")
	s.doc.RegisterImageOptionsReader(name, options, bytes.NewReader(encoded(pixels)))
	s.doc.ImageOptions(name, corner.x, corner.y, width, height, false, options, 0, "")
}
