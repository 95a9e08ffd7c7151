package data

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

// withBlank writes, in a new working directory, ten subjects' three samples and a blank.
func withBlank(t *testing.T) param.Settings {
	settings, random := untidy(t), rand.New(rand.NewPCG(1, 1))
	view := func(names string) string {
		text := "id," + names + "\nBlank,0,0,0,0\n"
		for i := range 30 {
			text += fmt.Sprintf("s%d,%d,%d,%d,%d\n", i, 90+random.IntN(9), 80+random.IntN(9), 70+random.IntN(9), 60+random.IntN(9))
		}
		return text
	}
	samples := "id,donor\nBlank,none\n"
	for i := range 30 {
		samples += fmt.Sprintf("s%d,d%d\n", i, i/3)
	}
	settings.Input.X, settings.Input.Y = write(t, "x.csv", view("a,b,c,d")), write(t, "y.csv", view("e,f,g,h"))
	settings.Annotation.Samples = write(t, "samples.csv", samples)
	return settings
}

func TestAKeyDropsAWildSample(t *testing.T) {
	s := uitest.Start(t, withBlank(t), New).Size(160, 50).Shows(`sample "Blank" holds`).Lacks("--subject")
	s.Press("D").Shows("31 matched, 30 used").Lacks("drop wild samples")
	s.Press("u").Shows("31 matched, 31 used")
}

func TestTheDesignIsLiveAndSaved(t *testing.T) {
	s := uitest.Start(t, withBlank(t), New).Size(160, 50).Press("D")
	s.Press(":", "s", "u", "b", "tab", "d", "o", "tab", "enter").Shows("allowed for 10 subjects").Enter(":save kept.biview")
	uitest.Open(t, "kept.biview", New).Size(160, 50).Shows("allowed for 10 subjects", "30 used")
}
