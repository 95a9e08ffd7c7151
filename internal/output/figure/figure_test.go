package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"biview/engine"
	"biview/internal/dev/testenv"
	"biview/views"
)

// recorder is a surface that keeps what is drawn on it.
type recorder struct {
	texts   []placedText
	points  []point
	circles []point
}

type placedText struct {
	text string
	// from and to are opposite corners of the letters.
	from, to point
	style
}

func (r *recorder) path(points []point, _ bool, _ paint) { r.points = append(r.points, points...) }
func (r *recorder) circle(at point, _ float64, _ paint)  { r.circles = append(r.circles, at) }
func (r *recorder) picture(_ *image.Paletted, at point, width, height float64) {
	r.points = append(r.points, at, point{at.x + width, at.y + height})
}

func (r *recorder) text(text string, s style, at point) {
	width, height := s.width(text), 0.7*s.size
	from, to := point{at.x - s.anchor*width, at.y - height}, point{at.x + (1-s.anchor)*width, at.y}
	if s.upwards {
		from, to = point{at.x - height, at.y - (1-s.anchor)*width}, point{at.x, at.y + s.anchor*width}
	}
	r.texts, r.points = append(r.texts, placedText{text, from, to, s}), append(r.points, from, to)
}

func (r *recorder) has(text string) bool {
	return slices.ContainsFunc(r.texts, func(t placedText) bool { return t.text == text })
}

func record(f Figure) (*recorder, body) { return recordIn(f, bodyWidth) }

func recordIn(f Figure, room float64) (*recorder, body) {
	r, b := &recorder{}, page(f, room)
	b.draw(pen{surface: r})
	return r, b
}

func checkPage(t *testing.T, kind string, f Figure, room float64) {
	t.Helper()
	const pageHeight = 247 / 25.4 * 72
	r, b := recordIn(f, room)
	if b.width > room+2*margin || b.height > pageHeight {
		t.Errorf("%s is %v by %v points", kind, b.width, b.height)
	}
	for _, at := range slices.Concat(r.points, r.circles) {
		if !(at.x >= 0 && at.x <= b.width && at.y >= 0 && at.y <= b.height) {
			t.Errorf("%s draws at %v, off its page of %v by %v", kind, at, b.width, b.height)
			return
		}
	}
	for i, a := range r.texts {
		overlaps := func(b placedText) bool {
			return a.from.x < b.to.x && b.from.x < a.to.x && a.from.y < b.to.y && b.from.y < a.to.y
		}
		if j := slices.IndexFunc(r.texts[:i], overlaps); j >= 0 {
			t.Errorf("%s writes %q over %q", kind, a.text, r.texts[j].text)
			return
		} else if a.size < smallestText {
			t.Errorf("%s has type of %v points", kind, a.size)
			return
		}
	}
}

func TestFiguresOfAnySizeFitAPageAndCanBeRead(t *testing.T) {
	for _, names := range [][]string{{"one"}, serial("g", 8), serial("gene", 70), serial("k__Bacteria;p__Firmicutes;g__Blautia", 300), serial(strings.Repeat("W", 60), 90), serial("g", 2500)} {
		for kind, f := range everyKind(names) {
			checkPage(t, kind+" of "+names[len(names)-1], f, bodyWidth)
			checkPage(t, "inline "+kind+" of "+names[len(names)-1], f, inlineWidth)
			if r, _ := record(f); !r.has(testCaption.Title) || !r.has(testCaption.Transform) {
				t.Errorf("%s lacks its title or its transform", kind)
			}
		}
	}
}

func TestFiguresOfNothing(t *testing.T) {
	nan := []float64{math.NaN(), math.Inf(1)}
	for _, f := range []Figure{
		Graph{}, Genome{}, Map{}, Scatter{}, Boxes{}, Bars{}, Memberships{}, Curves{}, Histogram{}, Panels{}, Scatter{X: nan, Y: nan, Fit: true},
		Scatter{X: []float64{1, 1}, Y: []float64{2, 2}, Fit: true, Diagonal: true}, Boxes{Groups: []Box{{"a", nan}, {"b", []float64{1}}}}, Bars{Bars: []Bar{{}}},
		Graph{X: []string{"a"}, Y: []string{"b"}}, Heatmap{HeatmapData: views.HeatmapData{Matrix: views.Dense(nil, 0, 0, nil, nil)}},
		Heatmap{HeatmapData: views.HeatmapData{Matrix: views.Sparse([]engine.Edge{{X: 1, Y: 2, Weight: 1}}, 12_000, 3, nil, nil)}},
	} {
		checkPage(t, "an empty figure", f, bodyWidth)
	}
}

func TestHubsAreAlwaysNamed(t *testing.T) {
	names := serial("g", 1500)
	hubs := [2][]string{nil, {"g700", "g701", "g1500"}}
	kinds := everyKind(names)
	heatmap, graph, genome := kinds["heatmap"].(Heatmap), kinds["network"].(Graph), kinds["genome"].(Genome)
	heatmap.Hubs, graph.Hubs, genome.Hubs = hubs, hubs, hubs
	for _, f := range []Figure{heatmap, graph, genome} {
		r, _ := record(f)
		for _, hub := range hubs[1] {
			if !r.has(hub) {
				t.Errorf("%T leaves out %s", f, hub)
			}
		}
	}
}

func TestABundleIsOneNodeWithACount(t *testing.T) {
	g := Graph{
		X: []string{"a", "b", "c", "d"}, Y: []string{"y"}, Bundles: [2][]int{{0, 0, 0, 3}},
		Edges: []engine.Edge{{X: 0, Weight: 0.5}, {X: 1, Weight: -0.9}, {X: 2, Weight: 0.6}, {X: 3, Weight: 0.4}},
	}
	if r, _ := record(g); !r.has("b ×3") || !r.has("d") || r.has("a") {
		t.Errorf("got %v", r.texts)
	}
	nodes, edges := g.bundled()
	for _, e := range edges {
		if want := map[string]float64{"b": -0.9, "d": 0.4}[nodes[0][e.X].name]; e.Weight != want || len(edges) != 2 {
			t.Errorf("got %v among %v", edges, nodes)
		}
	}
}

func TestEachNodeGetsAPlaceOfItsOwn(t *testing.T) {
	_, graph := blocks(serial("x", 10), serial("y", 40))
	for side, places := range graph.Places() {
		slices.Sort(places)
		if nodes := []int{10, 40}[side]; len(slices.Compact(places)) != nodes || places[nodes-1] != nodes-1 {
			t.Errorf("side %d has the places %v", side, places)
		}
	}
}

func TestPointsOnOneSpotStandApart(t *testing.T) {
	f := Scatter{}
	for i := range 60 {
		f.X, f.Y = append(f.X, float64(i%2)), append(f.Y, float64(i%3))
	}
	r, _ := record(f)
	places := map[[2]int]bool{}
	for _, at := range r.circles {
		places[[2]int{int(at.x / 2), int(at.y / 2)}] = true
	}
	if len(places) < 50 {
		t.Errorf("60 points are in %d places", len(places))
	}
}

func TestQuartiles(t *testing.T) {
	// R 4.2: quantile(c(1, 2, 4, 7, 11, 40)) gives 2.5, 5.5 and 10; 40 is beyond 10 + 1.5 × 7.5.
	if got := quartilesOf([]float64{1, 2, 4, 7, 11, 40}); got != (quartiles{1, 2.5, 5.5, 10, 11}) {
		t.Errorf("got %+v", got)
	}
}

func TestSpread(t *testing.T) {
	if got := spread([]float64{0, 0, 20, 21, 22, 60}, 4, 0, 50); !slices.Equal(got, []float64{0, 4, 17, 21, 25, 50}) {
		t.Errorf("got %v", got)
	}
}

func checkBlockColors(t *testing.T, file io.Reader) {
	t.Helper()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	corner := picture.Bounds().Max
	r1, _, b1, _ := picture.At(corner.X*3/10, corner.Y*3/10).RGBA()
	r2, _, b2, _ := picture.At(corner.X*7/10, corner.Y*6/10).RGBA()
	if r1 < 2*b1 || b2 < 3*r2/2 {
		t.Error("the positive block is not orange at the top left, or the negative one blue")
	}
}

func TestHeatmapPixelsShowTheValues(t *testing.T) {
	// The two sizes are drawn as shapes and as a picture.
	for _, size := range []int{20, 60} {
		heatmap, _ := blocks(serial("x", size), serial("y", size))
		var file bytes.Buffer
		if err := WritePNG(&file, heatmap, ""); err != nil {
			t.Fatal(err)
		}
		checkBlockColors(t, &file)
	}
}

var hostileNames = []string{`</text><a b="`, "]]>&amp;", "α ≥ −1 酸😀", "(\\)\x1b\x00\xff", "\u202eab"}

func TestAPairWithNoEdgeIsGivenNoValue(t *testing.T) {
	data := views.HeatmapData{Matrix: views.Sparse([]engine.Edge{{X: 1, Y: 1, Weight: 0.5}}, 2, 2, nil, nil)}
	if r, _ := record(Heatmap{HeatmapData: data, OfEdges: true}); r.has("0.00") || !r.has("0.50") {
		t.Errorf("wrote %v", r.texts)
	}
}

func TestAScaleSaysWhichEndValuesGoBeyond(t *testing.T) {
	data := views.HeatmapData{Matrix: views.Dense([]float64{-0.6, 0.1, math.NaN(), 0.9}, 2, 2, nil, nil), Scale: views.Scale{Limit: 0.6}}
	if r, _ := record(Heatmap{HeatmapData: data}); !r.has("−0.6") || !r.has("≥ 0.6") {
		t.Errorf("wrote %v", r.texts)
	}
}

func TestNamesStayTextAndFilesStayTheSame(t *testing.T) {
	for kind, f := range everyKind(hostileNames) {
		for _, write := range []func(io.Writer, Figure, string) error{WriteSVG, WritePDF} {
			var first, second bytes.Buffer
			if err := errors.Join(write(&first, f, "<a>"), write(&second, f, "<a>")); err != nil || !bytes.Equal(first.Bytes(), second.Bytes()) {
				t.Errorf("%s differs from itself: %v", kind, err)
			}
		}
		var document struct {
			Texts []string `xml:"g>text"`
		}
		err := xml.Unmarshal([]byte(Inline(f)), &document)
		if all := strings.Join(document.Texts, " "); err != nil || !strings.Contains(all, hostileNames[0]) || strings.Contains(all, "\u202e") {
			t.Errorf("%s: %v in %q", kind, err, all)
		}
	}
}

func TestPopplerReadsThePDF(t *testing.T) {
	toText, toPicture := testenv.Tool(t, "pdftotext"), testenv.Tool(t, "pdftoppm")
	for _, size := range []int{20, 60} {
		heatmap, _ := blocks(append(serial("x", size-1), "α ≥ −1 (酸)"), serial("y", size))
		var file bytes.Buffer
		path := filepath.Join(t.TempDir(), "figure.pdf")
		if err := errors.Join(WritePDF(&file, heatmap, ""), os.WriteFile(path, file.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
		if text, err := exec.Command(toText, path, "-").CombinedOutput(); err != nil || !bytes.Contains(text, []byte("α ≥ −1 (□)")) {
			t.Errorf("%v: %s", err, text)
		}
		picture, err := exec.Command(toPicture, "-png", "-r", "72", path).Output()
		if err != nil {
			t.Fatal(err)
		}
		checkBlockColors(t, bytes.NewReader(picture))
	}
}
