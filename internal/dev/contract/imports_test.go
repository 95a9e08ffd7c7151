package contract

import (
	"slices"
	"strings"
	"testing"
)

// layers lists the packages from the bottom up. Each may import itself and the layers below, but not its neighbours.
var layers = [][]string{
	{"internal/base"},
	{"engine"},
	{"loaders", "sample", "views"},
	{"internal/output"},
	{"internal/study"},
	{"internal/method"},
	{"internal/method/bimodules", "internal/method/communities", "internal/method/blockmodel"},
	{"internal/method/all"},
	{"tui"},
	{"internal/cli"},
	{".", "internal/dev", "workflow"},
}

// forbidden lists what a package must not import, though the layers allow it.
var forbidden = map[string][]string{
	"engine":          {"biview/internal/base/canvas", "io/fs", "path/filepath", "os/exec", "net", "log"},
	"loaders":         {"biview/internal/base/canvas"},
	"sample":          {"biview/internal/base/canvas", "os"},
	"views":           {"os", "io/fs", "net", "github.com/charmbracelet/bubbletea"},
	"internal/study":  {"github.com/charmbracelet", "github.com/spf13"},
	"internal/output": {"biview/loaders"},
}

// place returns a package's layer and its entry there, which is the highest folder that holds it.
func place(t *testing.T, path string) (int, string) {
	t.Helper()
	for level, layer := range slices.Backward(layers) {
		if i := slices.IndexFunc(layer, func(entry string) bool { return within(path, entry) }); i >= 0 {
			return level, layer[i]
		}
	}
	t.Fatalf("package %s is in no layer; add it", path)
	return 0, ""
}

func TestImportsRunOneWay(t *testing.T) {
	for folder, files := range sourceFiles(t) {
		level, entry := place(t, folder)
		for _, file := range files {
			for _, spec := range file.Imports {
				imported := strings.Trim(spec.Path.Value, `"`)
				allowed := !within(imported, forbidden[entry]...)
				if own, ok := strings.CutPrefix(imported, "biview/"); ok {
					importedLevel, importedEntry := place(t, own)
					allowed = allowed && (importedLevel < level || importedEntry == entry)
				}
				if !allowed {
					t.Errorf("%s must not import %s", folder, imported)
				}
			}
		}
	}
}
