package bimodule_test

import (
	"fmt"
	"math/rand/v2"
	"path"
	"slices"
	"testing"
	"time"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/dev/testenv"
	"biview/sample"
)

var publicData = []reference{
	{X: "data/yeast-brem/x.csv", Y: "data/yeast-brem/y.csv.gz"},
	{X: "data/nutrimouse/x.csv", Y: "data/nutrimouse/y.csv"},
	{X: "data/breast-tcga/x.csv", Y: "data/breast-tcga/y.csv"},
	{X: "data/liver-toxicity/x.csv.gz", Y: "data/liver-toxicity/y.csv"},
	{X: "data/kim-adenomas/genera.tsv", Y: "data/kim-adenomas/mtb.tsv"},
	{X: "data/kostic-infants/genera.tsv", Y: "data/kostic-infants/mtb.tsv"},
	{X: "data/he-infants/genera.tsv", Y: "data/he-infants/mtb.tsv"},
	{X: "data/halla-prism/X_dataset.txt", Y: "data/halla-prism/Y_dataset.txt"},
	{X: "data/geuvadis-chr19/x.csv", Y: "data/geuvadis-chr19/y.csv.gz"},
	{X: "data/yeast-nitrogen/x.csv.gz", Y: "data/yeast-nitrogen/y.csv"},
	{X: "data/cru-iberia/x.csv.gz", Y: "data/cru-iberia/y.csv.gz"},
}

func (r reference) name() string { return path.Base(path.Dir(r.X)) }

const (
	guarded   = engine.PermutationPValues
	unguarded = engine.NormalPValues
	nullRuns  = 20
)

// findings are mean numbers of distinct bimodules and of pairs, at α = 0.05.
type findings struct{ bimodules, pairs float64 }

func find(t testing.TB, d *engine.Dataset, kind engine.PValues) ([]bimodule.Bimodule, []engine.Pair) {
	result, err := bimodule.Search(t.Context(), d, bimodule.Options{Alpha: 0.05, PValues: kind}, nil)
	check(t, err)
	pairs, err := engine.SignificantPairs(t.Context(), d, engine.PairOptions{Alpha: 0.05, PValues: kind}, nil)
	check(t, err)
	return result.Bimodules, pairs.Significant
}

func meanFindings(t testing.TB, runs int, kind engine.PValues, dataset func(run int) *engine.Dataset) (mean findings) {
	for run := range runs {
		bimodules, pairs := find(t, dataset(run), kind)
		mean.bimodules += float64(len(bimodules)) / float64(runs)
		mean.pairs += float64(len(pairs)) / float64(runs)
	}
	return mean
}

// shuffled serves data without covariates.
func shuffled(d *engine.Dataset) func(run int) *engine.Dataset {
	return func(run int) *engine.Dataset {
		s := *d
		s.Y.Values = slices.Clone(d.Y.Values)
		order := rand.New(rand.NewPCG(uint64(run), 5)).Perm(len(d.Samples))
		for f := range d.Y.Features {
			to, from := s.Y.Feature(f), d.Y.Feature(f)
			for i, source := range order {
				to[i] = from[source]
			}
		}
		return &s
	}
}

func (s scenario) independent(t testing.TB, size size, transform engine.Transform) func(int) *engine.Dataset {
	return func(run int) *engine.Dataset { return s.dataset(t, size, transform, run) }
}

func TestIndependentViewsGiveUnderOneFinding(t *testing.T) {
	runs, size := 4, size{samples: 80, features: 150}
	if testenv.IsLong() {
		runs, size.samples, size.features = nullRuns, 200, 500
	}
	for _, s := range scenarios {
		if got := meanFindings(t, runs, guarded, s.independent(t, size, engine.NoTransform)); got.bimodules >= 1 || got.pairs >= 1 {
			t.Errorf("%s: %+v", s.name, got)
		}
	}
	size.features = 100
	if got := meanFindings(t, 1, unguarded, scenario{x: anySparsity, y: anySparsity}.independent(t, size, engine.NoTransform)); got.bimodules < 20 {
		t.Errorf("normal theory finds only %+v, so the scenarios are too easy", got)
	}
}

func TestShuffledPublicDataGiveUnderOneFinding(t *testing.T) {
	for _, data := range publicData {
		if got := meanFindings(t, nullRuns, guarded, shuffled(data.dataset(t))); got.bimodules >= 1 || got.pairs >= 1 {
			t.Errorf("%s: %+v", data.name(), got)
		}
	}
}

func TestTheGuardKeepsYeastsBimodules(t *testing.T) {
	d := publicData[0].dataset(t)
	if found, _ := find(t, d, guarded); len(found) != 93 {
		t.Errorf("%d bimodules, want the 93 of normal theory", len(found))
	}
}

// power is the mean Jaccard similarity of each planted module with the bimodule most like it.
func (s scenario) power(t testing.TB, runs int, transform engine.Transform, kind engine.PValues) (mean float64) {
	size := size{samples: 200, features: 500, planted: 5 * moduleSize, r: 0.6}
	for run := range runs {
		d := s.dataset(t, size, transform, run)
		found, _ := find(t, d, kind)
		for first := 0; first < size.planted; first += moduleSize {
			target, best := sample.Target{X: module(d.X, first), Y: module(d.Y, first)}, 0.0
			for _, b := range found {
				best = max(best, target.Jaccard(b.X, b.Y))
			}
			mean += best * moduleSize / float64(size.planted*runs)
		}
	}
	return mean
}

func TestSparseModulesAreFoundAfterRankNormal(t *testing.T) {
	if got := (scenario{x: sparse(0.8), y: logNormal(1)}).power(t, 1, engine.RankNormal, guarded); got < 0.9 {
		t.Errorf("mean Jaccard %g", got)
	}
}

// BenchmarkCalibration gives the documented table of chance findings and power. Normal theory
// errs so widely that a few runs show it.
func BenchmarkCalibration(b *testing.B) {
	report := func(b *testing.B, kind engine.PValues, dataset func(int) *engine.Dataset) {
		chance := meanFindings(b, map[engine.PValues]int{guarded: nullRuns, unguarded: 4}[kind], kind, dataset)
		b.ReportMetric(chance.bimodules, "chance-bimodules")
		b.ReportMetric(chance.pairs, "chance-pairs")
	}
	for _, kind := range []engine.PValues{unguarded, guarded} {
		for _, s := range scenarios {
			b.Run(s.name+"/"+string(kind), func(b *testing.B) {
				report(b, kind, s.independent(b, size{samples: 200, features: 500}, engine.NoTransform))
				b.ReportMetric(s.power(b, 2, engine.NoTransform, kind), "jaccard")
				b.ReportMetric(s.power(b, 2, engine.RankNormal, kind), "jaccard-rank-normal")
			})
		}
		for _, data := range publicData {
			b.Run(data.name()+"/"+string(kind), func(b *testing.B) {
				d := data.dataset(b)
				report(b, kind, shuffled(d))
				bimodules, pairs := find(b, d, kind)
				b.ReportMetric(float64(len(bimodules)), "bimodules")
				b.ReportMetric(float64(len(pairs)), "pairs")
			})
		}
	}
}

// BenchmarkGuardCost gives the time of a search with its five shuffles, and of the pairs, over that with normal p-values.
func BenchmarkGuardCost(b *testing.B) {
	measure := func(b *testing.B, d *engine.Dataset) {
		var search, pairs [2]time.Duration
		for b.Loop() {
			for i, kind := range []engine.PValues{unguarded, guarded} {
				options, start := bimodule.Options{Alpha: 0.05, PValues: kind}, time.Now()
				_, err := bimodule.Search(b.Context(), d, options, nil)
				check(b, err)
				for run := range 5 {
					_, err = bimodule.Shuffle(b.Context(), d, options, run, nil)
					check(b, err)
				}
				search[i], start = search[i]+time.Since(start), time.Now()
				_, err = engine.SignificantPairs(b.Context(), d, engine.PairOptions{Alpha: 0.05, PValues: kind}, nil)
				check(b, err)
				pairs[i] += time.Since(start)
			}
		}
		b.ReportMetric(search[1].Seconds()/search[0].Seconds(), "search-ratio")
		b.ReportMetric(pairs[1].Seconds()/pairs[0].Seconds(), "pairs-ratio")
	}
	for _, samples := range []int{200, 1500} {
		b.Run(fmt.Sprint("simulated-", samples), func(b *testing.B) {
			_, d := simulate(b, sample.BimoduleOptions{Samples: samples, XFeatures: 10_000, YFeatures: 2_000, Targets: 50, Seed: 1})
			measure(b, d)
		})
	}
	for _, data := range publicData {
		b.Run(data.name(), func(b *testing.B) { measure(b, data.dataset(b)) })
	}
}
