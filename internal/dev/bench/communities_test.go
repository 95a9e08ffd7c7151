package bench

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"biview/internal/dev/testenv"
	"biview/internal/method/communities"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/sample"
)

// grouping is what is compared of the output of biview communities and of its rivals.
type grouping struct {
	Comodularity float64 `json:"global_comodularity"`
	X, Y         map[string]int32
}

// decodeOutput runs a command that prints JSON.
func decodeOutput[T any](t testing.TB, command *exec.Cmd) (value T) {
	t.Helper()
	var stderr strings.Builder
	command.Stderr = &stderr
	text, err := command.Output()
	if err == nil {
		err = json.Unmarshal(text, &value)
	}
	if err != nil {
		t.Fatalf("%v: %v\n%s", command.Args, err, &stderr)
	}
	return value
}

// simulateNetwork returns the path of an edge list from the paper's simulation, and its truth.
func simulateNetwork(t testing.TB, args ...string) (string, communities.Truth) {
	t.Helper()
	dir := t.TempDir()
	decodeOutput[struct{}](t, exec.Command(testenv.Binary(t), append([]string{"simulate", "network", "--json", "--out", dir}, args...)...))
	var truth communities.Truth
	text, err := os.ReadFile(filepath.Join(dir, "truth.json"))
	if err != nil || json.Unmarshal(text, &truth) != nil {
		t.Fatalf("cannot read the truth: %v", err)
	}
	return filepath.Join(dir, "edges.tsv"), truth
}

func communitiesCommand(t testing.TB, network string, args ...string) *exec.Cmd {
	return exec.Command(testenv.Binary(t), append([]string{"communities", "--json", "--network", network}, args...)...)
}

func nmiByName(found, truth map[string]int32) float64 {
	var a, b []int32
	for _, name := range slices.Sorted(maps.Keys(found)) {
		a, b = append(a, found[name]), append(b, truth[name])
	}
	return sample.NMI(a, b)
}

// TestCommunitiesAgainstRivals prints the table of docs/communities.md.
func TestCommunitiesAgainstRivals(t *testing.T) {
	const networks = 3
	python, baseline := testenv.Tool(t, "/usr/bin/python3"), testenv.Shared(t, "baselines", "spectral.py")
	table := "\n| density | biview | `--skip-moves` | SciPy pipeline | spectral biclustering |\n|---|---|---|---|---|"
	for _, density := range []string{"0.039", "0.15", "0.34", "0.6"} {
		var means [4]struct{ nmi, comodularity float64 }
		for seed := 1; seed <= networks; seed++ {
			edges, truth := simulateNetwork(t, "--density", density, "--seed", strconv.Itoa(seed))
			rivals := exec.Command(python, filepath.Join("testdata", "rivals.py"), baseline, edges, "8", "6", "50")
			rivals.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
			methods := append([]grouping{
				decodeOutput[grouping](t, communitiesCommand(t, edges, "--k", "8x6")),
				decodeOutput[grouping](t, communitiesCommand(t, edges, "--k", "8x6", "--skip-moves")),
			}, decodeOutput[[]grouping](t, rivals)...)
			for i, m := range methods {
				means[i].nmi += (nmiByName(m.X, truth.XPattern) + nmiByName(m.Y, truth.YPattern)) / 2 / networks
				means[i].comodularity += m.Comodularity / networks
				if m.Comodularity > methods[0].Comodularity+1e-9 {
					t.Errorf("density %s, seed %d: method %d reaches %.5f, and ours %.5f", density, seed, i, m.Comodularity, methods[0].Comodularity)
				}
			}
		}
		table += "\n| " + density + " |"
		for _, mean := range means {
			table += fmt.Sprintf(" %.2f / %.3f |", mean.nmi, mean.comodularity)
		}
	}
	t.Log("NMI / global co-modularity", table)
}

func TestCommunitiesOfClassic3AreItsClasses(t *testing.T) {
	text, err := os.ReadFile(testenv.Shared(t, "data", "classic3", "row-labels.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	classes := map[string]int32{}
	for pair := range slices.Chunk(strings.Fields(string(text)), 2) {
		classes[pair[0]] = int32(pair[1][0])
	}
	for _, weights := range []string{"--unweighted=false", "--unweighted"} {
		found := decodeOutput[struct{ Overview grouping }](t, communitiesCommand(t, testenv.Shared(t, "data", "classic3", "edges.tsv.gz"), weights)).Overview
		nmi := nmiByName(found.X, classes)
		if t.Logf("%s: NMI %.3f, co-modularity %.3f", weights, nmi, found.Comodularity); nmi < 0.9 {
			t.Fail()
		}
	}
}

// BenchmarkCommunitiesTurningK times the first answer after a change of k on
// yeast-brem, as a share of the time that the whole search and test then take.
func BenchmarkCommunitiesTurningK(b *testing.B) {
	s := param.Defaults()
	s.Input.X, s.Input.Y = testenv.Shared(b, "data", "yeast-brem", "x.csv"), testenv.Shared(b, "data", "yeast-brem", "y.csv.gz")
	in, err := study.NewLoader(study.Options{}).Load(b.Context(), s, nil)
	must(b, err)
	communities.Edit(&s, func(own *communities.Settings) { own.K = param.K{X: 8, Y: 8} })
	_, err = communities.Find(b.Context(), in, s, nil, nil)
	must(b, err)
	communities.Edit(&s, func(own *communities.Settings) { own.K.X++ })
	var first time.Duration
	for b.Loop() {
		start := time.Now()
		note := sync.OnceFunc(func() { first += time.Since(start) })
		_, err = communities.Find(b.Context(), in, s, func(*communities.Grouping) { note() }, nil)
		must(b, err)
	}
	b.ReportMetric(first.Seconds()*1000/float64(b.N), "first-ms")
	b.ReportMetric(first.Seconds()/b.Elapsed().Seconds(), "first/whole")
}
