package bimodules

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"biview/internal/output"
	"biview/internal/study/param"
	"biview/sample"
	"biview/tui/internal/uitest"
)

// joinedViews has one bimodule of three parts: x01–x08 with y01–y08, and so on. A set and an annotation describe the second.
func joinedViews(t *testing.T) param.Settings {
	t.Helper()
	t.Chdir(t.TempDir())
	planted, err := sample.Joined(t.Context(), sample.JoinedOptions{Samples: 200, XFeatures: 36, YFeatures: 36, Modules: 3, Correlation: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{
		"sets.gmt":     "leucine synthesis\tna\ty09\ty10\ty11\ty12\ty13\ty14\ty15\nother\tna\ty01\ty17\ty30\n",
		"features.tsv": "feature\tclass\nx09\tprimary bile acid\nx10\tsecondary bile acid\nx01\tsugar\n",
	}
	for _, name := range []string{"x.tsv", "y.tsv"} {
		table := planted.X
		if name == "y.tsv" {
			table = planted.Y
		}
		var text strings.Builder
		err := output.TableOf(name, append([]string{"feature"}, table.Columns...), func(add func(...output.Cell)) {
			for i, feature := range table.Rows {
				cells := []output.Cell{output.Text(feature)}
				for _, value := range table.Values[200*i:][:200] {
					cells = append(cells, output.Number(value))
				}
				add(cells...)
			}
		}).WriteTSV(&text)
		if files[name] = text.String(); err != nil {
			t.Fatal(err)
		}
	}
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s := param.Defaults()
	s.Input.X, s.Input.Y, s.Annotation.Sets, s.Annotation.XFeatures = "x.tsv", "y.tsv", "sets.gmt", "features.tsv"
	return s
}

func (t *tab) labels() string {
	var labels []string
	for _, row := range t.list.Rows() {
		labels = append(labels, t.list.rows[row].Label())
	}
	return strings.Join(labels, " ")
}

func TestPartsFoldUnderTheirBimodule(t *testing.T) {
	s, tab := start(t, joinedViews(t))
	s.Shows("1 bimodule, 3 parts", "▾ 1", "leucine synthesis")
	for _, step := range []struct{ keys, want, cursor string }{
		{"j j", "1 1.1 1.2 1.3", "1.2"}, {"left", "1", "1"}, {"right j", "1 1.1 1.2 1.3", "1.1"}, {"F", "1", "1"}, {"F S", "1 1.3 1.2 1.1", "1"},
	} {
		s.Press(strings.Fields(step.keys)...)
		if got, cursor := tab.labels(), tab.list.current().Label(); got != step.want || cursor != step.cursor {
			t.Errorf("after %s the rows are %q with the cursor on %s, want %q and %s", step.keys, got, cursor, step.want, step.cursor)
		}
	}
	s.Enter(":parts none").Lacks("parts", "1.2").Enter(":parts auto").Shows("3 parts").Enter(":compat cbce").Lacks("3 parts")
}

func TestTheListComesBeforeItsPartsAndTheCursorFindsItsPartAgain(t *testing.T) {
	s, tab := start(t, joinedViews(t))
	s.Enter("/x12").Press("enter")
	if s.Key("]"); tab.labels() != "1" {
		t.Errorf("the next α, looked ahead to, lists %q at once", tab.labels())
	}
	if s.Settle(); !tab.list.current().IsPart() || !slices.Contains(tab.list.current().XNames, "x12") {
		t.Errorf("the cursor ended on %s", tab.list.current().Label())
	}
}

func TestSetsAndAnnotationsLeadToTheirPart(t *testing.T) {
	s, tab := start(t, joinedViews(t))
	for text, heading := range map[string]string{"leucine": "leucine: 7 features", "bile": "bile: 2 features"} {
		s.Press("g", "F").Enter("/" + text).Shows(heading).Press("enter")
		if b := tab.list.current(); !b.IsPart() || !slices.Contains(b.XNames, "x09") {
			t.Errorf("/%s led to %s", text, b.Label())
		}
		label := tab.list.current().Label()
		if s.Enter(":filter parts " + text); tab.labels() != label {
			t.Errorf("the filter %s keeps %q, want %s", text, tab.labels(), label)
		}
		s.Enter(":filter")
	}
}

func TestNotesGoWithTheWholeResult(t *testing.T) {
	s, _ := start(t, joinedViews(t))
	s.Enter(":note the whole").Press("j", "j").Enter(":note the second").Enter(":formats tsv,html").Enter(":export-all out")
	for name, note := range map[string]string{"bimodules.tsv": "the whole", "parts.tsv": "the second", "bimodules.html": "Note: the second"} {
		if text, err := os.ReadFile(filepath.Join("out", name)); err != nil || strings.Count(string(text), note) != 1 {
			t.Errorf("%s should hold %q once (%v)", name, note, err)
		}
	}
}

func TestAPartIsMarkedSavedAndExported(t *testing.T) {
	s, _ := start(t, joinedViews(t))
	s.Press("j", "j").Enter(":note the second").Enter(":save kept.biview").Enter(":export out")
	table, err := os.ReadFile(filepath.Join("out", "parts.tsv"))
	if lines := strings.Split(strings.TrimSpace(string(table)), "\n"); err != nil || len(lines) != 2 || !strings.HasPrefix(lines[1], "1.2\t1\t2\t8\t8\t") || !strings.Contains(lines[1], "the second") {
		t.Errorf("parts.tsv holds %q (%v)", table, err)
	}
	if err := os.Remove("x.tsv"); err != nil {
		t.Fatal(err)
	}
	uitest.Open(t, "kept.biview", New).Size(160, 50).Shows("3 parts", "Part 1.2", "the second").Press("M").Shows("Part 1.2")
}
