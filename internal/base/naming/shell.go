package naming

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// ShellWord quotes a word, if it needs that, so that a shell reads it as it is.
func ShellWord(word string) string {
	special := func(r rune) bool {
		return r >= utf8.RuneSelf || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.,/:+=@", r)
	}
	// zsh expands a leading "=".
	if word != "" && word[0] != '=' && !strings.ContainsFunc(word, special) {
		return word
	}
	if utf8.ValidString(word) && !strings.ContainsFunc(word, func(r rune) bool { return unicode.IsControl(r) || r == 0xfffe || r == 0xffff }) {
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	// Control characters are spelt out for printf, since sh lacks $'…'. What $(…) gives loses any
	// line ends at its end, so those come from IFS, which starts with a space, a tab and a line end.
	body := strings.TrimRight(word, "\n")
	escaped := []byte(`"$(printf '`)
	for i, b := range []byte(body) {
		if b < ' ' || b > '~' || strings.IndexByte(`'"\!%`, b) >= 0 || i == 0 && b == '-' {
			escaped = fmt.Appendf(escaped, `\%03o`, b)
		} else {
			escaped = append(escaped, b)
		}
	}
	return string(escaped) + "')" + strings.Repeat("${IFS#??}", len(word)-len(body)) + `"`
}
