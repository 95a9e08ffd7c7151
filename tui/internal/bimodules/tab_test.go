package bimodules

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
	"biview/tui/internal/uitest"
)

// plantedViews has a large, a small and a weak bimodule.
func plantedViews(t *testing.T) param.Settings {
	t.Helper()
	t.Chdir(t.TempDir())
	return uitest.Views(t,
		uitest.Planted{X: uitest.Names("bigX", 8), Y: uitest.Names("bigY", 9), Loading: 2},
		uitest.Planted{X: uitest.Names("pairX", 1), Y: uitest.Names("pairY", 2), Loading: 3},
		uitest.Planted{X: uitest.Names("weakX", 6), Y: uitest.Names("weakY", 6), Loading: 0.8})
}

func start(t *testing.T, settings param.Settings) (s *uitest.Session, opened *tab) {
	t.Helper()
	s = uitest.Start(t, settings, func(host ui.Host) ui.Tab {
		opened = New(host).(*tab)
		return opened
	})
	return s.Size(160, 50), opened
}

func (t *tab) cursor() string { return t.list.current().XNames[0] }

func TestOnlyTheLastOfManyRequestsIsShown(t *testing.T) {
	s, tab := start(t, plantedViews(t))
	for _, key := range []string{"]", "}", "}", "[", "[", "[", "}", "{", "]"} {
		s.Key(key)
		s.Deliver()
		s.Shows(" bimodule").Lacks("Searching")
	}
	s.Settle().Enter(":transform rank")

	in, err := study.NewLoader(study.Options{}).Load(t.Context(), s.Settings(), nil)
	if err != nil {
		t.Fatal(err)
	}
	want, err := bimodules.Search(t.Context(), in, s.Settings(), nil, nil)
	if err == nil {
		want, err = want.WithParts(t.Context(), in, nil)
	}
	if err != nil || !reflect.DeepEqual(tab.list.result.All, want.All) {
		t.Errorf("the list is not that of a fresh search (%v)", err)
	}
	s.Shows("α 0.04", "min r 0.1", "3 bimodules · 0.0 by chance")
}

func TestNeighboursAndVisitedValuesNeedNoWait(t *testing.T) {
	s, tab := start(t, plantedViews(t))
	for _, step := range []string{"]", "[", "[", "}", "}", "{", ":alpha 0.001", "u"} {
		if strings.HasPrefix(step, ":") {
			s.Enter(step)
			continue
		}
		if s.Key(step); !bimodules.SameSearch(tab.list.result.Settings, s.Settings()) {
			t.Fatalf("after %s the result was not ready", step)
		}
		s.Settle()
	}
}

func TestCursorKeepsToItsBimoduleAndFindsItsWayBack(t *testing.T) {
	s, tab := start(t, plantedViews(t))
	s.Enter("/weakY2").Shows("6×6").Press("enter").Enter(":sort r").Enter(":alpha 0.01")
	if !strings.HasPrefix(tab.cursor(), "weak") {
		t.Fatalf("the cursor went to %s", tab.cursor())
	}
	s.Enter(":min-r 0.7").Shows("2 bimodules", "1 vanished").Press("c").Shows("vanished", "weakX").Press("esc", "u")
	if s.Shows("1 new"); !strings.HasPrefix(tab.cursor(), "weak") {
		t.Errorf("the cursor came back to %s", tab.cursor())
	}
}

func TestFilter(t *testing.T) {
	s, tab := start(t, plantedViews(t))
	s.Enter("/pairX1").Press("enter", "space")
	for filter, want := range map[string]string{
		"size >= 10": "big weak", "r>0.6 x>1": "big", "y=2": "pair", "robust WEAKy": "weak", "marked": "pair", "fragile": "", "": "big pair weak",
	} {
		s.Enter(":filter " + filter)
		var kept []string
		for _, row := range tab.list.Rows() {
			name, _, _ := strings.Cut(tab.list.rows[row].XNames[0], "X")
			kept = append(kept, name)
		}
		if slices.Sort(kept); strings.Join(kept, " ") != want {
			t.Errorf("%q keeps %v, want %s", filter, kept, want)
		}
	}
	s.Enter(":filter colour>1").Shows("a filter compares size").Enter(":filter r>1").Shows("None of the 3").Press("esc").Shows("of 3")
}

func TestGiantIsNamedAndRemedied(t *testing.T) {
	s, _ := start(t, uitest.Views(t, uitest.Planted{X: uitest.Names("a", 30), Y: uitest.Names("b", 30), Loading: 1}))
	s.Shows("is a giant", ":min-r", "r remedy").Press("r")
	if bimodules.SettingsOf(s.Settings()).MinR == 0 {
		t.Error("r set no floor")
	}
}

func TestMoreShufflesCarryOnFromThoseDone(t *testing.T) {
	s, tab := start(t, plantedViews(t))
	s.Enter(":alpha 0.5").Enter(":shuffles 2").Enter(":shuffles 12")
	want, err := bimodules.Shuffle(t.Context(), tab.state.Inputs, s.Settings(), nil, nil, nil)
	if got := tab.list.result.Shuffled; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v (%v)", got, want, err)
	}
}

func TestEmptyListIsExplained(t *testing.T) {
	t.Chdir(t.TempDir())
	s, _ := start(t, uitest.Views(t))
	s.Shows("0 bimodules", "the strongest correlation", "60 seeds").Press("space", "y", "e", "enter").Shows("Exported the whole result")
}

func TestMarksFromOtherParametersAreExportedWithTheirEdges(t *testing.T) {
	s, _ := start(t, plantedViews(t))
	s.Enter("/weakX1").Press("enter").Enter(":note faint")
	s.Enter(":transform rank-normal :min-r 0.7 :formats tsv").Lacks("weakX").Enter("/pairX1").Press("enter", "space")
	s.Enter(":export out").Shows("Exported 2 marked items").Lacks("left out")
	for file, texts := range map[string][]string{
		"bimodules.tsv": {"faint"}, "edges.tsv": {"weakX1", "pairX1"}, "bimodules.provenance.json": {"--min-r 0.7", "--transform rank-normal"},
	} {
		content, err := os.ReadFile("out/" + file)
		for _, text := range texts {
			if err != nil || !strings.Contains(string(content), text) {
				t.Errorf("%s lacks %q (%v)", file, text, err)
			}
		}
	}
	s.Press("M", "enter").Shows("min r 0 ", "faint")
}

// doctored saves a session whose first bimodule has a strength that no search would give it.
func doctored(t *testing.T, settings param.Settings) string {
	t.Helper()
	s, _ := start(t, settings)
	s.Press("space").Enter(":save w")
	w, err := workspace.Open("w.biview")
	if err != nil {
		t.Fatal(err)
	}
	workspace.ResultOf[*bimodules.Result](w).All[0].Strength = 7.77
	if err := w.Save("w.biview", true); err != nil {
		t.Fatal(err)
	}
	return "w.biview"
}

func TestWorkspaceReopensWithoutSearching(t *testing.T) {
	s := uitest.Open(t, doctored(t, plantedViews(t)), New).Size(160, 50)
	s.Shows("7.77", "✓", "by chance", "Essential edges").Press("]").Lacks("7.77").Press("u").Shows("7.77")
}

func TestWorkspaceWithoutItsInputs(t *testing.T) {
	for name, spoil := range map[string]func(path string) error{
		"cannot find": os.Remove,
		"changed after": func(path string) error {
			content, _ := os.ReadFile(path)
			return os.WriteFile(path, append(content, '\n'), 0o666)
		},
	} {
		t.Run(name, func(t *testing.T) {
			settings := plantedViews(t)
			path := doctored(t, settings)
			if err := spoil(settings.Input.Y); err != nil {
				t.Fatal(err)
			}
			s := uitest.Open(t, path, New).Size(200, 50).Shows("7.77", "stored results only", name)
			s.Enter(":transform rank").Shows("not at hand").Press("]").Shows("3 bimodules at α 0.05")
			s.Enter("/pairY2").Shows("Bimodule").Press("enter").Enter(":export out").Shows("Exported 1 marked item", "left out")
		})
	}
}

// BenchmarkLongList times a key and its frame on a list of 100,000 bimodules.
func BenchmarkLongList(b *testing.B) {
	const rows = 100_000
	w := workspace.New(param.Defaults(), nil)
	w.Settings.Input = param.InputSettings{X: "absent", Y: "absent"}
	r := &bimodules.Result{Settings: w.Settings, XFeatures: rows, YFeatures: rows, All: make([]bimodules.Bimodule, rows)}
	w.Results = append(w.Results, r)
	for i := range r.All {
		one := &r.All[i]
		one.ID, one.Representative, one.Strength = i+1, true, float64(i*7919%rows)/rows
		one.X, one.Y, one.XNames, one.YNames = []int32{int32(i)}, []int32{int32(i)}, []string{fmt.Sprint("x", i)}, []string{fmt.Sprint("y", i)}
	}
	path := b.TempDir() + "/long.biview"
	if err := w.Save(path, false); err != nil {
		b.Fatal(err)
	}
	s := uitest.Open(b, path, New).Size(200, 60).Enter(":sort r").Shows("100,000 bimodules")
	for _, key := range []string{"j", "pgdown", "S", "space"} {
		b.Run(key, func(b *testing.B) {
			for b.Loop() {
				s.Key(key)
				_ = s.Canvas().String()
			}
			s.Settle()
		})
	}
}
