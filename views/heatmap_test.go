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

func heatmapOf(rows, columns int, value func(row, column int) float64, rowGroups, columnGroups []int) *Heatmap {
	values := make([]float64, rows*columns)
	for i := range values {
		values[i] = value(i/columns, i%columns)
	}
	h := &Heatmap{}
	h.SetData(HeatmapData{
		Matrix: Dense(values, rows, columns, nil, nil), Scale: Scale{Name: "r", Limit: 1},
		Rows: HeatmapAxis{Names: NewLabels(numbered("row", rows)), GroupSizes: rowGroups}, Columns: HeatmapAxis{Names: NewLabels(numbered("col", columns)), GroupSizes: columnGroups},
	})
	return h
}

func randomGroups(random *rand.Rand, items int) []int {
	var sizes []int
	for left := items - random.IntN(2); left > 0; left -= sizes[len(sizes)-1] {
		sizes = append(sizes, random.IntN(left+1))
	}
	return sizes
}

func TestWindowsCoverEveryItemAndKeepGroupsApart(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		whole := pixelMap{first: random.IntN(5), shown: 1 + random.IntN(300), pixels: 1 + random.IntN(100)}
		bound := whole.first + random.IntN(whole.shown)
		w := newWindow(whole, []int{bound}, 2)
		for item := whole.first; item < whole.first+whole.shown; item++ {
			from, to := w.items(w.edge(item))
			if item < from || item >= to || whole.pixels > 2 && from < bound && to > bound {
				t.Fatalf("%+v cut at %d: item %d is at the pixel of %d to %d", whole, bound, item, from, to)
			}
		}
	}
}

func TestPixelsAreMeansWhetherDenseOrSparse(t *testing.T) {
	const rows, columns = 137, 53
	random := rand.New(rand.NewPCG(2, 2))
	values := make([]float64, rows*columns)
	var edges []engine.Edge
	for i := range values {
		if random.IntN(3) == 0 {
			values[i] = random.NormFloat64()
			edges = append(edges, engine.Edge{X: int32(i / columns), Y: int32(i % columns), Weight: values[i]})
		}
	}
	rowOrder, columnOrder := random.Perm(rows), random.Perm(columns)
	down, across := newWindow(pixelMap{3, 130, 8}, []int{11}, 2), newWindow(pixelMap{5, 41, 17}, nil, 1)
	for _, m := range []*Matrix{Dense(values, rows, columns, rowOrder, columnOrder), Sparse(edges, rows, columns, rowOrder, columnOrder)} {
		for pixel, got := range m.means(down, across) {
			top, bottom := down.items(pixel / across.pixels)
			left, right := across.items(pixel % across.pixels)
			want := 0.0
			for _, row := range rowOrder[top:bottom] {
				for _, column := range columnOrder[left:right] {
					want += values[row*columns+column] / float64((bottom-top)*(right-left))
				}
			}
			if math.Abs(got-want) > 1e-12 || m.At(top, left) != values[rowOrder[top]*columns+columnOrder[left]] {
				t.Fatalf("pixel %d is %g, want %g", pixel, got, want)
			}
		}
	}
}

func TestMissingCellsAreLeftOutOfMeans(t *testing.T) {
	nan := math.NaN()
	got := Dense([]float64{1, nan, nan, nan}, 1, 4, nil, nil).means(newWindow(pixelMap{0, 1, 1}, nil, 1), newWindow(pixelMap{0, 4, 2}, nil, 1))
	if got[0] != 1 || !math.IsNaN(got[1]) {
		t.Errorf("means are %v", got)
	}
	tall := append(slices.Repeat([]float64{2}, 2*bandRows-1), nan)
	if got = Dense(tall, len(tall), 1, nil, nil).means(newWindow(pixelMap{0, len(tall), 1}, nil, 1), newWindow(pixelMap{0, 1, 1}, nil, 1)); got[0] != 2 {
		t.Errorf("the mean of twos and a gap is %g", got[0])
	}
}

func TestACellHoldsTwoRows(t *testing.T) {
	h := heatmapOf(20, 4, func(row, _ int) float64 { return float64(1 - 2*(row%2)) }, nil, nil)
	char, style := draw(h, 30, 12, trueColor).At(h.plot.X+1, 5)
	if char != '▀' || style.Fg != darkPalette[2*shades] || style.Bg != darkPalette[0] {
		t.Errorf("cell is %c in %x", char, style)
	}
}

func TestSignShowsWithoutColor(t *testing.T) {
	for _, terminal := range []canvas.Terminal{{}, {ASCII: true}} {
		var glyphs []rune
		for _, value := range []float64{-1, -0.66, -0.33, 0, 0.33, 0.66, 1, math.NaN()} {
			c := canvas.New(1, 1, terminal)
			Scale{Limit: 1}.paint(c, 0, 0, value, value)
			glyphs = append(glyphs, []rune(c.String())[0])
		}
		if len(slices.Compact(slices.Sorted(slices.Values(glyphs)))) != len(glyphs) {
			t.Errorf("levels share a glyph in %q", string(glyphs))
		}
	}
}

func TestZoomingEndsAtNamedCellsThatCanBeClicked(t *testing.T) {
	h := heatmapOf(138, 1006, func(row, column int) float64 { return float64(row-column) / 1000 }, []int{100, 38}, []int{6, 1000})
	wantText(t, draw(h, 100, 20, trueColor).Plain(), "means of up to", "138 rows", "−1", "+1")
	h.SetCursor(70, 500)
	for range 20 {
		h.Zoom(+1)
	}
	c := draw(h, 100, 20, trueColor)
	x, _ := find(t, c, "col502")
	_, y := find(t, c, "row73")
	h.Click(x, y)
	if got, want := h.Readout(), "r = −0.429  row73 × col502"; got != want {
		t.Errorf("read-out is %q, want %q", got, want)
	}
	wantText(t, c.Row(y).Plain(), "−0.43")
	h.Zoom(-1)
	if strings.Contains(draw(h, 100, 20, trueColor).Plain(), "−0.43") {
		t.Error("one step out did nothing after zooming in too far")
	}
}

func TestGoToFillsTheViewWithABlock(t *testing.T) {
	h := heatmapOf(400, 400, func(int, int) float64 { return 0 }, []int{300, 20, 80}, []int{100, 50, 250})
	h.GoTo(Block{1, 1}, true)
	draw(h, 100, 30, trueColor)
	if d, a := h.down, h.across; d.cursor != 310 || a.cursor != 125 || d.first > 300 || d.first+d.shown < 320 || a.first > 100 || a.first+a.shown < 150 || a.shown > 100 {
		t.Errorf("rows %+v, columns %+v", d.pixelMap, a.pixelMap)
	}
}

func namedHeatmap(rows, columns []string) *Heatmap {
	h := &Heatmap{}
	h.SetData(HeatmapData{
		Matrix: Dense(make([]float64, len(rows)*len(columns)), len(rows), len(columns), nil, nil),
		Rows:   HeatmapAxis{Names: NewLabels(rows)}, Columns: HeatmapAxis{Names: NewLabels(columns)},
	})
	return h
}

func TestANarrowHeatmapNamesWhatItCan(t *testing.T) {
	wantText(t, draw(namedHeatmap(numbered("a long name ", 2), numbered("c", 2)), 38, 8, trueColor).Plain(), "a long name 1")
	groups := numbered("Y", 7)
	for i := range groups {
		groups[i] += " and its leading members"
	}
	wantText(t, draw(namedHeatmap(numbered("X", 3), groups), 38, 7, trueColor).Plain(), numbered("Y", 7)...)
}

func TestReadoutsGiveALineagesLastRank(t *testing.T) {
	lineages, n := []string{"k__Bacteria;p__Firmicutes;g__Blautia"}, &Network{}
	n.SetGraph(NewGraph(GraphSide{Names: lineages}, GraphSide{Names: []string{"cholate"}}, []engine.Edge{edge(0, 0, 0.5)}))
	draw(n, 40, 8, trueColor)
	if got := namedHeatmap(lineages, []string{"cholate"}).Readout() + "; " + n.Readout(); got != "0  g__Blautia × cholate; g__Blautia: cholate 0.50" {
		t.Errorf("got %q", got)
	}
}

func TestHeatmapSurvivesAnyUse(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 60 {
		rows, columns := 1+random.IntN(1<<random.IntN(8)), 1+random.IntN(1<<random.IntN(8))
		h := heatmapOf(rows, columns, func(int, int) float64 { return math.Log(random.Float64() - 0.1) }, randomGroups(random, rows), randomGroups(random, columns))
		h.data.Scale.Limit, h.data.Outlined, h.Highlight = 0, []Block{{0, 0}, {1, 2}, {99, 0}}, &Block{0, 1}
		shake(t, h, random,
			func() { h.Zoom(random.IntN(3) - 1) },
			func() { h.GoTo(Block{random.IntN(3), random.IntN(3)}, true) },
			func() { wantText(t, h.Readout(), "row", "col") })
	}
}

// BenchmarkHeatmap redraws at 200×60, with the means computed afresh as they are after a zoom.
func BenchmarkHeatmap(b *testing.B) {
	h := heatmapOf(1000, 1000, func(row, column int) float64 { return math.Sin(float64(row * column)) }, []int{500, 500}, []int{500, 500})
	for b.Loop() {
		h.pixels = nil
		_ = draw(h, 200, 60, trueColor).String()
	}
}
