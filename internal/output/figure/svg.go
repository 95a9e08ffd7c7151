package figure

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strconv"
	"strings"
)

// WriteSVG writes a figure whose text stays editable. The provenance is a line kept in the file, unseen.
func WriteSVG(w io.Writer, f Figure, provenance string) error {
	_, err := io.WriteString(w, `<?xml version="1.0" encoding="UTF-8"?>`+"\n"+svgOf(f, provenance, false)+"\n")
	return err
}

// Inline returns a figure as a small SVG element for a web page. Its heatmaps
// and maps also mark what is negative, so that they can be printed in grey.
func Inline(f Figure) string { return svgOf(f, "", true) }

func svgOf(f Figure, provenance string, inline bool) string {
	b, s := page(f), &svgSurface{precision: 100}
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%[1]gpt" height="%[2]gpt" viewBox="0 0 %[1]g %[2]g"`+
		` font-family="Arial,Helvetica,Liberation Sans,sans-serif" stroke-linejoin="round" role="img" aria-label="%[3]s">`,
		b.width, b.height, html.EscapeString(printable(b.Title+". "+b.Subtitle)))
	if inline {
		s.precision = 10
	} else {
		s.WriteString("\n<metadata>" + html.EscapeString(provenance) + "</metadata>")
	}
	b.draw(pen{surface: s, inline: inline})
	s.group("")
	s.WriteString("</svg>")
	return s.String()
}

// svgSurface puts consecutive shapes of one paint in a group, which keeps the file small.
type svgSurface struct {
	strings.Builder
	attributes string
	// precision is how many steps a point is rounded to.
	precision float64
}

func (s *svgSurface) group(attributes string) {
	if attributes == s.attributes {
		return
	}
	if s.attributes != "" {
		s.WriteString("</g>")
	}
	if s.attributes = attributes; attributes != "" {
		s.WriteString("\n<g" + attributes + ">")
	}
}

func (s *svgSurface) number(v float64) string { return decimal(v, s.precision) }

func decimal(v, precision float64) string {
	return strconv.FormatFloat(math.Round(v*precision)/precision+0, 'f', -1, 64)
}

func colorAttribute(name string, c color.NRGBA) string {
	if c.A == 0 {
		return " " + name + `="none"`
	}
	attribute := fmt.Sprintf(` %s="#%02x%02x%02x"`, name, c.R, c.G, c.B)
	if c.A < 0xff {
		attribute += fmt.Sprintf(` %s-opacity="%.2f"`, name, float64(c.A)/0xff)
	}
	return attribute
}

func (s *svgSurface) use(with paint) {
	attributes := colorAttribute("fill", with.fill)
	if with.stroke.A > 0 {
		attributes += colorAttribute("stroke", with.stroke) + ` stroke-width="` + decimal(with.thickness, 100) + `"`
	}
	if with.dashed {
		attributes += fmt.Sprintf(` stroke-dasharray="%g %g"`, dashes[0], dashes[1])
	}
	s.group(attributes)
}

func (s *svgSurface) path(points []point, closed bool, with paint) {
	s.use(with)
	s.WriteString(`<path d="`)
	var last [2]string
	for i, at := range points {
		x, y := s.number(at.x), s.number(at.y)
		switch {
		case i == 0:
			s.WriteString("M" + x + " " + y)
		case y == last[1]:
			s.WriteString("H" + x)
		case x == last[0]:
			s.WriteString("V" + y)
		default:
			s.WriteString("L" + x + " " + y)
		}
		last = [2]string{x, y}
	}
	if closed {
		s.WriteString("z")
	}
	s.WriteString(`"/>`)
}

func (s *svgSurface) circle(centre point, radius float64, with paint) {
	s.use(with)
	fmt.Fprintf(s, `<circle cx="%s" cy="%s" r="%s"/>`, s.number(centre.x), s.number(centre.y), s.number(radius))
}

func (s *svgSurface) text(text string, t style, at point) {
	attributes := colorAttribute("fill", t.color) + ` font-size="` + decimal(t.size, 100) + `"`
	if t.bold {
		attributes += ` font-weight="bold"`
	}
	if t.anchor == 1 {
		attributes += ` text-anchor="end"`
	} else if t.anchor > 0 {
		attributes += ` text-anchor="middle"`
	}
	if t.upwards {
		attributes, at = attributes+` transform="rotate(-90)"`, point{-at.y, at.x}
	}
	s.group(attributes)
	fmt.Fprintf(s, `<text x="%s" y="%s">%s</text>`, s.number(at.x), s.number(at.y), html.EscapeString(text))
}

func (s *svgSurface) picture(pixels *image.Paletted, corner point, width, height float64) {
	s.group("")
	fmt.Fprintf(s, `<image x="%s" y="%s" width="%s" height="%s" preserveAspectRatio="none" image-rendering="optimizeSpeed"`+
		` style="image-rendering:pixelated" xlink:href="data:image/png;base64,%s"/>`,
		s.number(corner.x), s.number(corner.y), s.number(width), s.number(height), base64.StdEncoding.EncodeToString(encoded(pixels)))
}

func encoded(pixels *image.Paletted) []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, pixels) // A picture that has pixels and a palette cannot fail, in memory.
	return file.Bytes()
}
