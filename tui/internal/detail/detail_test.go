package detail_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/study/param"
	bimodulestab "biview/tui/internal/bimodules"
	"biview/tui/internal/uitest"
)

// start opens the built-in sample, or the settings given, without the shuffle check.
func start(t *testing.T, changes ...func(*param.Settings)) *uitest.Session {
	t.Helper()
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	settings := param.Defaults()
	bimodules.Edit(&settings, func(own *bimodules.Settings) { own.Shuffles = 0 })
	bimodules.EditTuning(&settings, func(own *bimodules.TuneSettings) { own.Runs, own.Alphas = 2, "0.01,0.03,0.1" })
	for _, change := range changes {
		change(&settings)
	}
	return uitest.Start(t, settings, bimodulestab.New)
}

// golden compares the two detail panels alone, so that the rest of the screen is free to change.
func golden(t *testing.T, s *uitest.Session, name string) {
	t.Helper()
	c := s.Canvas()
	top := strings.Split(c.Plain(), "\n")[2]
	left := canvas.Width(top[:strings.LastIndexAny(top, "╭")])
	uitest.Compare(t, filepath.Join("testdata", name+".txt"), c.Sub(left, 2, c.Width()-left, c.Height()-3).Plain()+"\n")
}

func TestGoldenPanes(t *testing.T) {
	s := start(t)
	for _, panes := range []string{"network-heatmap", "genome-samples", "members-enrichment", "pairs-stability", "network-tuning"} {
		golden(t, s.Size(80, 24), panes+"-80x24")
		golden(t, s.Size(160, 50), panes+"-160x50")
		s.Press("tab", "v", "tab", "v", "tab")
	}
}

func TestGoldenWithoutColorOrUnicode(t *testing.T) {
	s := start(t).Size(120, 40)
	s.Terminal = canvas.Terminal{ASCII: true}
	uitest.Compare(t, filepath.Join("testdata", "ascii.txt"), s.Canvas().Sub(40, 2, 80, 37).Plain()+"\n")
}

func match(t *testing.T, s *uitest.Session, pattern string) []string {
	t.Helper()
	found := regexp.MustCompile(pattern).FindStringSubmatch(s.Screen())
	if found == nil {
		t.Fatalf("nothing matches %s in\n%s", pattern, s.Screen())
	}
	return found
}

const readout = `r = (\S+)  (\S+) × (\S+)`

func TestKRegroupsTheHeatmapUnderAStillCursor(t *testing.T) {
	s := start(t).Size(160, 50).Press("tab", "tab", "j", "j", "l", "l", "l")
	pair := match(t, s, readout)[0]
	s.Enter(":k 2x2").Shows("k 2×2", pair).Lacks("3▂")
	s.Press("v", ">").Shows("k 2×3", "3▂", pair)
}

func TestAnEdgeIsPlottedAndEscReturns(t *testing.T) {
	s := start(t).Size(160, 50).Press("tab", "enter", "j")
	edge := match(t, s, readout)
	// The samples' own correlation is computed apart from the edge's.
	s.Press("enter").Shows("Samples by tissue · r = "+edge[1][:strings.Index(edge[1], ".")+2], " "+edge[2]+" │").Lacks("genes score")
	s.Press("esc").Shows("genes score", edge[0])
}

func TestSamplesAreColoredByAnyAnnotation(t *testing.T) {
	s := start(t).Size(160, 50).Enter(":color none").Shows("Samples · r").Lacks("liver")
	s.Press("b").Shows("Samples by tissue", "liver")
	s.Enter(":color shoe").Shows(`no annotation "shoe"`)
}

func TestOneKeyAdoptsTheRecommendedAlpha(t *testing.T) {
	s := start(t).Size(160, 50).Enter(":tune")
	alpha := match(t, s, `α (\S+) is recommended: A adopts it`)[1]
	s.Press("esc", "A").Shows("α "+alpha+" [ ]", "is recommended, and in use")
}

func TestFindingAFeaturePutsEveryCursorOnIt(t *testing.T) {
	s := start(t).Size(160, 50).Enter("/RIBO20").Press("enter").Shows("× RIBO20", "╰ RIBO20")
	s.Press("tab", "v").Shows("RIBO20  chr")
	s.Press("v").Shows(" · RIBO20")
}

func TestPairsSayWhatThePairwiseAnalysisMisses(t *testing.T) {
	s := start(t).Size(160, 50).ClickOn("Pairs").Shows("Every edge is significant on its own").Press("esc")
	for range 30 {
		if !strings.Contains(s.Screen(), "Pairs miss") {
			s.Press("j")
		}
	}
	if said, listed := match(t, s, `Pairs miss (\d+) of`)[1], strings.Count(s.Screen(), " missed "); said != fmt.Sprint(listed) {
		t.Errorf("%d edges are listed as missed in\n%s", listed, s.Screen())
	}
	s.Press("tab", "o").Shows("significant pairs in the data at α 0.05", "of them local")
}

// gridFiles writes two fields on one grid, which covary in its north-west corner.
func gridFiles(t *testing.T) func(*param.Settings) {
	const side, samples = 6, 60
	random := rand.New(rand.NewPCG(1, 1))
	shared := make([]float64, samples)
	header := "site"
	for i := range shared {
		shared[i], header = random.NormFloat64(), fmt.Sprintf("%s,s%d", header, i)
	}
	folder := t.TempDir()
	write := func(name string, sign float64) string {
		text := strings.Replace(header, "site", "site,note", 1) + "\n"
		places := "site,lat,lon\n"
		for site := range side * side {
			id := fmt.Sprintf("\x1b[31m%s%d", name, site)
			places += fmt.Sprintf("%s,%d,%d\n", id, 50-site/side, site%side)
			text += id + ",land"
			for _, value := range shared {
				if site/side >= 2 || site%side >= 3 {
					value = 0
				}
				text += fmt.Sprintf(",%.3f", sign*value+random.NormFloat64()/2)
			}
			text += "\n"
		}
		for suffix, content := range map[string]string{".csv": text, ".csv.places": places} {
			if err := os.WriteFile(filepath.Join(folder, name+suffix), []byte(content), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		return filepath.Join(folder, name+".csv")
	}
	x, y := write("heat", 1), write("rain", -1)
	return func(s *param.Settings) {
		s.Input.X, s.Input.Y, s.Annotation.XFeatures, s.Annotation.YFeatures = x, y, x+".places", y+".places"
	}
}

func TestPlacesGiveAMapInPlaceOfTheGenome(t *testing.T) {
	s := start(t, gridFiles(t)).Size(160, 50).Lacks("Genome")
	s.Terminal = canvas.Terminal{}
	s.Press("tab", "v").Shows("heat: 6 of 36", "rain: 6 of 36", "50°N 0°E · mean r = −0.")
	golden(t, s, "map-160x50")
	if strings.Contains(s.Canvas().String(), "\x1b[31m") {
		t.Error("an escape code in a name reached the screen")
	}
}

func TestAWorkspaceWithoutItsDataShowsWhatItCan(t *testing.T) {
	files, path := gridFiles(t), filepath.Join(t.TempDir(), "kept.biview")
	s := start(t, files).Size(160, 50).Enter(":tune").Enter(":save " + path)
	curve := match(t, s, `α \S+: error .* bimodules`)[0]
	if err := os.Remove(s.Settings().Input.X); err != nil {
		t.Fatal(err)
	}
	s = uitest.Open(t, path, bimodulestab.New).Size(160, 50)
	s.ClickOn("Members").Shows("X: 6", "heat0")
	s.ClickOn("Stability").Shows("cannot be tried without the data", "starting features")
	s.ClickOn("Tuning").Shows(curve)
}

func TestRandomKeysInEveryPane(t *testing.T) {
	keys := strings.Fields("j j k h l g G L H pgdown + + - 0 o t t T b B s S enter enter esc v v V tab z A . > , <")
	random := rand.New(rand.NewPCG(2, 2))
	s := start(t)
	for step := range 400 {
		// Most keys arrive while a pane's job is still running.
		s.Key(keys[random.IntN(len(keys))])
		s.Canvas()
		if step%5 == 0 {
			s.Size(80+random.IntN(100), 24+random.IntN(30)).Lacks("Working…")
		}
	}
}
