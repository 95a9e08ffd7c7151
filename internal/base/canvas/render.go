package canvas

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

const reset = "\x1b[0m"

// String returns the rows with their escape codes, joined by newlines. Each row
// is exactly as wide as the canvas, and starts and ends in the default style.
func (c Canvas) String() string {
	out := make([]byte, 0, 6*c.clip.W*c.clip.H)
	for y := range c.clip.H {
		if y > 0 {
			out = append(out, '\n')
		}
		out = c.appendRow(out, y, true)
	}
	return string(out)
}

// Plain returns the rows without styles or trailing spaces.
func (c Canvas) Plain() string {
	rows := make([]string, c.clip.H)
	for y := range rows {
		rows[y] = strings.TrimRight(string(c.appendRow(nil, y, false)), " ")
	}
	return strings.Join(rows, "\n")
}

func (c Canvas) appendRow(out []byte, y int, styled bool) []byte {
	g := c.grid
	var shown Style
	start := (c.clip.Y+y)*g.width + c.clip.X
	for i := start; i < start+c.clip.W; i++ {
		if styled {
			if style := g.cells[i].style.reduce(g.terminal.Colors); style != shown {
				out = appendChange(out, shown, style, g.terminal.Colors)
				shown = style
			}
		}
		switch char := g.cells[i].char; {
		case g.terminal.ASCII:
			out = append(out, toASCII(char))
		case char != wideTail:
			out = utf8.AppendRune(out, char)
			if len(g.marks) > 0 {
				out = append(out, g.marks[i]...)
			}
		}
	}
	if shown != (Style{}) {
		out = append(out, reset...)
	}
	return out
}

// reduce drops what a terminal of the given depth cannot show.
func (s Style) reduce(depth Depth) Style {
	if depth >= Colors256 {
		return s
	}
	if s.Fg.basic() == Grey {
		s.Fg, s.Attr = 0, s.Attr|Faint
	}
	if depth == Colors16 {
		const hex = 0xffffff
		return Style{s.Fg &^ hex, s.Bg &^ hex, s.Attr}
	}
	if s.Bg != 0 {
		s.Attr |= Reverse
	}
	return Style{Attr: s.Attr}
}

// appendChange writes the escape code that turns one style into another (ECMA-48, SGR).
func appendChange(out []byte, from, to Style, depth Depth) []byte {
	out = append(out, "\x1b["...)
	if from.Attr != to.Attr || to == (Style{}) {
		from = Style{}
		out = append(out, "0;"...)
		for bit, code := range [...]string{"1;", "2;", "4;", "7;"} {
			if to.Attr&(1<<bit) != 0 {
				out = append(out, code...)
			}
		}
	}
	if from.Fg != to.Fg {
		out = appendColor(out, to.Fg, 30, depth)
	}
	if from.Bg != to.Bg {
		out = appendColor(out, to.Bg, 40, depth)
	}
	out[len(out)-1] = 'm'
	return out
}

// appendColor writes a colour's parameters; base is 30 for text and 40 for background.
func appendColor(out []byte, color Color, base int, depth Depth) []byte {
	switch basic := int(color.basic()); {
	case color == 0:
		return appendParameters(out, base+9)
	case depth == TrueColor:
		r, g, b := color.channels()
		return appendParameters(out, base+8, 2, r, g, b)
	case depth == Colors256:
		return appendParameters(out, base+8, 5, color.index256())
	default:
		return appendParameters(out, base+basic%8+60*(basic/8))
	}
}

var parameters = func() (table [256]string) {
	for i := range table {
		table[i] = strconv.Itoa(i) + ";"
	}
	return table
}()

func appendParameters(out []byte, values ...int) []byte {
	for _, v := range values {
		out = append(out, parameters[v]...)
	}
	return out
}
