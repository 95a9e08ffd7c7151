package views

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"biview/engine"
	"biview/internal/base/canvas"
)

func TestTicksAreRoundNumbers(t *testing.T) {
	for want, axis := range map[string]Axis{
		"−0.2 0.0 0.2 0.4 0.6": {Min: -0.25, Max: 0.7},
		"1 2 3":                {Min: 0.9, Max: 3.1, Whole: true},
		"0.01 0.02 0.05 0.1":   {Min: 0.009, Max: 0.11, Log: true},
		"0 5,000 10,000":       {Min: 0, Max: 12_000},
	} {
		var labels []string
		for _, tick := range axis.ticks(5) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPointsLineUpWithTheirTicks(t *testing.T) {
	c := canvas.New(60, 16, trueColor)
	Plot{Series: []Series{{X: []float64{0, 100, math.NaN()}, Y: []float64{0, 8, 1}}, {X: []float64{60}, Y: []float64{6}, Marker: '●'}}}.Draw(c)
	x, y := find(t, c, "●")
	tickX, _ := find(t, c, "60")
	if _, tickY := find(t, c, "6 ┤"); x != tickX+1 || y != tickY {
		t.Errorf("the point is off its ticks:\n%s", c.Plain())
	}
}

func TestARareBinStillShows(t *testing.T) {
	c := canvas.New(3, 3, trueColor)
	Histogram{Counts: []float64{1e6, 0, 1}, Max: 1}.Draw(c)
	wantText(t, c.Plain(), "█\n█ ▁\n")
}

func TestClassesOfAnAnnotation(t *testing.T) {
	for values, want := range map[string][]string{
		"b,a,,b":              {"a", "b", "missing"},
		"1,2,3,4,5,6,7,8,NaN": {"≤ 2", "≤ 4", "≤ 6", "≤ 8", "missing"},
		"a,b,c,d,e,f,g,h,h":   {"a", "b", "c", "d", "e", "f", "h", "other"},
	} {
		classOf, names := classify(engine.Field{Values: strings.Split(values, ",")})
		if !slices.Equal(names, want) || slices.Max(classOf) != len(want)-1 {
			t.Errorf("%s: classes %v named %q, want %q", values, classOf, names, want)
		}
	}
}

func TestScatterStartsOnTheOutlier(t *testing.T) {
	s := &Scatter{}
	s.SetData(ScatterData{X: []float64{0, 9, 1}, Y: []float64{1, 9, 0}, Names: numbered("s", 3), By: &engine.Field{Name: "batch", Values: []string{"a", "a", "b"}}})
	wantText(t, s.Readout(), "s1 (9.00, 9.00) · batch: a")
	c := draw(s, 50, 12, trueColor)
	x, y := find(t, c.Below(1), "○")
	s.Click(x, y+1)
	wantText(t, s.Readout(), "s2")
	shake(t, s, rand.New(rand.NewPCG(8, 8)))
}

func TestGenomeShowsActiveChromosomesInOrder(t *testing.T) {
	x := []Locus{{"m1", "3", 90_000}, {"m2", "", 0}}
	y := []Locus{{"far", "10", 5}, {"near", "3", 91_000}, {"other", "2", 7}}
	g := &Genome{}
	g.SetData(NewGenomeData(x, y, []engine.Edge{edge(0, 0, 0.5), edge(0, 1, -0.9), edge(0, 2, 0.4), edge(1, 0, 1)},
		map[string]int64{"2": 300_000, "3": 300_000, "10": 300_000, "4": 1e6}, func(e engine.Edge) bool { return e.Y == 1 }))
	c := canvas.New(50, 12, trueColor)
	g.Draw(c, false)
	if got := strings.Fields(c.Row(10).Plain()); !slices.Equal(got, []string{"chr2", "chr3", "chr10"}) {
		t.Errorf("chromosomes are %q", got)
	}
	wantText(t, c.Plain(), "1 local", "2 distal", "1 unplaced")
	wantText(t, g.Readout(), "near  chr3:91,000 · 1 local, 0 distal · strongest m1, r = −0.90")
	g.Click(48, 9)
	wantText(t, g.Readout(), "far")
	shake(t, g, rand.New(rand.NewPCG(9, 9)))
}

func TestRomanChromosomesAreInOrder(t *testing.T) {
	names := strings.Fields("I II III IV V VI VII VIII IX X XI XIV XV XVI")
	if !slices.IsSortedFunc(names, func(a, b string) int { return strings.Compare(chromosomeKey(a), chromosomeKey(b)) }) {
		t.Error("out of order")
	}
}

func TestMapHasNorthUpAndEastRight(t *testing.T) {
	sites := []Site{{"SW", 40, -5, -1}, {"NW", 41, -5, math.NaN()}, {"NE", 41, -4, 1}, {"lost", math.NaN(), 0, 1}}
	m := NewMap(MapSide{"heat", sites}, MapSide{Title: "rain"}, Scale{Name: "r", Limit: 1})
	c := draw(&m, 60, 14, canvas.Terminal{})
	southX, southY := find(t, c, "≡≡")
	if northX, northY := find(t, c, "██"); northX <= southX || northY >= southY {
		t.Errorf("drawn as\n%s", c.Plain())
	}
	m.Move(0, -1)
	wantText(t, m.Readout(), "NW  41°N 5°W · not a member")
	shake(t, &m, rand.New(rand.NewPCG(10, 10)))
}
