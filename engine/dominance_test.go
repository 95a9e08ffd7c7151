package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"biview/engine"
	"biview/internal/dev/testenv"
	"biview/loaders"
)

func readCase(t testing.TB, name string) (x, y *engine.Table) {
	var tables [2]*engine.Table
	for i, file := range []string{"x.tsv", "y.tsv"} {
		var err error
		if tables[i], err = loaders.ReadTable(t.Context(), filepath.Join("testdata", name, file), loaders.Options{}); err != nil {
			t.Fatal(err)
		}
	}
	return tables[0], tables[1]
}

func TestRemediesLeaveTheOneTruePair(t *testing.T) {
	both := func(transform engine.Transform, adjust bool) engine.PrepareOptions {
		return engine.PrepareOptions{TransformX: transform, TransformY: transform, AdjustDepth: adjust}
	}
	for _, c := range []struct {
		name, remedy string
		cures        []engine.PrepareOptions
	}{
		{"blank-sample", "--drop-samples Blank", []engine.PrepareOptions{{DropSamples: []string{"Blank"}}}},
		{"library-size", "--transform median-ratio --adjust-depth", []engine.PrepareOptions{
			both(engine.MedianRatio, true), both(engine.TMM, true), both(engine.TMM, false), both(engine.MedianRatio, false), both(engine.NoTransform, true), both(engine.RankNormal, true),
		}},
	} {
		x, y := readCase(t, c.name)
		if _, report := prepare(t, x, y, engine.PrepareOptions{}); remedies(report) != c.remedy || !strings.Contains(report.Warnings[0], c.remedy) {
			t.Errorf("%s: got %q", c.name, report.Warnings)
		}
		for _, cure := range c.cures {
			d, report := prepare(t, x, y, cure)
			if pairs := significantPairs(t, d); len(pairs) != 1 || pairs[0].X+pairs[0].Y != 0 || report.Warnings != nil {
				t.Errorf("%s with %+v: got %v and %q", c.name, cure, pairs, report.Warnings)
			}
		}
	}
}

func TestWildSamplesAreNamedTogether(t *testing.T) {
	for want, shifts := range map[string][2][]float64{
		"--drop-samples s0":       {{-15}, {-15}},
		"--drop-samples s0,s1,s2": {{-8, -8, -7}, {-9, -8, -8}},
		"--drop-samples s0,s1":    {{30, -25}, {40, -30}},
		"--drop-samples s1":       {{}, {0, 60}},
		"":                        {{2}, {2}},
	} {
		x, y := newStudy(1, 100, always(1)).views(50, 30, true)
		for v, table := range []*engine.Table{x, y} {
			for i := range table.Values {
				if s := i % 100; s < len(shifts[v]) {
					table.Values[i] += shifts[v][s]
				}
			}
		}
		if _, report := prepare(t, x, y, engine.PrepareOptions{}); remedies(report) != want {
			t.Errorf("got %q, want %q", report.Warnings, want)
		}
	}
}

// countModel has a typical count, and on a log scale the spreads of the features' levels, of the depth and of a table's own values.
type countModel struct{ typical, levelSD, depthSD, ownSD float64 }

// draw turns a table's normal values into Poisson counts.
func (m countModel) draw(table *engine.Table, depth []float64, levels *rand.Rand, source rand.Source) {
	for values := range slices.Chunk(table.Values, len(depth)) {
		level := m.typical * math.Exp(m.levelSD*levels.NormFloat64())
		for i, z := range values {
			values[i] = distuv.Poisson{Lambda: level * math.Exp(m.depthSD*depth[i]+m.ownSD*z), Src: source}.Rand()
		}
	}
}

// counts are negative binomial, at depths that vary about tenfold and that two views share if asked.
func counts(seed int, typical float64, shareDepth bool) (x, y *engine.Table) {
	const n = 120
	s := newStudy(seed, n, always(1))
	x, y = s.views(200, 120, false)
	source, depth := rand.NewPCG(uint64(seed), 1), s.noise()
	for _, table := range []*engine.Table{x, y} {
		countModel{typical: typical, levelSD: 1.5, depthSD: 0.9, ownSD: 0.4}.draw(table, depth, s.random, source)
		if !shareDepth {
			depth = s.noise()
		}
	}
	return x, y
}

// depthOutcome is the mean number of pairs and bimodules in independent counts that share their depth, and the share of runs that warn.
func depthOutcome(t testing.TB, runs int, typical float64, o engine.PrepareOptions) (pairs, bimodules, warned float64) {
	for seed := range runs {
		x, y := counts(seed, typical, true)
		d, report := prepare(t, x, y, o)
		pairs, bimodules = pairs+float64(len(significantPairs(t, d))), bimodules+float64(len(search(t, d)))
		if strings.Contains(remedies(report), "--adjust-depth") {
			warned++
		}
	}
	return pairs / float64(runs), bimodules / float64(runs), warned / float64(runs)
}

func TestDepthIsRemovedFromDeepAndSparseCounts(t *testing.T) {
	runs := 2
	if testenv.IsLong() {
		runs = 8
	}
	scaled := engine.PrepareOptions{TransformX: engine.TMM, TransformY: engine.TMM}
	if _, _, warned := depthOutcome(t, 1, 1, scaled); warned < 1 {
		t.Error("no warning of the depth that scaling leaves in sparse counts")
	}
	for typical, scaling := range map[float64]engine.Transform{1: engine.TMM, 100: engine.MedianRatio} {
		scaled := engine.PrepareOptions{TransformX: scaling, TransformY: scaling, AdjustDepth: true}
		for _, shared := range []bool{true, false} {
			x, y := counts(0, typical, shared)
			if _, report := prepare(t, x, y, engine.PrepareOptions{}); remedies(report) != "--transform "+string(scaling)+" --adjust-depth" {
				t.Errorf("counts about %g: got %q", typical, report.Warnings)
			}
		}
		if pairs, bimodules, warned := depthOutcome(t, runs, typical, scaled); pairs >= 1 || bimodules >= 1 || warned > 0 {
			t.Errorf("counts about %g: %g pairs and %g bimodules are left", typical, pairs, bimodules)
		}
	}
}

// BenchmarkDepth reports the table of docs/cleaning.md.
func BenchmarkDepth(b *testing.B) {
	for _, typical := range []float64{1, 100} {
		for _, c := range []struct {
			transform engine.Transform
			adjust    bool
		}{{engine.NoTransform, false}, {engine.TMM, false}, {engine.TMM, true}, {engine.MedianRatio, true}, {engine.RankNormal, true}} {
			b.Run(fmt.Sprint(typical, c), func(b *testing.B) {
				pairs, bimodules, warned := depthOutcome(b, 10, typical, engine.PrepareOptions{TransformX: c.transform, TransformY: c.transform, AdjustDepth: c.adjust})
				b.ReportMetric(pairs, "pairs")
				b.ReportMetric(bimodules, "bimodules")
				b.ReportMetric(warned, "warned")
			})
		}
	}
}

// strayPairs is the mean number of false pairs in deep counts, of which a tenth rise together in both views.
func strayPairs(t testing.TB, runs int, scaling engine.Transform) (pairs float64) {
	const n, xFeatures, yFeatures = 200, 400, 120
	for seed := range runs {
		s := newStudy(seed, n, always(1))
		x, y := s.views(xFeatures, yFeatures, false)
		source, depth, signal := rand.NewPCG(uint64(seed), 1), s.noise(), s.noise()
		for _, table := range []*engine.Table{x, y} {
			for first := 0; first < len(table.Values); first += n {
				level, loading := 4+s.random.NormFloat64(), 0.0
				if first < len(table.Values)/10 {
					loading = 0.9
				}
				for i, z := range s.noise() {
					table.Values[first+i] = distuv.Poisson{Lambda: math.Exp(level + 0.5*depth[i] + loading*signal[i] + 0.5*z), Src: source}.Rand()
				}
			}
		}
		d, _ := prepare(t, x, y, engine.PrepareOptions{TransformX: scaling, TransformY: scaling, AdjustDepth: true})
		pairs += float64(len(slices.DeleteFunc(significantPairs(t, d), func(p engine.Pair) bool { return p.X < xFeatures/10 && p.Y < yFeatures/10 })))
	}
	return pairs / float64(runs)
}

func TestTheAdvisedScalingResistsAStrongModule(t *testing.T) {
	if byMedian, byTMM := strayPairs(t, 2, engine.MedianRatio), strayPairs(t, 2, engine.TMM); byMedian >= byTMM {
		t.Errorf("%g false pairs by the median of ratios, and %g by TMM", byMedian, byTMM)
	}
}

// BenchmarkDepthBesideAModule reports figures of docs/cleaning.md.
func BenchmarkDepthBesideAModule(b *testing.B) {
	for _, scaling := range []engine.Transform{engine.TMM, engine.MedianRatio} {
		b.ReportMetric(strayPairs(b, 10, scaling), string(scaling))
	}
}
