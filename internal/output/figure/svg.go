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
	_, err := io.WriteString(w, `<?xml version="1.0" encoding="UTF-8"?>`+"\n"+svgOf(page(f, bodyWidth), provenance, false)+"\n")
	return err
}

// Inline returns a figure as a small SVG element for a web page. Its heatmaps
// and maps also mark what is negative, so that they can be printed in grey.
func Inline(f Figure) string { return svgOf(page(f, inlineWidth), "", true) }

func svgOf(b body, provenance string, inline bool) string {
	s := &svgSurface{compact: inline, drawn: map[string]bool{}}
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%gpt" height="%gpt" viewBox="0 0 %s %s"`+
		` font-family="Arial,Helvetica,Liberation Sans,sans-serif" font-size="%s" stroke-linejoin="round" role="img" aria-label="%s">`,
		b.width, b.height, s.place(b.width), s.place(b.height), s.size(textSize), html.EscapeString(printable(b.Title+". "+b.Subtitle)))
	if !inline {
		s.WriteString("\n<metadata>" + html.EscapeString(provenance) + "</metadata>")
	}
	b.draw(pen{surface: s, inline: inline})
	s.open("", "")
	s.WriteString("</svg>")
	return s.String()
}

// svgSurface puts consecutive shapes of one paint in a group.
type svgSurface struct {
	strings.Builder
	// compact makes such shapes one path instead, and places them in whole quarters of a point.
	// That halves the size, but is worse to edit.
	compact bool
	// start and end are the markup round what is being drawn, and drawn is the shapes of a compact path.
	start, end string
	drawn      map[string]bool
}

func (s *svgSurface) open(start, end string) {
	if start != s.start {
		s.WriteString(s.end + "\n" + start)
		s.start, s.end = start, end
		clear(s.drawn)
	}
}

func (s *svgSurface) group(attributes string) { s.open("<g"+attributes+">", "</g>") }

// shape adds to a compact path, unless it has the same already.
func (s *svgSurface) shape(attributes, data string) {
	if s.open("<path"+attributes+` d="`, `"/>`); !s.drawn[data] {
		s.drawn[data] = true
		s.WriteString(data)
	}
}

const quarters = 4

func (s *svgSurface) round(v float64) float64 {
	if s.compact {
		return math.Round(quarters*v) / quarters
	}
	return math.Round(100*v) / 100
}

// place writes a coordinate, and size a length that needs more digits.
func (s *svgSurface) place(v float64) string {
	if s.compact {
		return strconv.Itoa(int(math.Round(quarters * v)))
	}
	return s.size(v)
}

func (s *svgSurface) size(v float64) string {
	if s.compact {
		return strconv.FormatFloat(math.Round(10*quarters*v)/10, 'f', -1, 64)
	}
	return strconv.FormatFloat(s.round(v), 'f', -1, 64)
}

func colorAttribute(name string, c color.NRGBA) string {
	if c.A == 0 {
		return " " + name + `="none"`
	}
	attribute := fmt.Sprintf(` %s="#%02x%02x%02x"`, name, c.R, c.G, c.B)
	if c.R%0x11 == 0 && c.G%0x11 == 0 && c.B%0x11 == 0 {
		attribute = fmt.Sprintf(` %s="#%x%x%x"`, name, c.R>>4, c.G>>4, c.B>>4)
	}
	if c.A < 0xff {
		attribute += fmt.Sprintf(` %s-opacity="%.2f"`, name, float64(c.A)/0xff)
	}
	return attribute
}

func (s *svgSurface) attributes(with paint) string {
	attributes := colorAttribute("fill", with.fill)
	if with.stroke.A > 0 {
		attributes += colorAttribute("stroke", with.stroke) + ` stroke-width="` + s.size(with.thickness) + `"`
	}
	if with.dashed {
		attributes += ` stroke-dasharray="` + s.size(dashes[0]) + " " + s.size(dashes[1]) + `"`
	}
	return attributes
}

func (s *svgSurface) path(points []point, closed bool, with paint) {
	var data strings.Builder
	// Steps are taken between rounded places, so that errors do not add up.
	var last point
	for i, at := range points {
		at = point{s.round(at.x), s.round(at.y)}
		switch x, y := s.place(at.x-last.x), s.place(at.y-last.y); {
		case i == 0:
			data.WriteString("M" + x + " " + y)
		case at.y == last.y:
			data.WriteString("h" + x)
		case at.x == last.x:
			data.WriteString("v" + y)
		default:
			data.WriteString("l" + x + " " + y)
		}
		last = at
	}
	if closed {
		data.WriteString("z")
	}
	if attributes := s.attributes(with); s.compact {
		if len(points) == 2 {
			// A straight line has no inside to leave unfilled.
			attributes = strings.TrimPrefix(attributes, ` fill="none"`)
		}
		s.shape(attributes, data.String())
		return
	}
	s.group(s.attributes(with))
	s.WriteString(`<path d="` + data.String() + `"/>`)
}

func (s *svgSurface) circle(centre point, radius float64, with paint) {
	x, y := s.place(centre.x), s.place(centre.y)
	if s.compact && with.stroke.A == 0 {
		// A line of no length with round ends is a dot.
		s.shape(colorAttribute("stroke", with.fill)+` stroke-linecap="round" stroke-width="`+s.size(2*radius)+`"`, "M"+x+" "+y+"h0")
		return
	}
	s.group(s.attributes(with))
	fmt.Fprintf(s, `<circle cx="%s" cy="%s" r="%s"/>`, x, y, s.size(radius))
}

func (s *svgSurface) text(text string, t style, at point) {
	attributes := ""
	if t.color != black {
		attributes += colorAttribute("fill", t.color)
	}
	if t.size != textSize {
		attributes += ` font-size="` + s.size(t.size) + `"`
	}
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
	fmt.Fprintf(s, `<text x="%s" y="%s">%s</text>`, s.place(at.x), s.place(at.y), html.EscapeString(text))
}

func (s *svgSurface) picture(pixels *image.Paletted, corner point, width, height float64) {
	s.open("", "")
	fmt.Fprintf(s, `<image x="%s" y="%s" width="%s" height="%s" preserveAspectRatio="none" image-rendering="optimizeSpeed"`+
		` style="image-rendering:pixelated" xlink:href="data:image/png;base64,%s"/>`,
		s.place(corner.x), s.place(corner.y), s.place(width), s.place(height), base64.StdEncoding.EncodeToString(encoded(pixels)))
}

func encoded(pixels *image.Paletted) []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, pixels) // A picture that has pixels and a palette cannot fail, in memory.
	return file.Bytes()
}
