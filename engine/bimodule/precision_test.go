package bimodule

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/adjusted/adjustedtest"
	"biview/engine/internal/kernel"
	"biview/engine/internal/stored"
)

// searchInBytes uses the plain Go kernels, which screen in bytes on any CPU.
func searchInBytes(t *testing.T, d *engine.Dataset, options Options) (*search, *Result) {
	t.Helper()
	defer kernel.Use("go")()
	run, err := NewSearcher(d, 0).newSearch(t.Context(), options)
	if err != nil || !run.coarse {
		t.Fatalf("the search does not start in bytes (error: %v)", err)
	}
	result, err := run.complete(t.Context())
	if err != nil || len(result.Bimodules) == 0 {
		t.Fatalf("the search found nothing (error: %v)", err)
	}
	return run, result
}

// checkAgainstNaive searches held, which has the features of d.
func checkAgainstNaive(t *testing.T, d, held *engine.Dataset, options Options) {
	t.Helper()
	_, got := searchInBytes(t, held, options)
	want, counts := newNaive(d, options).search()
	if got.Seeds != counts || len(got.Bimodules) != len(want) {
		t.Fatalf("%d bimodules from %+v; want %d from %+v", len(got.Bimodules), got.Seeds, len(want), counts)
	}
	for _, b := range got.Bimodules {
		if b.Seeds != want[nameOf(b)].Seeds {
			t.Errorf("got %+v, want %+v", b, want[nameOf(b)])
		}
	}
}

// loaded returns features of which the first so many follow one of the factors, more strongly one after another.
func loaded(rng *rand.Rand, count, following int, factors ...[]float64) (features [][]float64) {
	for i := range count {
		features = append(features, noise(rng, len(factors[0])))
		if i < following {
			floats.AddScaled(features[i], 0.2+float64(i)/float64(following), factors[i%len(factors)])
		}
	}
	return features
}

func TestGenotypesUnderCovariatesAgreeWithTheNaiveSearch(t *testing.T) {
	const n = 90
	for name, compact := range map[string][2]bool{"X": {true, false}, "Y": {false, true}, "both": {true, true}} {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(5, 0))
			ancestry, first, second := noise(rng, n), noise(rng, n), noise(rng, n)
			raw := [2][][]float64{loaded(rng, 130, 60, ancestry, first, second), loaded(rng, 70, 30, ancestry, first, second)}
			for _, feature := range slices.Concat(raw[:]...) {
				for i, v := range feature {
					feature[i] = float64(min(2, max(0, int(v+1))))
				}
			}
			d := datasetOf(raw[sideX], raw[sideY], [][]float64{ancestry})
			held := *d
			for v, view := range []*engine.View{&held.X, &held.Y} {
				if compact[v] {
					*view = stored.View(view.Features, adjustedtest.Coded(raw[v], d.Removed))
				}
			}
			checkAgainstNaive(t, d, &held, Options{Alpha: 0.05})
		})
	}
}

// A giant has more hits than the partner lists keep, and so many doubts that the screen changes.
func TestTheScreenChangesOnlyWhereDoubtsAreMany(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 0))
	factor := noise(rng, 70)
	for _, c := range []struct {
		following int
		changes   bool
	}{{20, false}, {420, true}} {
		d := datasetOf(loaded(rng, 450, c.following, factor), loaded(rng, 420, c.following, factor), nil)
		run, got := searchInBytes(t, d, Options{Alpha: 0.1})
		// Shards keep no partner lists.
		precise, shards := NewSearcher(d, 0), make([]*Result, 2)
		precise.needsPrecision.Store(true)
		for i := range shards {
			shards[i], _ = precise.Search(t.Context(), Options{Alpha: 0.1, Shard: i, Shards: len(shards)}, nil)
		}
		if want := Merge(Options{Alpha: 0.1}, shards...); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
		lists := run.filter.partners
		if overflowed := slices.Max(lists.counts) > lists.mostHits; run.coarse == c.changes || overflowed != c.changes {
			t.Errorf("%d features follow the factor: coarse is %v at the end, and overflowed %v", c.following, run.coarse, overflowed)
		}
	}
}

func TestASearchersShufflesAreTheFunctions(t *testing.T) {
	d := randomDataset(rand.New(rand.NewPCG(7, 0)), 20, 150, 90)
	searcher, options := NewSearcher(d, 0), Options{Alpha: 0.6, PValues: engine.PermutationPValues}
	for run := range 3 {
		want, _ := Shuffle(t.Context(), d, options, run, nil)
		if got, err := searcher.Shuffle(t.Context(), options, run, nil); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("run %d: got %+v, %v; want %+v", run, got, err, want)
		}
	}
	if got, err := searcher.SearchOnce(t.Context(), options, nil); err != nil || !reflect.DeepEqual(got, mustSearch(t, d, options)) {
		t.Errorf("after the shuffles the search differs (error: %v)", err)
	}
}
