package shell

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"biview/internal/base/canvas"
	"biview/views"
)

// editor is one line of text, edited with the keys of a Unix shell.
type editor struct {
	chars  []rune
	cursor int
	// prose lets it hold line breaks and tabs.
	prose bool
}

func (e *editor) text() string { return string(e.chars) }

func (e *editor) set(text string) {
	e.chars = []rune(text)
	e.cursor = len(e.chars)
}

func (e *editor) insert(text string) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimRight(text, "\r\n"))
	chars := []rune(strings.Map(func(char rune) rune {
		switch {
		case !unicode.IsControl(char), e.prose && (char == '\n' || char == '\t'):
			return char
		case unicode.IsSpace(char):
			return ' '
		}
		return -1
	}, text))
	e.chars = slices.Insert(e.chars, e.cursor, chars...)
	e.cursor += len(chars)
}

// key reports whether the key is one that edits.
func (e *editor) key(key string) bool {
	switch key {
	case "left", "ctrl+b":
		e.cursor = max(0, e.cursor-1)
	case "right", "ctrl+f":
		e.cursor = min(len(e.chars), e.cursor+1)
	case "home", "ctrl+a":
		e.cursor = 0
	case "end", "ctrl+e":
		e.cursor = len(e.chars)
	case "backspace", "ctrl+h":
		e.cut(e.cursor-1, e.cursor)
	case "delete", "ctrl+d":
		e.cut(e.cursor, e.cursor+1)
	case "ctrl+u":
		e.cut(0, e.cursor)
	case "ctrl+k":
		e.cut(e.cursor, len(e.chars))
	case "ctrl+w":
		e.cut(e.wordStart(), e.cursor)
	case "space":
		e.insert(" ")
	default:
		if utf8.RuneCountInString(key) != 1 {
			return false
		}
		e.insert(key)
	}
	return true
}

func (e *editor) cut(from, to int) {
	from, to = max(0, from), min(to, len(e.chars))
	e.chars, e.cursor = slices.Delete(e.chars, from, to), from
}

func (e *editor) wordStart() int {
	start := max(0, e.cursor-1)
	for start > 0 && e.chars[start-1] != ' ' && e.chars[start-1] != '/' {
		start--
	}
	return start
}

// draw shows the part of the line round the cursor, or the placeholder while it is empty.
func (e *editor) draw(c canvas.Canvas, placeholder string, focused bool) {
	if len(e.chars) == 0 {
		c.Text(0, 0, placeholder, views.Muted)
	}
	x := c.Text(0, 0, canvas.Tail(visible(e.chars[:e.cursor]), c.Width()-1), views.Plain)
	c.Text(x, 0, visible(e.chars[e.cursor:]), views.Plain)
	if focused {
		c.Sub(x, 0, 1, 1).Restyle(views.Plain.With(canvas.Reverse))
	}
}

func visible(chars []rune) string { return strings.ReplaceAll(string(chars), "\n", "¶") }
