package canvas

import (
	"math/bits"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// asciiFallbacks maps each character that biview draws to an ASCII one.
var asciiFallbacks = func() map[rune]byte {
	table := map[rune]byte{}
	for fallback, chars := range map[byte]string{
		'-': "─╸╌┄−–—▔", '=': "━≡═▄▅▒", '|': "│╷╵╎┆▏▕▌▐", '#': "┃█▇▆▓▉▊▋■", '+': "╭╮╰╯┌┐└┘├┤┬┴┼┏┓┗┛±⊕",
		'_': "▁▂", '.': "·░▃", '"': "▀“”", '\'': "‘’′", '~': "…≈", '*': "●•◆✓★✱", 'o': "○◦◇□°", '@': "◉",
		'>': "≥▸▶►→›⇒", '<': "≤◂◀◄←‹", '^': "▲▴↑", 'v': "▼▾↓", 'x': "×✗✕", '!': "⚠", '/': "╱¶", '\\': "╲",
		'a': "α", 'b': "β", 's': "σ", 'p': "π", 'u': "µμ", 'D': "Δ", '2': "²₂", '1': "₁", '0': "₀",
		' ': "\u00a0\u2800",
	} {
		for _, char := range chars {
			table[char] = fallback
		}
	}
	return table
}()

func toASCII(char rune) byte {
	if char >= ' ' && char < utf8.RuneSelf {
		return byte(char)
	}
	if fallback, ok := asciiFallbacks[char]; ok {
		return fallback
	}
	if isBraille(char) {
		return brailleToASCII(uint8(char))
	}
	// An accented letter decomposes into its plain letter first.
	if letter := norm.NFD.String(string(char))[0]; letter > ' ' && letter < utf8.RuneSelf {
		return letter
	}
	return '?'
}

func brailleToASCII(dots uint8) byte {
	const top, middle, bottom, left, right = 0x09, 0x36, 0xc0, 0x47, 0xb8
	const upperLeft, upperRight, lowerLeft, lowerRight = 0x03, 0x18, 0x44, 0xa0
	within := func(mask uint8) bool { return dots&^mask == 0 }
	switch count := bits.OnesCount8(dots); {
	case count > 5:
		return '#'
	case within(top):
		return '\''
	case within(bottom), count == 1:
		return '.'
	case within(left), within(right):
		return ':'
	case within(middle), count == 2:
		return '-'
	case within(upperLeft | lowerRight):
		return '\\'
	case within(lowerLeft | upperRight):
		return '/'
	}
	return '+'
}
