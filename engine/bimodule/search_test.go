package bimodule

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

func TestEveryKernelAgreesWithTheNaiveSearch(t *testing.T) {
	var total SeedCounts
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		d := randomDataset(rng, 12+rng.IntN(60), 1+rng.IntN(140), 1+rng.IntN(140))
		options := Options{Alpha: []float64{0.01, 0.05, 0.3}[rng.IntN(3)], MinR: []float64{0, 0, 0.35}[rng.IntN(3)], SkipFound: seed%5 == 0}
		reference := newNaive(d, options)
		want, wantCounts := reference.search()
		total.add(wantCounts)
		strongest := 0.0
		for _, r := range slices.Concat(reference.r...) {
			strongest = max(strongest, math.Abs(r))
		}
		for _, name := range kernel.Names() {
			restore := kernel.Use(name)
			got := mustSearch(t, d, options)
			restore()
			if got.Seeds != wantCounts || len(got.Bimodules) != len(want) {
				t.Fatalf("seed %d, %s: %d bimodules from %+v; want %d from %+v", seed, name, len(got.Bimodules), got.Seeds, len(want), wantCounts)
			}
			for _, b := range got.Bimodules {
				if w := want[nameOf(b)]; b.Seeds != w.Seeds || math.Abs(b.Log10P-w.Log10P) > 1e-6 {
					t.Errorf("seed %d, %s: got %+v, want %+v", seed, name, b, w)
				}
			}
			if !options.SkipFound && math.Abs(got.StrongestR-strongest) > 1e-12 {
				t.Errorf("seed %d, %s: strongest r is %g, want %g", seed, name, got.StrongestR, strongest)
			}
		}
	}
	if min(total.Found, total.Empty, total.Filtered, total.Skipped) == 0 {
		t.Errorf("the cases miss one of the outcomes: %+v", total)
	}
}

func TestResultsDoNotDependOnCacheOrThreads(t *testing.T) {
	d := randomDataset(rand.New(rand.NewPCG(3, 0)), 60, 1300, 200)
	roomy, snug, cramped := NewSearcher(d, 0), NewSearcher(d, 1<<20), NewSearcher(d, 16000)
	defer parallel.SetWorkers(0)
	for i, options := range []Options{{Alpha: 0.02}, {Alpha: 0.04, MinR: 0.3}, {Alpha: 0.1}, {Alpha: 0.01, CBCE: true}, {Alpha: 0.02}} {
		parallel.SetWorkers(1)
		want := mustSearch(t, d, options)
		parallel.SetWorkers(2 + i)
		for _, searcher := range []*Searcher{roomy, snug, cramped} {
			if got, err := searcher.Search(t.Context(), options, nil); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%+v with a cache of %d bytes differs from a fresh search (error: %v)", options, searcher.cache.budget, err)
			}
		}
	}
	var kept int64
	for _, generation := range []map[digest]*step{cramped.cache.young, cramped.cache.old} {
		for _, s := range generation {
			kept += s.bytes()
		}
	}
	if kept == 0 || kept > 4000 {
		t.Errorf("a cache of 4000 bytes holds %d", kept)
	}
}

func TestShardsMergeIntoTheSingleRun(t *testing.T) {
	d := randomDataset(rand.New(rand.NewPCG(4, 0)), 50, 150, 90)
	for skipped, options := range map[int]Options{
		0:   {Alpha: 0.05, MinR: 0.45},
		120: {Alpha: 0.05, MinR: 0.45, SeedFractionX: 0.2, Seed: 9},
		45:  {Alpha: 0.05, MinR: 0.45, SeedFractionY: 0.5, Seed: 9},
	} {
		want := mustSearch(t, d, options)
		if len(want.Bimodules) < 2 || want.Seeds.Skipped != skipped {
			t.Fatalf("%d bimodules, and %d seeds skipped where %d should be", len(want.Bimodules), want.Seeds.Skipped, skipped)
		}
		for _, options.Shards = range []int{2, 7, 100} {
			var parts []*Result
			for options.Shard = range options.Shards {
				parts = append(parts, mustSearch(t, d, options))
			}
			if got := Merge(options, parts...); !reflect.DeepEqual(got, want) {
				t.Errorf("%d shards give %+v, want %+v", options.Shards, got, want)
			}
		}
	}
}

// Weak, scattered first steps are those that a shard's seed filter could overlook.
func TestEverySeedFallsToOneShardOnRandomShapes(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 4))
		d := randomDataset(rng, 12+rng.IntN(40), 1+rng.IntN(150), 1+rng.IntN(150))
		options := Options{Alpha: 0.02 + 0.7*rng.Float64(), MinR: 0.3 * float64(rng.IntN(3))}
		want, searcher := mustSearch(t, d, options), NewSearcher(d, 0)
		var parts []*Result
		options.Shards = 2 + rng.IntN(8)
		for options.Shard = range options.Shards {
			part, err := searcher.Search(t.Context(), options, nil)
			if err != nil {
				t.Fatal(err)
			}
			parts = append(parts, part)
		}
		if got := Merge(options, parts...); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d, %+v: the shards count %+v, want %+v", seed, options, got.Seeds, want.Seeds)
		}
	}
}

func TestPartialResultsGrowIntoTheWhole(t *testing.T) {
	d := randomDataset(rand.New(rand.NewPCG(5, 0)), 60, 300, 200)
	options := Options{Alpha: 0.05}
	s, err := NewSearcher(d, 0).newSearch(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	var partials []*Result
	var fractions []float64
	s.started = time.Now().Add(-time.Hour)
	s.lastPreview = s.started
	s.partial, s.progress = func(r *Result) { partials = append(partials, r) }, func(done float64) { fractions = append(fractions, done) }
	got, err := s.complete(t.Context())
	if err != nil || !reflect.DeepEqual(got, mustSearch(t, d, options)) {
		t.Fatalf("streaming changed the result (error: %v)", err)
	}
	if len(partials) == 0 || partials[0].Seeds.Found == 0 || partials[0].Seeds.Found >= got.Seeds.Found {
		t.Errorf("partial results: %v", partials)
	}
	if !slices.IsSorted(fractions) || fractions[len(fractions)-1] != 1 {
		t.Errorf("progress: %v", fractions)
	}
}

func TestCancellingLeavesTheSearcherSound(t *testing.T) {
	d := randomDataset(rand.New(rand.NewPCG(6, 0)), 60, 300, 200)
	searcher, options := NewSearcher(d, 0), Options{Alpha: 0.05}
	// Each try gets a little further, and is cancelled at another point.
	for polls := int64(1); ; polls += 1 + polls/8 {
		ctx := &impatientContext{Context: t.Context()}
		ctx.polls.Store(polls)
		got, err := searcher.Search(ctx, options, nil)
		if errors.Is(err, context.Canceled) {
			continue
		}
		if polls == 1 || err != nil || !reflect.DeepEqual(got, mustSearch(t, d, options)) {
			t.Errorf("after %d polls the search differs from a fresh one (error: %v)", polls, err)
		}
		return
	}
}

// impatientContext is cancelled once it has been polled so many times.
type impatientContext struct {
	context.Context
	polls atomic.Int64
}

func (c *impatientContext) Err() error {
	if c.polls.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestBadOptionsAreRefused(t *testing.T) {
	d := randomDataset(rand.New(rand.NewPCG(7, 0)), 20, 5, 5)
	for _, options := range []Options{
		{}, {Alpha: 1}, {Alpha: math.NaN()}, {Alpha: 0.1, MinR: 2}, {Alpha: 0.1, SeedFractionY: -1},
		{Alpha: 0.1, PValues: "exact"}, {Alpha: 0.1, Shard: 2, Shards: 2}, {Alpha: 0.1, Shards: 2, SkipFound: true},
	} {
		if _, err := Search(t.Context(), d, options, nil); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

func TestDetectableRIsWhereALonePairAppears(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 0))
	d := datasetOf([][]float64{noise(rng, 80), noise(rng, 80)}, [][]float64{noise(rng, 80), noise(rng, 80), noise(rng, 80)}, nil)
	options := Options{Alpha: 1e-4}
	detectable := mustSearch(t, d, options).DetectableR
	x, y := d.X.Feature(0), d.Y.Feature(0)
	for want, r := range []float64{detectable - 1e-7, detectable + 1e-7} {
		regressOut(y, [][]float64{x})
		for i := range y {
			y[i] = r*x[i] + math.Sqrt(1-r*r)*y[i]
		}
		if got := len(mustSearch(t, d, options).Bimodules); got != want {
			t.Errorf("r = %.8f gives %d bimodules, want %d", r, got, want)
		}
	}
}

func TestPerfectCorrelationsAndTinyViewsStayFinite(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 0))
	for _, n := range []int{4, 5, 3000} {
		f := noise(rng, n)
		result := mustSearch(t, datasetOf([][]float64{f, f}, [][]float64{f}, nil), Options{Alpha: 0.5, CBCE: n == 5})
		if math.Abs(result.StrongestR-1) > 1e-12 || math.IsNaN(result.DetectableR) {
			t.Errorf("n = %d: %+v", n, result)
		}
		if n == 3000 && !(len(result.Bimodules) == 1 && result.Bimodules[0].Log10P < -400 && !math.IsInf(result.Bimodules[0].Log10P, 0)) {
			t.Errorf("n = %d: %+v", n, result.Bimodules)
		}
	}
}
