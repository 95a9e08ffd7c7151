package workspace_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"reflect"
	"testing"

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

func TestVersion1LosesNothing(t *testing.T) {
	original, err := workspace.Unpack(version1)
	must(t, err)
	again, err := workspace.Rewrite(original)
	must(t, err)
	var want, got any
	must(t, json.Unmarshal(original, &want))
	must(t, json.Unmarshal(again, &got))
	checkKept(t, "", want, got)
}

// checkKept fails for each value of a JSON document that another lacks. The other may have more fields.
func checkKept(t *testing.T, path string, want, got any) {
	switch want := want.(type) {
	case map[string]any:
		fields, _ := got.(map[string]any)
		for name, value := range want {
			checkKept(t, path+"."+name, value, fields[name])
		}
	case []any:
		items, _ := got.([]any)
		if len(items) != len(want) {
			t.Errorf("%s had %d items, and now has %d", path, len(want), len(items))
			return
		}
		for i, item := range want {
			checkKept(t, fmt.Sprintf("%s[%d]", path, i), item, items[i])
		}
	default:
		if !reflect.DeepEqual(want, got) {
			t.Errorf("%s was %v, and is now %v", path, want, got)
		}
	}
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
