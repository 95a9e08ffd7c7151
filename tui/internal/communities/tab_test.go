package communities

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/method/communities"
	"biview/internal/study/param"
	bimodulestab "biview/tui/internal/bimodules"
	"biview/tui/internal/uitest"
)

// onNetwork opens three complete blocks of plants and bees, of which the first has both signs.
func onNetwork(t *testing.T) *uitest.Session {
	t.Helper()
	text := "plant\tbee\tweight\n"
	for block, size := range []int{14, 10, 8} {
		for i := range size * size {
			weight := 1 + i%3
			if block == 0 && i/size%2 != i%2 {
				weight = -weight
			}
			text += fmt.Sprintf("plant%02d\tbee%02d\t%d\n", 3*(i/size)+block, 3*(i%size)+block, weight)
		}
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("visits.tsv", []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	settings := param.Defaults()
	settings.Input.Network = "visits.tsv"
	return uitest.Start(t, settings, New)
}

func onSample(t *testing.T) *uitest.Session {
	t.Helper()
	settings := param.Defaults()
	bimodules.Edit(&settings, func(own *bimodules.Settings) { own.Shuffles = 0 })
	communities.Edit(&settings, func(own *communities.Settings) { own.Restarts = 10 })
	return uitest.Start(t, settings, bimodulestab.New, New).Press("2")
}

func wantInFile(t *testing.T, path string, texts ...string) {
	t.Helper()
	content, err := os.ReadFile(path)
	for _, text := range texts {
		if !strings.Contains(string(content), text) {
			t.Errorf("%s lacks %q (%v):\n%s", path, text, err, content)
		}
	}
}

func TestGoldenScreens(t *testing.T) {
	s := onSample(t)
	// Without colour the cells' values are in the text.
	s.Terminal = canvas.Terminal{}
	s.Golden("sample-80x24").Press("enter").Golden("members-80x24")
	s.Size(160, 50).Golden("members-160x50").Press("esc").Golden("sample-160x50")
}

func TestZoomReachesSingleNamedEdges(t *testing.T) {
	s := onNetwork(t)
	s.Shows("3 co-communities", "k 3×3").Lacks("α")
	s.Enter("/bee04").Press("enter").Shows("× bee04 · block 2,2 is #2")
	s.Press("+", "+", "+", "+", "+", "+").Shows("bee04", "rows ", "2.0")
	s.Press("o").Shows("unordered", "× bee04 · block 2,2").Press("o").Shows("co-modularity order", "× bee04")
	s.Press("enter").Shows("10 members in X 2", "plant01", "no feature sets to test").Press("esc").Lacks("members in X")
}

func TestTurningKKeepsTheCursorAndCanBeUndone(t *testing.T) {
	s := onNetwork(t)
	s.Press("j", "j").Shows("block 3,3: 64 edges")
	s.Press(".").Shows("k 4×3", ": 64 edges")
	s.Enter(":k 90x2").Shows("k was lowered")
	s.Enter(":k 1x1").Shows("No block is denser").Press("enter", "b", "o", "tab", "enter", "space")
	s.Press("u", "u", "u").Shows("k 3×3", "3 co-communities")
}

func TestAlphaIsLiveAndAnEmptyNetworkIsExplained(t *testing.T) {
	s := onSample(t)
	before := s.Press("i").Screen()
	if after := s.Press("esc").Enter(":alpha 0.001").Press("i").Shows("at α 0.001").Screen(); after == before {
		t.Error("α changed nothing")
	}
	s.Press("esc").Enter(":alpha 1e-300").Shows("0 co-communities", "No correlation is significant").Press("o", "b", "enter", "tab", "j", "tab", "v")
}

func TestOverlapLeadsToTheBimoduleAndBack(t *testing.T) {
	s := onSample(t).Size(160, 50).Press("enter").Shows("Bimodules that overlap", "sharing")
	s.ClickOn("sharing").Press("enter").Lacks("Bimodules that overlap").Press("esc").Shows("Bimodules that overlap")
}

func TestFindStartsOnALinkThatLeadsSomewhere(t *testing.T) {
	onSample(t).Press("1").Enter(":min-r 0.99").Enter("/RIBO12").Shows("in no listed bimodule", "▸ Co-communities").Press("k").Shows("▸ Bimodules")
}

func TestMarksOfTwoValuesOfKAreExportedTogether(t *testing.T) {
	s := onNetwork(t)
	s.Enter(":formats tsv,json").Press("space").Shows("✓").Enter(":k 4x3").Press("G", "space").Enter(":export out")
	wantInFile(t, filepath.Join("out", "communities.tsv"), "\n1\t14\t14\t1\t1\t196\t98\t", "_run2\t")
	wantInFile(t, filepath.Join("out", "community_edges.tsv"), "1\tplant00\tbee03\t-2\n")
	wantInFile(t, filepath.Join("out", "communities.provenance.json"), "biview communities --network visits.tsv --k 4x3")
}

func TestWorkspaceShowsAndExportsWithoutItsInput(t *testing.T) {
	s := onNetwork(t)
	s.Enter(":formats tsv,svg").Press("space").Enter(":save kept.biview")
	if err := os.Remove("visits.tsv"); err != nil {
		t.Fatal(err)
	}
	s = uitest.Open(t, "kept.biview", New).Shows("3 co-communities", "✓", "plant")
	s.Press("enter").Shows("14 members in X 1", "needs the input files").Enter(":export-all out")
	wantInFile(t, filepath.Join("out", "network_nodes.tsv"), "y\tbee02\t3\n")
	wantInFile(t, filepath.Join("out", "figures", "communities-matrix.svg"), "<svg")
}
