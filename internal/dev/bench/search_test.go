package bench

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/base/packed"
	"biview/internal/dev/testenv"
	"biview/sample"
)

// shape is a simulated study, searched at α = 0.01.
type shape struct {
	name             string
	n, p, q, targets int
	// giant adds one factor to a tenth of each view, in place of targets.
	giant bool
	// genotypes cuts each feature of X into 0, 1 and 2.
	genotypes bool
}

var (
	smallShape = shape{name: "small", n: 200, p: 10_000, q: 2_000, targets: 50}
	paperShape = shape{name: "paper", n: 200, p: 100_000, q: 20_000, targets: 500}
	strict     = bimodule.Options{Alpha: 0.01, PValues: engine.PermutationPValues}
)

func (s shape) dataset(b *testing.B) *engine.Dataset {
	testenv.Long(b)
	previous := debug.SetGCPercent(10) // as the command does for large data
	b.Cleanup(func() { debug.SetGCPercent(previous) })
	study, err := sample.Bimodules(b.Context(), sample.BimoduleOptions{Samples: s.n, XFeatures: s.p, YFeatures: s.q, Targets: s.targets, Seed: 1}, nil)
	must(b, err)
	if s.giant {
		rng := rand.New(rand.NewPCG(1, 1))
		for i := range s.n {
			factor := rng.NormFloat64()
			for _, table := range []*engine.Table{study.X, study.Y} {
				for feature := range len(table.Rows) / 10 {
					table.Values[feature*s.n+i] += factor
				}
			}
		}
	}
	if s.genotypes {
		callGenotypes(study.X.Values, s.n)
		// As the readers hold them for the command.
		held := packed.Hold(packed.Pack(packed.Dense{Width: s.n, Values: study.X.Values}))
		study.X.Values, study.X.Compact = nil, (*engine.CompactTable)(held)
	}
	d, _, err := engine.Prepare(b.Context(), study.X, study.Y, engine.PrepareOptions{ReuseTables: true}, nil)
	must(b, err)
	return d
}

// callGenotypes turns standard normal features into genotypes in Hardy–Weinberg proportions, at allele frequencies from 5 to 50%.
func callGenotypes(values []float64, n int) {
	rng := rand.New(rand.NewPCG(1, 2))
	for feature := range slices.Chunk(values, n) {
		f := 0.05 + 0.45*rng.Float64()
		one, two := distuv.UnitNormal.Quantile((1-f)*(1-f)), distuv.UnitNormal.Quantile(1-f*f)
		for i, v := range feature {
			switch {
			case v > two:
				feature[i] = 2
			case v > one:
				feature[i] = 1
			default:
				feature[i] = 0
			}
		}
	}
}

// reportPasses times some work in turn with OpenBLAS.
func (s shape) reportPasses(b *testing.B, work func()) {
	medians := alternate(b, timed("biview", work), contender{"pass", func() float64 { return testenv.Pass(b, s.n, s.p, s.q) }})
	b.ReportMetric(medians[0]/medians[1], "passes")
}

// BenchmarkSearch runs from every seed. The memory includes the data.
func BenchmarkSearch(b *testing.B) {
	for _, s := range []shape{
		smallShape,
		{name: "tenth", n: 200, p: 31_623, q: 6_325, targets: 158},
		paperShape,
		{name: "lopsided", n: 200, p: 1_000_000, q: 200, targets: 50},
		{name: "lopsided-tenth", n: 200, p: 100_000, q: 200, targets: 50},
		{name: "samples", n: 5000, p: 10_000, q: 2_000, targets: 50},
		{name: "samples-tenth", n: 500, p: 10_000, q: 2_000, targets: 50},
		{name: "giant", n: 200, p: 31_623, q: 6_325, giant: true},
		{name: "giant-tenth", n: 200, p: 10_000, q: 2_000, giant: true},
		{name: "giant-samples", n: 5000, p: 10_000, q: 2_000, giant: true},
		{name: "giant-samples-tenth", n: 500, p: 10_000, q: 2_000, giant: true},
		{name: "gtex", n: 574, p: 556_304, q: 26_054, targets: 500, genotypes: true},
		{name: "gtex-sixteenth", n: 574, p: 139_076, q: 6_513, targets: 125, genotypes: true},
	} {
		b.Run(s.name, func(b *testing.B) {
			d := s.dataset(b)
			peak := testenv.WatchMemory(b)
			var result *bimodule.Result
			s.reportPasses(b, func() {
				var err error
				result, err = bimodule.Search(b.Context(), d, strict, nil)
				must(b, err)
			})
			b.ReportMetric(peak(), "MB")
			pairs := 0
			for _, found := range result.Bimodules {
				pairs += len(found.X) * len(found.Y)
			}
			b.ReportMetric(float64(len(result.Bimodules)), "bimodules")
			b.ReportMetric(float64(pairs), "pairs-in-them")
		})
	}
}

// BenchmarkChecks times one shuffle, and one half-permutation at the paper's five values of α.
func BenchmarkChecks(b *testing.B) {
	d := paperShape.dataset(b)
	b.Run("shuffle", func(b *testing.B) {
		searcher := bimodule.NewSearcher(d, 0)
		paperShape.reportPasses(b, func() {
			_, err := searcher.Shuffle(b.Context(), strict, 0, nil)
			must(b, err)
		})
	})
	b.Run("tune", func(b *testing.B) {
		paperShape.reportPasses(b, func() {
			_, err := bimodule.EdgeErrors(b.Context(), d, strict, []float64{0.01, 0.02, 0.03, 0.04, 0.05}, 0, nil)
			must(b, err)
		})
	})
}

// BenchmarkShards gives the time of the mean and the slowest shard as shares of the single run's.
func BenchmarkShards(b *testing.B) {
	d := paperShape.dataset(b)
	search := func(shard, shards int) float64 {
		options, start := strict, time.Now()
		options.Shard, options.Shards = shard, shards
		_, err := bimodule.Search(b.Context(), d, options, nil)
		must(b, err)
		return time.Since(start).Seconds()
	}
	whole := search(0, 1)
	for _, shards := range []int{4, 16} {
		b.Run(fmt.Sprint(shards), func(b *testing.B) {
			slowest := 0.0
			for b.Loop() {
				for shard := range shards {
					slowest = max(slowest, search(shard, shards))
				}
			}
			b.ReportMetric(seconds(b)/float64(shards)/whole, "mean-share")
			b.ReportMetric(slowest/whole, "slowest-share")
		})
	}
}

// BenchmarkCancel gives the longest that a search went on after it was cancelled.
func BenchmarkCancel(b *testing.B) {
	d := paperShape.dataset(b)
	var longest time.Duration
	for b.Loop() {
		for wait := 100 * time.Millisecond; wait < 6*time.Second; wait += wait / 2 {
			ctx, cancel := context.WithTimeout(b.Context(), wait)
			start := time.Now()
			if _, err := bimodule.Search(ctx, d, strict, nil); errors.Is(err, context.DeadlineExceeded) {
				longest = max(longest, time.Since(start)-wait)
			}
			cancel()
		}
	}
	b.ReportMetric(longest.Seconds()*1000, "ms-late")
}
