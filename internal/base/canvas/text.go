package canvas

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
)

const (
	replacement = '�'
	ellipsis    = "…"
	// maxMarkBytes bounds the combining marks kept on one character.
	maxMarkBytes = 12
)

// widths ignores the locale, which in East Asia would make box characters wide.
var widths = runewidth.Condition{StrictEmojiNeutral: true}

// printable returns what is drawn for r, and its width: 0 for a combining mark,
// and -1 for a character that is left out. It leaves out or replaces whatever
// terminals would obey, or would measure differently from one another.
func printable(r rune) (rune, int) {
	switch {
	case r >= ' ' && r < 0x7f, r >= '─' && r <= '▟', isBraille(r):
		return r, 1
	case r == '\t' || r == '\n' || r == '\r':
		return ' ', 1
	case unicode.Is(unicode.Regional_Indicator, r):
		return 'A' + r - 0x1f1e6, 1
	case unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Me), r >= 0x1f3fb && r <= 0x1f3ff:
		return r, -1
	case !unicode.IsGraphic(r):
		return replacement, 1
	case unicode.Is(unicode.Mn, r):
		return r, 0
	}
	return r, widths.RuneWidth(r)
}

// Width is how many cells [Canvas.Text] takes to draw s.
func Width(s string) int {
	total := 0
	for _, r := range s {
		_, width := printable(r)
		total += max(0, width)
	}
	return total
}

// Truncate cuts s to at most width cells, ending in an ellipsis if it was cut.
func Truncate(s string, width int) string {
	if Width(s) <= width {
		return s
	}
	if width < 1 {
		return ""
	}
	return Head(s, width-1) + ellipsis
}

// Head is the longest start of s that fits in width cells.
func Head(s string, width int) string {
	for i, r := range s {
		_, w := printable(r)
		if width -= max(0, w); width < 0 {
			return s[:i]
		}
	}
	return s
}

// Tail is the longest end of s that fits in width cells.
func Tail(s string, width int) string {
	start := len(s)
	for i := len(s); i > 0; {
		r, size := utf8.DecodeLastRuneInString(s[:i])
		i -= size
		if _, w := printable(r); w > 0 {
			if width -= w; width < 0 {
				break
			}
			start = i
		}
	}
	return s[start:]
}

// Wrap breaks s into lines of at most width cells, at spaces where it can.
func Wrap(s string, width int) []string {
	width = max(2, width)
	var lines []string
	for paragraph := range strings.SplitSeq(s, "\n") {
		for head := Head(paragraph, width); head != paragraph; head = Head(paragraph, width) {
			if space := strings.LastIndexByte(paragraph[:len(head)+1], ' '); space > 0 {
				head = head[:space]
			}
			lines = append(lines, head)
			paragraph = strings.TrimLeft(paragraph[len(head):], " ")
		}
		lines = append(lines, paragraph)
	}
	return lines
}

// Text draws s from x, y, and returns the column after it.
func (c Canvas) Text(x, y int, s string, style Style) int {
	base := -1
	for _, r := range s {
		switch char, width := printable(r); width {
		case 0:
			c.grid.addMark(base, char)
		case 1, 2:
			base = c.putText(x, y, char, width, style)
			x += width
		}
	}
	return x
}

// TextRight draws s so that it ends just before column x.
func (c Canvas) TextRight(x, y int, s string, style Style) { c.Text(x-Width(s), y, s, style) }

// TextCentered draws s in the middle of row y, cut to fit.
func (c Canvas) TextCentered(y int, s string, style Style) {
	s = Truncate(s, c.area.W)
	c.Text((c.area.W-Width(s))/2, y, s, style)
}

// putText returns the index of the cell drawn, or -1 if it was cut off.
func (c *Canvas) putText(x, y int, char rune, width int, style Style) int {
	if i, ok := c.index(x, y); ok && width == 1 {
		c.grid.erase(i)
		c.grid.cells[i] = cell{char, style}
		return i
	}
	c.put(x+width-1, y, ' ', style)
	c.put(x, y, ' ', style)
	first, ok := c.index(x, y)
	last, whole := c.index(x+width-1, y)
	if !ok || !whole {
		return -1
	}
	c.grid.cells[last].char = wideTail
	c.grid.cells[first].char = char
	return first
}

func (g *grid) addMark(i int, mark rune) {
	if i < 0 || len(g.marks[i]) >= maxMarkBytes {
		return
	}
	if g.marks == nil {
		g.marks = map[int]string{}
	}
	g.marks[i] += string(mark)
}
