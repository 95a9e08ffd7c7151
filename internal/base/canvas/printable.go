package canvas

import "strings"

// Printable returns s as [Canvas.Text] shows it: one line of valid UTF-8, with
// nothing in it that controls a terminal or reorders the text round it.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if shown, width := printable(r); width >= 0 {
			return shown
		}
		return -1
	}, s)
}
