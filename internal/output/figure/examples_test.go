package figure

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"biview/engine"
	"biview/views"
)

func serial(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint(prefix, i+1)
	}
	return names
}

var testCaption = Caption{Title: "A title", Subtitle: "A sentence on what is shown.", XLabel: "markers", YLabel: "genes", Transform: "Both views as read."}

// blocks returns a heatmap and a network with two groups on each side.
func blocks(x, y []string) (Heatmap, Graph) {
	random := rand.New(rand.NewPCG(1, 1))
	graph := Graph{Caption: testCaption, X: x, Y: y, WeightName: "r"}
	var values []float64
	for i := range x {
		for j := range y {
			r := [2][2]float64{{0.7, -0.2}, {0.3, -0.6}}[2*i/len(x)][2*j/len(y)] + 0.1*random.NormFloat64()
			if values = append(values, r); math.Abs(r) > 0.5 {
				graph.Edges = append(graph.Edges, engine.Edge{X: int32(i), Y: int32(j), Weight: r})
			}
		}
	}
	axis := func(names []string) views.HeatmapAxis {
		sizes := slices.DeleteFunc([]int{(len(names) + 1) / 2, len(names) / 2}, func(n int) bool { return n == 0 })
		return views.HeatmapAxis{Names: views.NewLabels(names), GroupSizes: sizes}
	}
	return Heatmap{Caption: testCaption, HeatmapData: views.HeatmapData{
		Matrix: views.Dense(values, len(x), len(y), nil, nil), Rows: axis(x), Columns: axis(y), Scale: views.Scale{Name: "r", Limit: 1},
	}}, graph
}

// everyKind returns a figure of each kind that shows the names.
func everyKind(names []string) map[string]Figure {
	random := rand.New(rand.NewPCG(1, 2))
	few := names[:min(len(names), 5)]
	heatmap, graph := blocks(few, names)
	marked, _ := blocks(names[:min(len(names), 40)], few)
	marked.Mark = func(row, column int) string { return strings.Repeat("*", (row+column)%3) }
	marked.MarkMeaning, marked.GroupNames = "* q < 0.05, ** q < 0.01.", [2][]string{{names[0], "second"}, {"first", names[0]}}
	heatmap.Outlined, heatmap.GroupNames = []views.Block{{}}, [2][]string{{"3.1", "3.2"}, {"3.1", "3.2"}}
	genome := Genome{Caption: testCaption, Edges: graph.Edges, Lengths: map[string]int64{}, LocalMeaning: "within 1 kb", Local: func(e engine.Edge) bool { return e.Y == 0 }}
	scatter := Scatter{Caption: testCaption, By: &engine.Field{Name: "diet", Categorical: true}, Fit: true, Labels: few}
	boxes, bars := Boxes{Caption: testCaption}, Bars{Caption: testCaption, Classes: []string{"markers", "genes"}}
	memberships := Memberships{Caption: testCaption, Names: names, Groups: serial("", 3)}
	var sites []views.Site
	curve := views.Series{Name: names[0], Joined: true, Marker: '●', Style: views.Accent}
	for i, name := range names {
		at, noise := float64(i), random.NormFloat64()
		chromosome := fmt.Sprint(1 + i%12)
		genome.Y, genome.Lengths[chromosome] = append(genome.Y, views.Locus{Name: name, Chromosome: chromosome, Position: random.Int64N(1e6)}), 1e6
		scatter.X, scatter.Y, scatter.By.Values = append(scatter.X, float64(i%2)), append(scatter.Y, float64(i%2)+noise), append(scatter.By.Values, few[i%len(few)])
		bars.Bars = append(bars.Bars, Bar{name, 10 / (1 + at), "3 of 9", i % 2})
		share := 0.6 + 0.4*random.Float64()
		shares := slices.Repeat([]float64{(1 - share) / 2}, 3)
		shares[3*i/len(names)] = share
		memberships.Shares = append(memberships.Shares, shares)
		site := views.Site{Name: name, Latitude: 40 + float64(i/20)/2, Longitude: float64(i%20)/2 - 4, Value: math.Sin(at / 40)}
		if i%20 > 12 {
			site.Value = math.NaN()
		}
		sites = append(sites, site)
		curve.X, curve.Y = append(curve.X, at), append(curve.Y, math.Sqrt(at))
		curve.Low, curve.High = append(curve.Low, math.Sqrt(at)-1), append(curve.High, math.Sqrt(at)+1)
	}
	for i, name := range few {
		genome.X = append(genome.X, views.Locus{Name: name, Chromosome: "3", Position: int64(2e5 + 1e4*i)})
		boxes.Groups = append(boxes.Groups, Box{name, scatter.Y[i*len(names)/len(few) : (i+1)*len(names)/len(few)]})
	}
	hotspots := Hotspots{Caption: testCaption, Lengths: genome.Lengths}
	for i, name := range names {
		hotspots.Modules = append(hotspots.Modules, LocusPairs{name, [][2]views.Locus{{genome.Y[i/2], genome.Y[i]}}})
	}
	scattered := slices.Clone(sites)
	for i := range scattered {
		scattered[i].Latitude += random.Float64()
	}
	histogram := Histogram{testCaption, views.Histogram{Counts: []float64{1, 0, 30, 12, 5}, Min: -1, Max: 4}}
	return map[string]Figure{
		"heatmap": heatmap, "marked": marked, "network": graph, "genome": genome, "scatter": scatter, "boxes": boxes, "bars": bars, "memberships": memberships,
		"map":    Map{testCaption, [2]views.MapSide{{Title: "heat", Sites: sites}, {Title: "rain", Sites: scattered}}, views.Scale{Name: "mean r"}, [2][]string{names[:1]}},
		"curves": Curves{testCaption, views.Plot{Series: []views.Series{curve}, Rules: []views.Rule{{At: 2, Label: "limit"}, {At: 3, Vertical: true, Label: "in use"}}}},
		"panels": Panels{testCaption, []Figure{histogram, boxes}, 2}, "hotspots": hotspots,
	}
}
