package workspace_test

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"testing"

	"biview/internal/dev/testenv"
	"biview/internal/method"
	_ "biview/internal/method/all"
	"biview/internal/method/bimodules"
	"biview/internal/study/workspace"
)

// version1 was saved by the first release, from the simulated tables beside it,
// with a result of each method and two marks. Never replace it: add later files instead.
var version1 = filepath.Join("testdata", "version1.biview")

func TestVersion1Opens(t *testing.T) {
	w := open(t, version1)
	if len(w.Results) != 4 || w.Report == nil {
		t.Fatalf("a result is missing from %+v", w)
	}
	if len(w.Marks) < 2 || w.Marks[0].Note != "found at α = 0.05" || w.Marks[0].Settings.Alpha != 0.05 || w.Settings.Alpha != 0.04 {
		t.Errorf("the marks are %+v", w.Marks)
	}
	in, err := w.Load(t.Context(), newLoader(), nil)
	must(t, err)
	if !method.BelongsTo(workspace.ItemOf[*bimodules.Bimodule](w.Marks[0]), in) {
		t.Error("the marked bimodule does not point into the data")
	}
}

// The standard library judges what these files hold, so no upgrade of the one that reads them can change that unseen.
func TestEveryReleasedWorkspaceOpensWhole(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join("testdata", "release*", "*"+workspace.Extension))
	if err != nil || len(paths) < 8 {
		t.Fatalf("found %v, %v", paths, err)
	}
	for _, path := range append(paths, version1) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			original, err := workspace.Unpack(path)
			must(t, err)
			checkRewritten(t, original)
			_, err = open(t, path).Load(t.Context(), newLoader(), nil)
			must(t, err)
		})
	}
}

func TestFormat1SpellsNumbersThatJSONLacks(t *testing.T) {
	text, err := workspace.Unpack(version1)
	must(t, err)
	for field, word := range map[string]string{"strongest_r": "NaN", "detectable_r": "+Inf", "log10_p": "-Inf"} {
		text = regexp.MustCompile(`"`+field+`":[-+.e\d]+`).ReplaceAll(text, []byte(`"`+field+`":"`+word+`"`))
	}
	checkRewritten(t, text)
}

func checkRewritten(t *testing.T, original []byte) {
	t.Helper()
	again, err := workspace.Rewrite(original)
	must(t, err)
	var want, got any
	must(t, json.Unmarshal(original, &want))
	must(t, json.Unmarshal(again, &got))
	testenv.CheckJSONKept(t, want, got, func(a, b float64) bool { return a == b })
}

func FuzzDecode(f *testing.F) {
	original, err := workspace.Unpack(version1)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(original)
	f.Fuzz(func(t *testing.T, text []byte) {
		again, err := workspace.Rewrite(text)
		must(t, err)
		if third, err := workspace.Rewrite(again); again != nil && (third == nil || err != nil) {
			t.Errorf("what was written cannot be read: %v", err)
		}
	})
}
