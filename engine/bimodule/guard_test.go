package bimodule

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// skewedDataset is [randomDataset] with some features made log-normal and some sparse.
func skewedDataset(rng *rand.Rand, n, p, q int) *engine.Dataset {
	d := randomDataset(rng, n, p, q)
	for _, view := range []engine.View{d.X, d.Y} {
		for _, feature := range kernel.Split(view.Values, n) {
			kind := rng.IntN(3)
			for i, v := range feature {
				z := v * math.Sqrt(float64(n))
				feature[i] = []float64{z, math.Exp(z / 2), max(0, z-0.3)}[kind]
			}
			regressOut(feature, d.Removed)
		}
	}
	return d
}

func TestTheGuardedSearchAgreesWithTheNaiveOne(t *testing.T) {
	found, changed := 0, 0
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 13))
		d := skewedDataset(rng, 25+rng.IntN(40), 10+rng.IntN(70), 10+rng.IntN(70))
		options := Options{Alpha: []float64{0.05, 0.3}[seed%2], MinR: []float64{0, 0, 0.35}[seed%3], PValues: engine.PermutationPValues}
		want, wantCounts := newNaive(d, options).search()
		got := mustSearch(t, d, options)
		if got.Seeds != wantCounts || len(got.Bimodules) != len(want) {
			t.Fatalf("seed %d: %d bimodules from %+v; want %d from %+v", seed, len(got.Bimodules), got.Seeds, len(want), wantCounts)
		}
		for _, b := range got.Bimodules {
			if b.Seeds != want[nameOf(b)].Seeds {
				t.Errorf("seed %d: got %+v, want %+v", seed, b, want[nameOf(b)])
			}
		}
		found += len(want)
		if options.PValues = engine.NormalPValues; mustSearch(t, d, options).Seeds != got.Seeds {
			changed++
		}
	}
	if found < 10 || changed < 5 {
		t.Errorf("the cases have %d bimodules, and the guard matters in %d", found, changed)
	}
}

func TestGuardedResultsDependOnNeitherKernelThreadsShardsNorCache(t *testing.T) {
	d := skewedDataset(rand.New(rand.NewPCG(1, 13)), 70, 300, 120)
	options := Options{Alpha: 0.05, MinR: 0.3, PValues: engine.PermutationPValues}
	want := mustSearch(t, d, options)
	if len(want.Bimodules) < 3 {
		t.Fatalf("found only %+v", want)
	}
	defer parallel.SetWorkers(0)
	for i, name := range kernel.Names() {
		parallel.SetWorkers(1 + 2*i)
		restore := kernel.Use(name)
		sharded, parts := options, []*Result{}
		sharded.Shards = 2 + i
		for sharded.Shard = range sharded.Shards {
			parts = append(parts, mustSearch(t, d, sharded))
		}
		restore()
		if !reflect.DeepEqual(Merge(options, parts...), want) {
			t.Errorf("%d shards on the %s kernel differ from one run", sharded.Shards, name)
		}
	}
	searcher := NewSearcher(d, 0)
	for _, o := range []Options{{Alpha: 0.05}, options, {Alpha: 0.04}} {
		if got, err := searcher.Search(t.Context(), o, nil); err != nil || !reflect.DeepEqual(got, mustSearch(t, d, o)) {
			t.Errorf("%+v differs after a search with the other p-values (error: %v)", o, err)
		}
	}
}

func TestALonePairHasOnePValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 13))
	for name, shape := range map[string]func(float64) float64{"normal": func(z float64) float64 { return z }, "sparse": func(z float64) float64 { return max(0, z-0.5) }} {
		x := noise(rng, 120)
		y := floats.AddScaledTo(make([]float64, len(x)), x, 0.15, noise(rng, len(x)))
		for i := range x {
			x[i], y[i] = shape(x[i]), shape(y[i])
		}
		d := datasetOf([][]float64{x}, [][]float64{y}, nil)
		found := mustSearch(t, d, Options{Alpha: 0.05, PValues: engine.PermutationPValues}).Bimodules
		pairs, err := engine.SignificantPairs(t.Context(), d, engine.PairOptions{Alpha: 0.05, PValues: engine.PermutationPValues}, nil)
		if err != nil || len(found) != 1 || len(pairs.Significant) != 1 || math.Abs(found[0].Log10P-pairs.Significant[0].Log10P) > 1e-9 {
			t.Errorf("%s: the bimodules are %+v, and the pairs %+v (error: %v)", name, found, pairs, err)
		}
	}
}

func TestTheGuardStaysFiniteOnTinyAndDegenerateData(t *testing.T) {
	for n := 4; n <= 9; n++ {
		spike, flat := make([]float64, n), make([]float64, n)
		spike[0] = 1
		other := noise(rand.New(rand.NewPCG(3, uint64(n))), n)
		d := datasetOf([][]float64{spike, spike, other, flat}, [][]float64{spike, other, flat}, nil)
		options := engine.PairOptions{Alpha: 0.2, PValues: engine.PermutationPValues}
		pairs, err := engine.SignificantPairs(t.Context(), d, options, nil)
		if err != nil {
			t.Fatal(err)
		}
		// Two features present in one sample meet there once in n reorderings.
		for _, p := range pairs.Significant {
			if !(p.Log10P <= 0 && p.Log10P > -100) || p.X < 2 && p.Y == 0 && p.Log10P < -math.Log10(10*float64(n)) {
				t.Errorf("%d samples: %+v", n, p)
			}
		}
		for _, b := range mustSearch(t, d, Options{Alpha: 0.9, PValues: options.PValues}).Bimodules {
			if !(b.Log10P <= 0 && b.Log10P > -100) {
				t.Errorf("%d samples: %+v", n, b)
			}
		}
	}
}
