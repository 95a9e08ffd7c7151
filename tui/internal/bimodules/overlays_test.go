package bimodules

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

func twoModules(t *testing.T, secondLoading float64) param.Settings {
	return uitest.Views(t,
		uitest.Planted{X: uitest.Names("ax", 6), Y: uitest.Names("ay", 5), Loading: 2},
		uitest.Planted{X: uitest.Names("bx", 5), Y: uitest.Names("by", 4), Loading: secondLoading})
}

// writeTraits makes a dose of the first feature of X, and two groups of its sign.
func writeTraits(t *testing.T, s param.Settings) string {
	t.Helper()
	view, err := os.ReadFile(s.Input.X)
	if err != nil {
		t.Fatal(err)
	}
	lines, text := strings.Split(string(view), "\n"), "sample,dose,arm\n"
	values := strings.Split(lines[1], ",")[1:]
	for i, id := range strings.Split(lines[0], ",")[1:] {
		text += id + "," + values[i] + map[bool]string{true: ",low\n", false: ",high\n"}[values[i][0] == '-']
	}
	path := filepath.Join(t.TempDir(), "samples.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTraitsFromTheListToAFigure(t *testing.T) {
	settings := twoModules(t, 1.5)
	s := uitest.Start(t, settings, New).Press("t").Shows("The samples have no traits")
	s.Enter(":samples "+writeTraits(t, settings)).Shows("dose", "arm: low", "+0.9", "−0.8")
	s.Press("right", "enter").Shows("Bimodule 1 by arm", "high", "sides move together", "ax1")
	figure := filepath.Join(t.TempDir(), "arm.svg")
	s.Enter(":export " + figure)
	if text, err := os.ReadFile(figure); err != nil || !strings.Contains(string(text), "Bimodule 1 and arm") {
		t.Errorf("the figure lacks its title: %v", err)
	}
	s.Press("esc", "down", "esc").Size(160, 40).Shows("trait", "dose", "2 of 2").Lacks("arm: low")
	s.Enter(":traits none").Press("t").Shows("Traits are turned off")
}

func TestASecondCohortIsTestedSavedAndDroppedWithItsSearch(t *testing.T) {
	second := twoModules(t, 0).Input
	s := uitest.Start(t, twoModules(t, 1.5), New).Size(140, 30)
	s.Enter(":replicate " + second.X).Shows("replicate takes two files")
	s.Enter(":replicate "+second.X+" "+second.Y).Shows("1 of 2 bimodules replicated", "Edges of Bimodule 1", "the cohorts share 60 samples")
	saved := filepath.Join(t.TempDir(), "study.biview")
	s.Enter(":save " + saved).Press("esc").Lacks("Second cohort").Press("R").Shows("Second cohort")
	s.Press("[").Lacks("Second cohort")
	uitest.Open(t, saved, New).Shows("Second cohort", "1 of 2 bimodules replicated")
}
