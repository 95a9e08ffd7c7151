package blockmodel_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"biview/internal/dev/testenv"
	"biview/internal/method/bimodules"
	"biview/internal/method/blockmodel"
	"biview/internal/study/param"
	"biview/sample"
	bimodulestab "biview/tui/internal/bimodules"
	blockmodeltab "biview/tui/internal/blockmodel"
	"biview/tui/internal/uitest"
)

// simulated returns the settings of a small long table, with short chains.
func simulated(t *testing.T, levels, k []int, b ...float64) param.Settings {
	t.Helper()
	study, err := sample.Blocks(sample.BlockOptions{Levels: levels, K: k, B: b, Alpha: [][]float64{{0.1}}, Sigma2: 0.01, Missing: true})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for _, way := range study.Table.Ways {
		text.WriteString(way.Name + ",")
	}
	text.WriteString("value\n")
	for c, y := range study.Table.Values {
		for w, way := range study.Table.Ways {
			text.WriteString(way.Levels[study.Table.Index[c*len(levels)+w]] + ",")
		}
		fmt.Fprintf(&text, "%.3f\n", y)
	}
	s := param.Defaults()
	s.Input.Table = filepath.Join(t.TempDir(), "table.csv")
	blockmodel.Edit(&s, func(own *blockmodel.Settings) { own.Starts, own.BurnIn, own.Draws, own.Thin = 3, 20, 10, 2 })
	if err := os.WriteFile(s.Input.Table, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	return s
}

func twoWays(t *testing.T) param.Settings {
	return simulated(t, []int{36, 24}, []int{3, 3}, 1.5, -1, 0, 0, 1, -0.5, -0.5, 0.3, 0.8)
}

func TestScreens(t *testing.T) {
	s := uitest.Start(t, twoWays(t), blockmodeltab.New).Golden("80x24").Size(160, 50).Golden("160x50")
	s.Press("tab", "v").Shows("purest", "Dirichlet").Press("v").Shows("no feature sets")
	s.Press("tab", "v").Shows("fitted =").Press("v").Shows("Residual table").Press("v").Shows("log posterior", "kept, converged")
	s.Press("v").Shows("BIC over the best", "3×3", "chosen").Press("h", "enter").Shows("k 2×", "BIC over the best")
}

func TestKAndTheMethodChangeLive(t *testing.T) {
	s := uitest.Start(t, twoWays(t), blockmodeltab.New).Shows("k 3×3", "method direct")
	s.Press(".").Shows("k 4×3", "X4").Press("<").Shows("k 4×2").Press("u", "u").Shows("k 3×3").Lacks("X4")
	s.Press("m").Shows("method vem", "explained").Press("m").Shows("method gibbs", "R-hat")
	s.Enter(":k 1x1").Press(",").Shows("fewer than one").Enter(":k 40x2").Shows("choose from 1 to 36", "showing gibbs 1×1")
}

func TestAFitTooLargeGetsAnEstimateAndARemedy(t *testing.T) {
	s := uitest.Start(t, twoWays(t), blockmodeltab.New).Size(160, 50)
	s.Enter(":burn-in 1000000").Enter(":starts 100").Enter(":method gibbs").Shows("would take about", ":method direct", "showing direct 3×3")
	s.Press("r").Shows("method direct", "explained").Lacks("would take")
}

func TestMembershipsAreFoundFilteredAndCopied(t *testing.T) {
	s := uitest.Start(t, twoWays(t), blockmodeltab.New).Size(160, 50)
	s.Enter("/column_07").Shows("Memberships: Y").Press("enter").Shows("Y memberships", "column_07: Y")
	s.Press("enter").Shows("× column_07")
	s.Press("enter", "f").Enter("row_1").Shows("of 10").Press("y")
	if got := strings.Count(s.Clipboard, "row_1"); got != 10 {
		t.Errorf("copied %q", s.Clipboard)
	}
	s.Press("f").Shows("group or text: row_1").Enter("zz").Shows("Nothing matches").Press("esc").Shows("of 36").Press("s", "g").Shows("row_01: X")
}

func TestThreeWaysAndAComparison(t *testing.T) {
	s := uitest.Start(t, simulated(t, []int{20, 15, 4}, []int{2, 2, 2}), blockmodeltab.New).Size(160, 50)
	s.Enter(":k 2x2x2").Shows("Y1×Z2").Press(")").Shows("k 2×2×3").Press("v", "v").Shows("Z memberships", "layer_4")
	s.Enter(":compare layer_1,layer_2").Press("tab", "V").Shows("of 20 features keep their class", "kept")
}

func TestTheMarkedBimodulesAreFitted(t *testing.T) {
	settings := param.Defaults()
	bimodules.Edit(&settings, func(own *bimodules.Settings) { own.Shuffles = 0 })
	blockmodel.Edit(&settings, func(own *blockmodel.Settings) { own.K, own.Starts = "2x2", 1 })
	s := uitest.Start(t, settings, bimodulestab.New, blockmodeltab.New).Size(160, 50).Press("2", "b").Shows("Nothing is marked", "of 480")
	s.Press("1", "space", "2", "b").Lacks("of 480").Press("B").Shows("of 480")
}

func TestAnExportReopensWithoutItsData(t *testing.T) {
	settings, folder := twoWays(t), t.TempDir()
	settings.Export.Formats = "tsv"
	uitest.Start(t, settings, blockmodeltab.New).Enter(":export " + folder).Shows("Exported")
	for _, name := range []string{"block_means", "x_memberships", "fitted", "residual", "predictions", "choice_of_k", "convergence"} {
		if _, err := os.Stat(filepath.Join(folder, name+".tsv")); err != nil {
			t.Error(err)
		}
	}
	path := filepath.Join(folder, "blockmodel.biview")
	uitest.Open(t, path, blockmodeltab.New).Size(160, 50).Shows("k 3×3", "observed =")
	if err := os.Remove(settings.Input.Table); err != nil {
		t.Fatal(err)
	}
	uitest.Open(t, path, blockmodeltab.New).Size(160, 50).Shows("k 3×3", "row_01", "needs no data").Press("tab", "tab", "v").Shows("fitted =")
}

func TestKTurnsOnYeastNitrogenWithTheLastFitOnScreen(t *testing.T) {
	settings, folder := param.Defaults(), testenv.Shared(t, "data", "yeast-nitrogen")
	settings.Input.X, settings.Input.Y = filepath.Join(folder, "x.csv.gz"), filepath.Join(folder, "y.csv")
	blockmodel.Edit(&settings, func(own *blockmodel.Settings) { own.K = "3x3" })
	s := uitest.Start(t, settings, blockmodeltab.New).Size(160, 50)
	for _, key := range []string{".", ".", ">", "j"} {
		s.Key(key)
	}
	s.Shows("k 5×4", "showing direct 3×3", "2 of 5,620").Settle().Shows("k 5×4", "explained", "X5")
}

func TestANetworkIsExplainedAndIsNoFailure(t *testing.T) {
	settings := param.Defaults()
	settings.Input.Network = filepath.Join(t.TempDir(), "visits.csv")
	if err := os.WriteFile(settings.Input.Network, []byte("from,to\nash,bee\nelm,fly\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	s := uitest.Start(t, settings, blockmodeltab.New).Shows("biview --table FILE").Enter("/ash")
	if failures := s.Failures(); failures != nil {
		t.Error(failures)
	}
}

func TestFlagsThatShapeItsTableOpenTheTab(t *testing.T) {
	settings := uitest.Views(t, uitest.Planted{X: uitest.Names("a", 3), Y: uitest.Names("b", 3), Loading: 1})
	blockmodel.Edit(&settings, func(own *blockmodel.Settings) { own.K, own.Starts = "2x2", 1 })
	uitest.Start(t, settings, bimodulestab.New, blockmodeltab.New).Lacks("X memberships")
	if err := param.Find("x-names").Set(&settings, "a1,a2,a3,noiseX1"); err != nil {
		t.Fatal(err)
	}
	uitest.Start(t, settings, bimodulestab.New, blockmodeltab.New).Shows("X memberships", "1 of 4")
}
