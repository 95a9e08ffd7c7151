package workspace_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

// marksOf makes a mark of each word: a feature, and perhaps a note after a colon.
func marksOf(words string) (marks []workspace.Mark) {
	for word := range strings.FieldsSeq(words) {
		feature, note, _ := strings.Cut(word, ":")
		marks = append(marks, workspace.Mark{Method: "other", X: []string{feature}, Note: note, Settings: param.Defaults()})
	}
	return marks
}

func showMarks(marks []workspace.Mark) string {
	var words []string
	for _, m := range marks {
		words = append(words, strings.TrimSuffix(m.X[0]+":"+m.Note, ":"))
	}
	return strings.Join(words, " ")
}

func TestReconcile(t *testing.T) {
	for name, c := range map[string]struct{ start, ours, theirs, want string }{
		"both marked":                {"a", "a b", "a c", "a b c"},
		"we unmarked":                {"a b", "b", "a b", "b"},
		"we unmarked what they note": {"a", "", "a:look", "a:look"},
		"they unmarked":              {"a", "a", "", "a"},
		"we rewrote":                 {"a:old", "a:new", "a:old", "a:new"},
		"they rewrote":               {"a:old", "a:old", "a:new", "a:new"},
		"both rewrote":               {"a:old", "a:mine", "a:yours", "a:mine; yours"},
	} {
		if got := showMarks(workspace.Reconcile(marksOf(c.start), marksOf(c.ours), marksOf(c.theirs))); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func replaceWith(t *testing.T, path, data, marks string) string {
	t.Helper()
	w := &workspace.Workspace{Settings: param.Defaults(), Inputs: []study.File{{Role: "x", Path: "x.csv", SHA256: data}}, Marks: marksOf(marks)}
	kept, err := w.Replace(t.Context(), path, nil, func() error { return w.Save(path, true) })
	if err != nil {
		t.Error(err)
	}
	return kept
}

func TestSavingAtOnceLosesNoMark(t *testing.T) {
	path := filepath.Join(t.TempDir(), "w.biview")
	var savers sync.WaitGroup
	for i := range 6 {
		savers.Go(func() { replaceWith(t, path, "same", fmt.Sprint(i)) })
	}
	savers.Wait()
	if got := slices.Sorted(strings.FieldsSeq(showMarks(open(t, path).Marks))); strings.Join(got, "") != "012345" {
		t.Errorf("the marks are %q", got)
	}
	if left, _ := os.ReadDir(filepath.Dir(path)); len(left) != 1 {
		t.Errorf("the folder holds %v", left)
	}
}

func TestMarksThatCannotBeMergedAreKeptBeside(t *testing.T) {
	t.Chdir(t.TempDir())
	replaceWith(t, "w.biview", "mice", "a:mine")
	kept := replaceWith(t, "w.biview", "yeast", "b")
	if !strings.Contains(kept, "w-earlier-1.biview") || showMarks(open(t, "w.biview").Marks) != "b" || showMarks(open(t, "w-earlier-1.biview").Marks) != "a:mine" {
		t.Errorf("of other data: %q", kept)
	}
	newer := gzipped(t, `{"biview_workspace": 2}`)
	write(t, "w.biview", newer)
	replaceWith(t, "w.biview", "yeast", "")
	if copied, _ := os.ReadFile("w-earlier-2.biview"); string(copied) != newer {
		t.Error("the workspace of a newer version was lost")
	}
}

func TestChangedCompanionsAreNoticed(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("data", 0o700))
	write(t, "data/m.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n2 2\n")
	write(t, "data/m.rownames", "ash\nelm\n")
	s := param.Defaults()
	s.Input.Network = "data/m.mtx"
	in, err := newLoader().Load(t.Context(), s, nil)
	must(t, err)
	w := workspace.New(s, in)
	must(t, w.Save("data/w.biview", false))
	// The first release recorded no companions.
	w.Inputs = w.Inputs[:1]
	must(t, w.Save("data/old.biview", false))
	must(t, os.Rename("data", "moved"))
	load := func(path string) error {
		_, err := open(t, path).Load(t.Context(), newLoader(), nil)
		return err
	}
	must(t, load("moved/w.biview"))
	write(t, "moved/m.rownames", "elm\nash\n")
	must(t, load("moved/old.biview"))
	if err := load("moved/w.biview"); err == nil || !strings.Contains(err.Error(), "m.rownames changed") {
		t.Errorf("got error %v", err)
	}
}

func TestARelativeStateFolderIsIgnored(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", "")
	usual := workspace.RecoveryFolder()
	if t.Setenv("XDG_STATE_HOME", "state"); workspace.RecoveryFolder() != usual {
		t.Errorf("got %s, want %s", workspace.RecoveryFolder(), usual)
	}
}
