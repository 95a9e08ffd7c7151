//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"biview/internal/cli"
	"biview/internal/dev/testenv"
)

// eachPage runs a test on the text of the README and of each page of the manual.
func eachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	paths, err := filepath.Glob(filepath.Join(testenv.Root(t), "docs", "*.md"))
	must(t, err)
	for _, path := range append(paths, filepath.Join(testenv.Root(t), "README.md")) {
		text, err := os.ReadFile(path)
		must(t, err)
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, path, string(text)) })
	}
}

func matches(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

func TestShellBlocksInTheDocsRun(t *testing.T) {
	searchPath := filepath.Dir(testenv.Binary(t)) + string(os.PathListSeparator) + os.Getenv("PATH")
	eachPage(t, func(t *testing.T, _, text string) {
		script := exec.CommandContext(t.Context(), "sh", "-exc", strings.Join(matches("(?s)```sh\n(.*?)```", text), ""))
		script.Dir, script.Env = t.TempDir(), append(os.Environ(), "PATH="+searchPath)
		if out, err := script.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, out)
		}
	})
}

// Indented commands need a terminal or the reader's own files, so they are only parsed.
func TestIndentedCommandsInTheDocsParse(t *testing.T) {
	eachPage(t, func(t *testing.T, _, text string) {
		for _, line := range matches(`(?m)^    biview( [^#>\n]*)`, text) {
			command, rest, err := cli.NewRoot(nil, nil).Find(strings.Fields(line))
			if err == nil {
				command.InitDefaultVersionFlag()
				err = command.ParseFlags(rest)
			}
			if err != nil {
				t.Errorf("biview%s: %v", line, err)
			}
		}
	})
}

func TestLinksInTheDocsLeadToFiles(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		for _, target := range matches(`\]\(([^):#]+)[)#]`, text) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), target)); err != nil {
				t.Error(err)
			}
		}
	})
}
