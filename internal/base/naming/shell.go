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
	// Control characters are spelt out, in the $'…' of POSIX.1-2024.
	escaped := []byte("$'")
	for _, b := range []byte(word) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' || b == '!' {
			escaped = fmt.Appendf(escaped, `\%03o`, b)
		} else {
			escaped = append(escaped, b)
		}
	}
	return string(escaped) + "'"
}
