// Package figure draws results for paper, as SVG, PNG or PDF.
//
// A figure is a plain value that holds its data and a [Caption]. It is at most
// as wide as a journal's page, its type is never under 5 points, and whatever
// it leaves out for want of room is said beneath it.
package figure

import (
	"math"
	"slices"
	"strings"
)

// Figure is anything that this package can draw.
type Figure interface {
	// layout arranges the figure within a width.
	layout(room float64) body
}

// Caption is the words round a figure.
type Caption struct {
	// Title is a few words, and Subtitle a sentence or two on what is shown.
	Title, Subtitle string
	// XLabel and YLabel name the two views, or the two axes of a chart.
	XLabel, YLabel string
	// Transform says what was done to the data. It stands at the foot.
	Transform string
}

// Lengths are in points. A figure fits the 183 mm of a journal's two columns.
const (
	pageWidth = 518.0
	margin    = 8.0
	bodyWidth = pageWidth - 2*margin
	// Two inline figures stand side by side on a screen.
	inlineWidth = 390.0
	titleSize   = 9.0
	textSize    = 7.0
	smallSize   = 6.0
	lineHeight  = 1.35
	// smallestText is the least that journals accept.
	smallestText = 5.0
)

// body is the drawing of a figure, and the words and the legend that go round it.
type body struct {
	Caption
	width, height float64
	draw          func(pen)
	legends       []legend
	// notes say how to read the drawing, and what it leaves out.
	notes []string
}

// nothing is the body of a figure that has no data.
func nothing(c Caption) body {
	return body{Caption: c, draw: func(pen) {}, notes: []string{"There is nothing to show."}}
}

// framed returns a body that holds the titles, the legends and the notes as well.
func framed(f Figure, room float64) body {
	const narrowest, gap = 230, 7.0
	b := f.layout(room)
	title, subtitle, note := style{size: titleSize, bold: true}, style{size: textSize, color: grey}, style{size: smallSize, color: grey}
	width := min(room, max(b.width, narrowest, title.width(b.Title)))
	titles, subtitles := title.wrap(b.Title, width), subtitle.wrap(b.Subtitle, width)
	notes := slices.Concat(note.wrap(strings.Join(b.notes, " "), width), note.wrap(b.Transform, width))
	legends, legendsHeight := arrangeLegends(b.legends, width)
	top := title.height(titles) + subtitle.height(subtitles)
	if top > 0 {
		top += gap
	}
	foot := top + b.height + gap/2 + legendsHeight
	return body{Caption: b.Caption, width: width, height: foot + gap/2 + note.height(notes), draw: func(p pen) {
		p.lines(subtitles, subtitle, 0, p.lines(titles, title, 0, 0))
		b.draw(p.at(0, top))
		legends(p.at(0, foot-legendsHeight))
		p.lines(notes, note, 0, foot+gap/2)
	}}
}

// page returns the whole figure, on white paper with margins.
func page(f Figure, room float64) body {
	b := framed(f, room)
	width, height := math.Ceil(b.width+2*margin), math.Ceil(b.height+2*margin)
	return body{Caption: b.Caption, width: width, height: height, draw: func(p pen) {
		p.fill(white, 0, 0, width, height)
		b.draw(p.at(margin, margin))
	}}
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
