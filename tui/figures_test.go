package tui

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"biview/internal/dev/testenv"
	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

func contents(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func twoBimodules(t *testing.T) param.Settings {
	t.Chdir(t.TempDir())
	return uitest.Views(t, uitest.Planted{X: uitest.Names("a", 3), Y: uitest.Names("b", 3), Loading: 2}, uitest.Planted{X: uitest.Names("c", 3), Y: uitest.Names("d", 3), Loading: 2})
}

func TestEveryViewIsSavedAsAFigure(t *testing.T) {
	settings, wanted := twoBimodules(t), []string{
		"The pairs with", "Correlations", "summary scores", "Edge error", "in co-modularity order",
		"Restarts", "Block means", "Memberships of markers", "The residual table", "Convergence", "Distributions of", "markers and genes untransformed",
	}
	if testenv.IsLong() {
		settings, wanted = param.Defaults(), append(wanted, "on the genome", "over-represented")
	}
	s := uitest.Start(t, settings, tabs...).Size(160, 50).Enter(":labels markers,genes")
	var all strings.Builder
	for _, tab := range []string{"1", "2", "3", "4"} {
		s.Press(tab)
		for range 4 {
			s.Press("tab")
			for range 7 {
				if s.Enter(":export view.svg"); !strings.Contains(s.Screen(), "nothing in view") {
					all.WriteString(contents(t, "view.svg"))
				}
				if err := os.RemoveAll("view.svg"); err != nil {
					t.Fatal(err)
				}
				s.Press("v")
			}
		}
	}
	for _, words := range wanted {
		if !strings.Contains(all.String(), words) {
			t.Errorf("no figure says %q", words)
		}
	}
}

func TestAnEndingWritesOneFile(t *testing.T) {
	s := uitest.Start(t, twoBimodules(t), tabs...)
	starts := map[string]string{
		"report.html": "<!DOCTYPE", "members.tsv": "bimodule\tside", "list.TSV": "bimodule\tx_size", "all.xlsx": "PK", "all.json": "{",
		"net.graphml": "<?xml", "f.pdf": "%PDF", "f.png": "\x89PNG", "work.biview": "\x1f\x8b",
	}
	for name, start := range starts {
		if s.Enter(":export " + name).Shows(name); !strings.HasPrefix(contents(t, name), start) {
			t.Errorf("%s does not start with %q", name, start)
		}
	}
	s.Press("E").Shows("bimodule-1-network.pdf").Press("enter").Shows("Saved the figure").Enter(":labels a,b").Press("E", "enter").Shows("Overwrite?").Press("esc")
	s.Press("v", "E").Shows("bimodule-1-samples.pdf").Press("esc")
	s.Press("e").Enter("one.html").Press("space").Enter(":note <b>mine").Enter(":export marked.html")
	if files, _ := filepath.Glob("*"); len(files) != len(starts)+3 || !slices.Contains(files, "bimodule-1-network.pdf") {
		t.Errorf("wrote %v", files)
	}
	for name, modules := range map[string]int{"report.html": 2, "one.html": 1, "marked.html": 1} {
		if got := strings.Count(contents(t, name), "<article"); got != modules {
			t.Errorf("%s has %d modules", name, got)
		}
	}
	if !strings.Contains(contents(t, "marked.html"), "Note: &lt;b&gt;mine") {
		t.Error("the report lacks the note")
	}
}

func TestACoCommunityIsNamedInItsFigureAndItsReport(t *testing.T) {
	t.Chdir(t.TempDir())
	settings := uitest.Views(t, uitest.Planted{X: uitest.Names("a", 9), Y: uitest.Names("b", 9), Loading: 2}, uitest.Planted{X: uitest.Names("c", 9), Y: uitest.Names("d", 9), Loading: 2})
	uitest.Start(t, settings, tabs...).Press("2", "m", "tab", "tab").Enter(":export one.svg").Enter(":export all.html")
	for _, file := range []string{"one.svg", "all.html"} {
		if !regexp.MustCompile(`Co-community 1(: | <span>)([ac]\d,? ){3}× [bd]\d`).MatchString(contents(t, file)) {
			t.Errorf("%s does not name it", file)
		}
	}
}
