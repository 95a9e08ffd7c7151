package naming

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unicode"
)

func TestShellsReadWordsBack(t *testing.T) {
	words := []string{"plain.csv", "", "a b", "it's", "$(x) `y` \\", "=a", "é", "a\tb", "-\t%s\\n'\"!", "a\nb", "ends\n", "\n\n", "\xff1", "\x1b[31m"}
	line := `printf '%s\000'`
	for _, word := range words {
		line += " " + ShellWord(word)
	}
	if strings.ContainsFunc(line, unicode.IsControl) {
		t.Errorf("%q is not one printable line", line)
	}
	for _, shell := range []string{"sh", "dash", "bash"} {
		t.Run(shell, func(t *testing.T) {
			if _, err := exec.LookPath(shell); err != nil {
				t.Skip(err)
			}
			out, err := exec.Command(shell, "-c", line).Output()
			if got := strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00"); err != nil || !slices.Equal(got, words) {
				t.Errorf("got %q, %v", got, err)
			}
		})
	}
}
