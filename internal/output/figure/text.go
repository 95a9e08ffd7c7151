package figure

import (
	"image/color"
	"math"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"biview/internal/base/canvas"
	"biview/views"
)

// typeface is a font that is parsed on first use. Liberation Sans has the widths of Arial and Helvetica.
type typeface struct {
	name   string
	ttf    []byte
	parsed func() *sfnt.Font
	glyphs sync.Map // from rune to glyph
}

var (
	regularFace = newTypeface("LiberationSans", liberationsansregular.TTF)
	boldFace    = newTypeface("LiberationSansBold", liberationsansbold.TTF)
)

func newTypeface(name string, ttf []byte) *typeface {
	return &typeface{name: name, ttf: ttf, parsed: sync.OnceValue(func() *sfnt.Font {
		parsed, _ := sfnt.Parse(ttf) // The fonts are part of the program, and tested.
		return parsed
	})}
}

// em is the size at which glyphs are measured: one step for each of the fonts' own units.
const em fixed.Int26_6 = 2048

// glyph is how a character is set.
type glyph struct {
	// shown is a box for a character that the font lacks. An SVG keeps it, for the viewer's fonts.
	shown rune
	index sfnt.GlyphIndex
	// advance is in ems.
	advance float64
}

func (t *typeface) glyph(r rune) glyph {
	if known, ok := t.glyphs.Load(r); ok {
		return known.(glyph)
	}
	index, err := t.parsed().GlyphIndex(nil, r)
	if (index == 0 || err != nil || r > math.MaxUint16) && r != '□' {
		return t.glyph('□')
	}
	advance, _ := t.parsed().GlyphAdvance(nil, index, em, font.HintingNone)
	g := glyph{r, index, float64(advance) / float64(em)}
	t.glyphs.Store(r, g)
	return g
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

func (s style) face() *typeface {
	if s.bold {
		return boldFace
	}
	return regularFace
}

// width is that of the widest text.
func (s style) width(texts ...string) float64 {
	widest := 0.0
	for _, text := range texts {
		ems := 0.0
		for _, r := range printable(text) {
			if g := s.face().glyph(r); g.shown == r {
				ems += g.advance
			} else {
				ems++
			}
		}
		widest = max(widest, ems*s.size)
	}
	return widest
}

func (s style) height(lines []string) float64 { return float64(len(lines)) * s.size * lineHeight }

func (s style) wrap(text string, width float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && s.width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, s.cut(word, width))
		}
	}
	return lines
}

// longestText is more characters than fit a width, since none is narrower than a fifth of the type's size.
func (s style) longestText(width float64) int { return int(5 * width / s.size) }

// cut ends a text with an ellipsis, if it is wider than a width.
func (s style) cut(text string, width float64) string {
	for length := s.longestText(width); s.width(text) > width && length >= 0; length-- {
		text = canvas.Truncate(text, length)
	}
	return text
}

// shorten cuts names, where they do not differ, until they fit a width.
func (s style) shorten(names []string, width float64) []string {
	labels := views.NewLabels(names)
	for length := s.longestText(width); s.width(names...) > width && length > 0; length = length * 19 / 20 {
		names = labels.Fit(length)
	}
	return names
}

// spread moves ascending places as little as it can, by least squares, until
// they are a gap apart and between low and high. Their labels then do not overlap.
func spread(places []float64, gap, low, high float64) []float64 {
	// With the gaps taken out, this is isotonic regression: pool adjacent violators.
	type pool struct{ sum, count float64 }
	var pools []pool
	for i, place := range places {
		next := pool{place - float64(i)*gap, 1}
		for last := len(pools) - 1; last >= 0 && pools[last].sum/pools[last].count > next.sum/next.count; last-- {
			next, pools = pool{next.sum + pools[last].sum, next.count + pools[last].count}, pools[:last]
		}
		pools = append(pools, next)
	}
	moved := make([]float64, 0, len(places))
	for _, p := range pools {
		start := max(low, min(p.sum/p.count, high-float64(len(places)-1)*gap))
		for range int(p.count) {
			moved = append(moved, start+float64(len(moved))*gap)
		}
	}
	return moved
}

// printable returns text as one line, with nothing that XML forbids or that reorders the text round it.
func printable(text string) string { return strings.ReplaceAll(canvas.Printable(text), "\n", " ") }
