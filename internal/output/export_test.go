package output

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"biview/engine"
	"biview/internal/output/figure"
	"biview/views"
)

// awkwardNames would each break out of a careless writer of some format.
var awkwardNames = []string{
	"=SUM(A1)", "+cmd|' /C calc'!A0", "@x", "-2+3", "-", "-1.5", "007", "MARCH1", `<b a="1">&amp;'</b>`, "]]>",
	`"quoted" 5'`, "_x0041_", "β-酸化", "tab\tline\nend", "\x1b[31mred\u009b\x00\xff",
}

var testProvenance = Provenance{Version: "1.2.3", Runs: []Run{{
	Command:    ShellCommand("biview", "bimodules", "my <x>.csv", "y.csv"),
	Inputs:     []Input{{"x", "my <x>.csv", "0a1b"}},
	Parameters: map[string]string{"alpha": "0.05", "seed": "1"},
}}}

// blockFigures returns a heatmap and a network with two groups on each side.
func blockFigures(x, y []string) (figure.Heatmap, figure.Graph) {
	random := rand.New(rand.NewPCG(1, 1))
	caption := figure.Caption{Title: "Bimodule 1", Subtitle: "A subtitle that says what is shown.", XLabel: "markers", YLabel: "genes"}
	graph := figure.Graph{Name: "1", Caption: caption, X: x, Y: y, WeightName: "r"}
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
	return figure.Heatmap{Caption: caption, HeatmapData: views.HeatmapData{
		Matrix: views.Dense(values, len(x), len(y), nil, nil), Rows: axis(x), Columns: axis(y), Scale: views.Scale{Name: "r", Limit: 1},
	}}, graph
}

func named(name string, f figure.Figure) NamedFigure {
	return NamedFigure{name, func(context.Context) (figure.Figure, error) { return f, nil }}
}

// awkwardBundle has every kind of file, full of awkward names.
func awkwardBundle() *Bundle {
	var rows [][]Cell
	for i, name := range awkwardNames {
		rows = append(rows, []Cell{Text(name), Int(i), Number(float64(i) / 3e5), Bool(i%2 == 0), Number(math.NaN())})
	}
	heatmap, graph := blockFigures(awkwardNames, awkwardNames[:4])
	return &Bundle{
		Name: "things", Provenance: testProvenance,
		Tables: []Table{{Name: "members", Columns: []string{"name", "count", "share", "even", "=missing"}, Rows: slices.Values(rows)}},
		JSON: struct {
			Names []string `json:"names"`
		}{awkwardNames},
		Sets:    []engine.FeatureSet{{Name: "all", Members: awkwardNames}},
		Graphs:  []figure.Graph{graph, graph},
		Figures: []NamedFigure{named("heatmap", heatmap), named("network", graph)},
	}
}

func mustWrite(t testing.TB, b *Bundle, dir string, replace bool) {
	t.Helper()
	if err := b.Write(t.Context(), dir, replace, nil); err != nil {
		t.Fatal(err)
	}
}

// folder returns the contents of every file under dir, hidden ones too.
func folder(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := filepath.WalkDir(dir, func(path string, entry os.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := os.ReadFile(path)
		files[filepath.ToSlash(path[len(dir)+1:])] = string(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
