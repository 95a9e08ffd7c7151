package shell_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

// otherViews moves fresh data into the folder "my data", and returns their paths.
func otherViews(t *testing.T) (x, y string) {
	t.Helper()
	views := uitest.Views(t, uitest.Planted{X: uitest.Names("c", 3), Y: uitest.Names("d", 3)}).Input
	x, y = filepath.Join("my data", "genes.tsv"), filepath.Join("my data", "lipids.tsv")
	for _, err := range []error{os.Mkdir("my data", 0o700), os.Rename(views.X, x), os.Rename(views.Y, y), os.WriteFile("about.csv", []byte("id,kind\nc1,red\nc2,red\nc3,blue\n"), 0o600)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return x, y
}

func TestANewcomerPicksTwoTablesAndThenAnnotations(t *testing.T) {
	o := options(t)
	o.Settings = param.Defaults()
	x, y := otherViews(t)
	s := uitest.StartWith(t, o)
	if !strings.Contains(s.Screen(), "O open your data") {
		t.Errorf("the sample does not say how to open data:\n%s", s.Screen())
	}
	s.Press("O", "enter", "m", "y", "enter", "G", "E", "enter", "enter", "l", "i", "p", "i", "enter", "enter")
	if got := s.Settings().Input; got.X != x || got.Y != y || !strings.Contains(s.Screen(), "genes") {
		t.Fatalf("opened %+v:\n%s", got, s.Screen())
	}
	s.Press("O", "down", "down", "down", "down", "enter", "enter", "a", "b", "o", "enter", "enter")
	if got := s.Settings(); got.Annotation.XFeatures != "about.csv" || got.Input.X != x || s.Failures() != nil {
		t.Errorf("opened %+v, with %v", got, s.Failures())
	}
}

func TestOpenTakesFilesAndFlagsAndLosesNothing(t *testing.T) {
	o := options(t)
	x, y := otherViews(t)
	s := uitest.StartWith(t, o).Enter(":alpha 0.01").Enter(":save first").Press("space")
	for line, want := range map[string]string{
		":open absent.tsv also.tsv": "absent.tsv", ":open about.csv": "two tables", ":open a b --colour red": "no flag --colour",
		":open - b": "standard input", ":open a b --network c": "only one", ":open absent.biview": "absent.biview",
	} {
		if s.Enter(line); !strings.Contains(s.Screen(), want) || s.Settings().Input != o.Settings.Input {
			t.Errorf("%s:\n%s", line, s.Screen())
		}
	}
	s.Enter(`:open "` + x + `"  "` + y + `" --transform=rank --seed 4`)
	if got := s.Settings(); got.Input.Y != y || got.Seed != 4 || got.Preparation.Transform.X != "rank" || got.Alpha != 0.05 || len(s.Marks()) > 0 {
		t.Fatalf("opened %+v:\n%s", got, s.Screen())
	}
	if s.Enter(":open first.biview").Enter(":recover"); s.Settings().Alpha != 0.01 || len(s.Marks()) != 1 {
		t.Errorf("came back to α %g and %d marks:\n%s", s.Settings().Alpha, len(s.Marks()), s.Screen())
	}
}

func TestAFlagThatTheInputLeavesUnusedDrawsAWarning(t *testing.T) {
	s := uitest.StartWith(t, options(t))
	if err := os.WriteFile("visits.tsv", []byte("plant\tvisitor\nash\tbee\nash\tfly\nelm\tbee\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if s.Enter(":open --network visits.tsv --alpha 0.01 --transform log"); !strings.Contains(s.Screen(), "--alpha, --transform have no effect with --network") {
		t.Errorf("no warning:\n%s", s.Screen())
	}
}
