package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"biview/internal/dev/testenv"
)

func TestAnotherModuleImportsBiviewAsTheDocsSay(t *testing.T) {
	testenv.Long(t) // It asks the module proxy, and compiles.
	root, folder := testenv.Root(t), t.TempDir()
	page, err := os.ReadFile(filepath.Join(root, "docs", "library.md"))
	if err != nil {
		t.Fatal(err)
	}
	block := func(language string) string {
		return string(regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindSubmatch(page)[1])
	}
	if err := os.WriteFile(filepath.Join(folder, "main.go"), []byte(block("go")), 0o600); err != nil {
		t.Fatal(err)
	}
	script := strings.ReplaceAll(block("shell"), "../biview", `"$ROOT"`) + `go run . "$DATA/x.tsv.gz" "$DATA/y.tsv.gz"`
	command := exec.Command("sh", "-ec", script)
	command.Dir = folder
	command.Env = append(os.Environ(), "ROOT="+root, "DATA="+filepath.Join(root, "internal", "study", "workspace", "testdata"))
	if out, err := command.CombinedOutput(); err != nil || !strings.Contains(string(out), "bimodule 1: ") {
		t.Errorf("%v: %s", err, out)
	}
}
