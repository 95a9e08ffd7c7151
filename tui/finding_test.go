package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"biview/internal/method/bimodules"
	"biview/internal/method/blockmodel"
	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

func onSample(t *testing.T) *uitest.Session {
	t.Helper()
	settings := param.Defaults()
	bimodules.Edit(&settings, func(own *bimodules.Settings) { own.Shuffles = 0 })
	blockmodel.Edit(&settings, func(own *blockmodel.Settings) { own.K, own.Starts = "2x2", 1 })
	return uitest.Start(t, settings, tabs...).Size(160, 50)
}

// panels is the screen without its header.
func panels(s *uitest.Session) string { return strings.SplitN(s.Screen(), "\n", 3)[2] }

func TestFindingThings(t *testing.T) {
	s := onSample(t)
	t.Run("partners", func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "partners.svg")
		s.Enter("/RIBO12").Press("P").Shows("Partners of RIBO12", "enh7-", "of its 480 correlations significant", "●")
		s.Press("enter").Shows("Partners of enh7-", "of its 720").Press("E", "ctrl+u").Enter(path).Shows("Saved the figure")
		if svg, err := os.ReadFile(path); !strings.Contains(string(svg), "RIBO") {
			t.Errorf("the figure names no partner (%v)", err)
		}
		s.Press("esc").Shows("Partners of RIBO12").Press("esc", "esc", "tab", "P").Shows("Partners of enh").Press("esc", "esc")
	})
	t.Run("sets", func(*testing.T) {
		s.Enter("/iron up").Shows("iron up: ", "Bimodule", ", holding ").Press("esc")
		s.Press("2").Enter("/iron up").Shows("Co-community", ", holding ").Lacks("sharing").Press("esc", "1")
	})
	t.Run("esc returns", func(t *testing.T) {
		before := panels(s.Press("j", "j", "v", "tab", "v", "z"))
		for _, moves := range [][]string{{"enter"}, {"G", "enter"}} {
			if after := panels(s.Enter("/HEAT1").Press(moves...).Press("esc")); after != before {
				t.Errorf("a find led from\n%s\nback to\n%s", before, after)
			}
		}
	})
	t.Run("a workspace reopens in place", func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "s.biview")
		other := s.Press("2", "j", "j", "v").Screen()
		before := s.Press("1").Screen()
		s.Enter(":save " + path)
		again := uitest.Open(t, path, tabs...).Size(160, 50)
		if after := again.Screen(); after != before {
			t.Errorf("saved at\n%s\nand reopened at\n%s", before, after)
		}
		if after := again.Press("2").Screen(); after != other {
			t.Errorf("the second tab was saved at\n%s\nand reopened at\n%s", other, after)
		}
	})
}

func TestAColumnSuppliesTheNamesShown(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"edges.tsv": "plant\tbee\np1\tb1\np1\tb2\np2\tb1\np3\tb3\np4\tb3\n",
		"bees.tsv":  "id\tcommon\nb1\tmason bee\nb2\tmason bee\nb3\t\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	settings := param.Defaults()
	settings.Input.Network, settings.Annotation.YFeatures = "edges.tsv", "bees.tsv"
	s := uitest.Start(t, settings, tabs...).Size(160, 50).Lacks("mason").Enter(":names-from common").Shows("mason bee (b1)", "b3")
	s.Enter("/p1").Press("P").Shows("mason bee (b2)", "2 edges").Press("esc", "esc")
	s.Enter("/maso").Shows("maso: 2 features").Press("esc")
	s.Enter(":names-from latin").Shows(`no column "latin"; they have "common"`)
}
