package workspace_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"biview/engine/bimodule"
	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

const (
	xTable = "id,a,b\ns1,1,5\ns2,2,3\ns3,3,8\ns4,4,1\ns5,5,9\ns6,7,2\n"
	yTable = "id,c,d\ns1,2,7\ns2,4,1\ns3,6,4\ns4,8,4\ns5,11,0\ns6,14,3\n"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

func open(t *testing.T, path string) *workspace.Workspace {
	t.Helper()
	w, err := workspace.Open(path)
	must(t, err)
	return w
}

func search(w *workspace.Workspace) *bimodules.Result {
	return workspace.ResultOf[*bimodules.Result](w)
}

func newLoader() *study.Loader { return study.NewLoader(study.Options{Checksums: true}) }

// newProject makes a folder with data/ and results/w.biview, and enters it.
func newProject(t *testing.T) (string, *workspace.Workspace) {
	t.Helper()
	project := filepath.Join(t.TempDir(), "project")
	write(t, filepath.Join(project, "data", "x.csv"), xTable)
	write(t, filepath.Join(project, "data", "y.csv"), yTable)
	write(t, filepath.Join(project, "data", "about.csv"), "id,kind\na,red\nb,blue\n")
	t.Chdir(project)
	s := param.Defaults()
	s.Input.X, s.Input.Y, s.Annotation.XFeatures = "data/x.csv", filepath.Join(project, "data", "y.csv"), "data/about.csv"
	in, err := newLoader().Load(t.Context(), s, nil)
	must(t, err)
	w := workspace.New(s, in)
	b := bimodules.Bimodule{Bimodule: bimodule.Bimodule{ID: 1, X: []int32{0}, Y: []int32{0}, Log10P: -1.0 / 3}, XNames: []string{"a"}, YNames: []string{"c"}}
	w.Results = []workspace.Result{&bimodules.Result{Settings: s, XFeatures: 2, YFeatures: 2, All: []bimodules.Bimodule{b}}}
	s.Alpha = 0.01
	w.Marks = []workspace.Mark{{Method: bimodules.Name, Name: "Bimodule 1", X: b.XNames, Y: b.YNames, Note: "β \x1b<\"", Settings: s, Inputs: in.Files, Item: &b}}
	must(t, w.Save("results/w.biview", false))
	return project, w
}

func TestReopensAsSaved(t *testing.T) {
	_, saved := newProject(t)
	w := open(t, "results/w.biview")
	if w.Report.X.Distribution.Median != saved.Report.X.Distribution.Median || w.Report.Samples != 6 {
		t.Errorf("the report is %+v", w.Report)
	}
	w.Report = saved.Report
	if !reflect.DeepEqual(w, saved) {
		t.Errorf("got  %+v\nwant %+v", w, saved)
	}
	_, err := w.Load(t.Context(), newLoader(), nil)
	must(t, err)
	w.Marks = nil
	if err := w.Save("results/w.biview", false); !errors.Is(err, fs.ErrExist) {
		t.Errorf("saving over another workspace: %v", err)
	}
}

func TestNumbersThatJSONLacksSurvive(t *testing.T) {
	_, w := newProject(t)
	search(w).StrongestR, search(w).DetectableR, search(w).All[0].Log10P = math.NaN(), math.Inf(1), math.Inf(-1)
	must(t, w.Save("w.biview", true))
	if r := search(open(t, "w.biview")); !math.IsNaN(r.StrongestR) || !math.IsInf(r.DetectableR, 1) || !math.IsInf(r.All[0].Log10P, -1) {
		t.Errorf("got %+v", r)
	}
}

func TestInputsAreFoundAgain(t *testing.T) {
	for name, c := range map[string]struct {
		// change is run in the project's parent, and returns the workspace's path.
		change  func(t *testing.T) string
		moved   int
		failure string
	}{
		"opened from another folder": {change: func(t *testing.T) string {
			write(t, "x.csv", "another file of the same name")
			return "project/results/w.biview"
		}},
		"project moved": {moved: 3, change: func(t *testing.T) string {
			must(t, os.Rename("project", "copy"))
			return "copy/results/w.biview"
		}},
		"workspace moved": {change: func(t *testing.T) string {
			must(t, os.Rename("project/results/w.biview", "w.biview"))
			return "w.biview"
		}},
		"input moved beside the workspace and replaced": {moved: 1, change: func(t *testing.T) string {
			must(t, os.Rename("project/data/x.csv", "project/results/x.csv"))
			write(t, "project/data/x.csv", yTable)
			return "project/results/w.biview"
		}},
		"input gone": {failure: "cannot find .*y.csv; put", change: func(t *testing.T) string {
			must(t, os.Remove("project/data/y.csv"))
			return "project/results/w.biview"
		}},
		"input changed": {failure: "x.csv changed after", change: func(t *testing.T) string {
			write(t, "project/data/x.csv", strings.Replace(xTable, "8", "6", 1))
			return "project/results/w.biview"
		}},
	} {
		t.Run(name, func(t *testing.T) {
			project, _ := newProject(t)
			t.Chdir(filepath.Dir(project))
			w := open(t, c.change(t))
			if len(w.Moved) != c.moved || len(search(w).All) != 1 {
				t.Errorf("moved: %q", w.Moved)
			}
			if !study.SameInputs(w.Settings, search(w).Settings) || !study.SameInputs(w.Settings, w.Marks[0].Settings) {
				t.Error("the results name other files than the workspace")
			}
			in, err := w.Load(t.Context(), newLoader(), nil)
			if c.failure == "" && (err != nil || !search(w).BelongsTo(in) || !reflect.DeepEqual(in.Files, w.Marks[0].Inputs)) ||
				c.failure != "" && (err == nil || !regexp.MustCompile(c.failure).MatchString(err.Error())) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestPipesAreNotReadAgain(t *testing.T) {
	_, w := newProject(t)
	w.Settings.Input.X, w.Inputs[0].Path = "-", "-"
	must(t, w.Save("w.biview", true))
	if _, err := open(t, "w.biview").Load(t.Context(), newLoader(), nil); err == nil || !strings.Contains(err.Error(), "pipe") {
		t.Errorf("got %v", err)
	}
}

func TestResultsOfOtherFeaturesAreNotMatchedWithTheData(t *testing.T) {
	_, w := newProject(t)
	search(w).All[0].XNames = []string{"b"}
	if _, err := w.Load(t.Context(), newLoader(), nil); err == nil {
		t.Error("no error")
	}
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err := packer.Write([]byte(text))
	must(t, errors.Join(err, packer.Close()))
	return packed.String()
}

func TestBadFilesAreRefusedByName(t *testing.T) {
	newProject(t)
	text, err := workspace.Unpack("results/w.biview")
	must(t, err)
	edited := func(old, replacement string) string {
		return gzipped(t, strings.Replace(string(text), old, replacement, 1))
	}
	defer func(limit int64) { *workspace.MaxBytes = limit }(*workspace.MaxBytes)
	*workspace.MaxBytes = 1 << 20
	for _, c := range [][2]string{
		{"", "not a biview workspace"},
		{xTable, "not a biview workspace"},
		{gzipped(t, xTable), "not a biview workspace"},
		{gzipped(t, `{"format": 1}`), "not a biview workspace"},
		{gzipped(t, `{"biview_workspace": 2, "version": "v9", "settings": []}`), `newer biview ("v9"`},
		{gzipped(t, `{"biview_workspace": 1}`), "settings are missing"},
		{gzipped(t, "{"+strings.Repeat(" ", 1<<20)), "more than the 1 MB"},
		{edited(`"alpha":0.05`, `"alpha":7`), "alpha must be"},
		{edited(`"all":[{"id":1,"x":[0]`, `"all":[{"id":1,"x":[2]`), "bimodule 1 is inconsistent"},
		{edited(`"bimodule":`, `"other":`), "mark 1 is inconsistent"},
		{edited(`"strongest_r":0`, `"strongest_r":"high"`), "damaged"},
	} {
		write(t, "bad.biview", c[0])
		if _, err := workspace.Open("bad.biview"); err == nil || !strings.HasPrefix(err.Error(), "bad.biview ") || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("got %v, want %s", err, c[1])
		}
	}
	write(t, "later.biview", edited(`"settings":`, `"a_later_field":[1],"settings":`))
	open(t, "later.biview")
}

func TestCutsAndFlippedBytesAreNoticed(t *testing.T) {
	newProject(t)
	good, err := os.ReadFile("results/w.biview")
	must(t, err)
	const gzipHeader = 10
	for i := gzipHeader; i < len(good); i += 7 {
		flipped := bytes.Clone(good)
		flipped[i] ^= 0x55
		for _, bad := range [][]byte{good[:i], flipped} {
			write(t, "bad.biview", string(bad))
			if _, err := workspace.Open("bad.biview"); err == nil || !strings.Contains(err.Error(), "damaged") {
				t.Fatalf("byte %d: %v", i, err)
			}
		}
	}
}

func TestUnsavedMarksAreRecovered(t *testing.T) {
	project, w := newProject(t)
	folder := filepath.Join(t.TempDir(), "state")
	earlier := func(inputs param.InputSettings) (*workspace.Recovery, []workspace.Mark) {
		r := workspace.NewRecovery(folder, inputs)
		marks, err := r.Earlier()
		must(t, err)
		return r, marks
	}
	// Two sessions run at once, and neither ends tidily.
	first, marks := earlier(w.Settings.Input)
	second, _ := earlier(w.Settings.Input)
	renoted, other := w.Marks[0], w.Marks[0]
	renoted.Note, other.X = "again", []string{"b"}
	must(t, errors.Join(first.Keep(w.Marks), second.Keep([]workspace.Mark{renoted, other})))
	if _, strangers := earlier(param.InputSettings{}); marks != nil || strangers != nil {
		t.Error("marks came from nowhere, or from other inputs")
	}

	t.Chdir(filepath.Join(project, "data"))
	third, marks := earlier(param.InputSettings{X: "x.csv", Y: "y.csv"})
	if len(marks) != 2 || !strings.Contains(marks[0].Note, "again") || !strings.Contains(marks[0].Note, w.Marks[0].Note) || marks[0].Settings.Alpha != 0.01 {
		t.Fatalf("recovered %+v", marks)
	}
	must(t, errors.Join(third.Keep(marks), third.ForgetEarlier()))
	if len(open(t, third.Path()).Marks) != 2 {
		t.Error("the marks were not kept again")
	}
	must(t, errors.Join(third.Keep(nil), third.Keep(nil)))
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}
