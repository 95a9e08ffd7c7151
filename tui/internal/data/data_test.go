package data

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"testing"

	"biview/engine"
	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

func write(t *testing.T, name, text string) string {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return name
}

// untidy writes, in a new working directory, skewed counts with a constant, a rare
// and a gappy feature, and signed levels that lack one sample.
func untidy(t *testing.T) param.Settings {
	t.Chdir(t.TempDir())
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	random := rand.New(rand.NewPCG(1, 1))
	x, y := "id,flat,rare,gappy,a,b,c\n", "id,u,v,w\n"
	count := func() int { return int(math.Exp(2 * random.NormFloat64())) }
	for i := range 41 {
		gappy := "NA"
		if i%10 != 0 {
			gappy = fmt.Sprint(count())
		}
		x += fmt.Sprintf("s%d,1,%d,%s,%d,%d,%d\n", i, 9*(i/39), gappy, count(), count(), count())
		if i > 0 {
			y += fmt.Sprintf("s%d,%.2f,%.2f,%.2f\n", i, random.NormFloat64(), random.NormFloat64(), random.NormFloat64())
		}
	}
	settings := param.Defaults()
	settings.Input.X, settings.Input.Y = write(t, "counts.csv", x), write(t, "levels.csv", y)
	return settings
}

func TestGoldenScreens(t *testing.T) {
	home, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	s := uitest.Start(t, untidy(t), New)
	t.Chdir(home)
	s.Golden("80x24").Size(160, 50).Golden("160x50")
}

func TestWhatWasLeftOutIsListed(t *testing.T) {
	uitest.Start(t, untidy(t), New).Size(160, 50).Shows("6 read, 5 kept", "1 unmatched", "4 filled", "Left out · 2", "only in X", "constant")
}

func TestAdviceIsTakenWithOneKeyAndUndone(t *testing.T) {
	s := uitest.Start(t, untidy(t), New).Size(160, 50).Shows("A take advice")
	s.Press("A").Shows("X rank-normal", "Y none", "min varying 0.1", "6 read, 4 kept").Lacks("take advice")
	s.Press("u").Shows("X none", "6 read, 5 kept")
}

func TestBothDistributionsAreDrawnAsShares(t *testing.T) {
	uitest.Start(t, untidy(t), New).Press("tab").Enter(":export y.svg")
	svg, err := os.ReadFile("y.svg")
	if ticks := regexp.MustCompile(`>0\.00?<`).FindAll(svg, -1); len(ticks) != 2 {
		t.Errorf("%d of the two axes count in fractions (%v)", len(ticks), err)
	}
}

func TestKeysTurnTheCleaning(t *testing.T) {
	s := uitest.Start(t, untidy(t), New).Size(160, 50).Press("t", "T", "C")
	want := param.PerView[engine.Transform]{X: engine.Log, Y: engine.Rank}
	if got := s.Settings().Preparation.Transform; got != want {
		t.Errorf("transforms are %v, want %v since Y has negative values", got, want)
	}
	s.Shows("PCs 1", "38 degrees of freedom", "of the variance removed")
}

func TestNetworksAndTablesAreDescribedToo(t *testing.T) {
	untidy(t)
	settings := param.Defaults()
	settings.Input.Network = write(t, "visits.csv", "plant,bee\nrose,apis\nrose,bombus\nsage,apis\n")
	uitest.Start(t, settings, New).Shows("2, 0 with no edge", "3, 1.5 for each node").Lacks("X · X")
	settings.Input = param.InputSettings{Table: write(t, "table.csv", "id,a,b\nu,1,2\nv,3,NA\n")}
	uitest.Start(t, settings, New).Shows("3 in 2 ways", "25%")
}

func TestAWorkspaceKeepsTheReportWhenTheDataAreGone(t *testing.T) {
	uitest.Start(t, untidy(t), New).Enter(":save kept.biview")
	if err := os.Remove("counts.csv"); err != nil {
		t.Fatal(err)
	}
	uitest.Open(t, "kept.biview", New).Size(160, 50).Shows("6 read, 5 kept", "as read", "constant").Lacks("as analysed")
}
