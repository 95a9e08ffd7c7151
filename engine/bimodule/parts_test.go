package bimodule_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
	"biview/internal/dev/testenv"
	"biview/sample"
)

var usual = bimodule.Options{Alpha: 0.05}

func joined(t testing.TB, options sample.JoinedOptions) (*sample.Study, *engine.Dataset) {
	t.Helper()
	study, err := sample.Joined(t.Context(), options)
	check(t, err)
	d, _, err := engine.Prepare(t.Context(), study.X, study.Y, engine.PrepareOptions{ReuseTables: true}, nil)
	check(t, err)
	return study, d
}

// union joins targets that share no feature.
func union(targets []sample.Target) (b bimodule.Bimodule) {
	for _, target := range targets {
		b.X, b.Y = append(b.X, target.X...), append(b.Y, target.Y...)
	}
	return b
}

func mustDivide(t testing.TB, d *engine.Dataset, b bimodule.Bimodule) []bimodule.Part {
	t.Helper()
	parts, err := bimodule.Parts(t.Context(), d, b, usual)
	check(t, err)
	return parts
}

// shown returns what a reader sees of a result: the representatives and their parts.
func shown(t testing.TB, d *engine.Dataset, result *bimodule.Result, options bimodule.Options) []bimodule.Bimodule {
	t.Helper()
	modules := result.Representatives()
	for _, b := range result.Representatives() {
		parts, err := bimodule.Parts(t.Context(), d, b, options)
		check(t, err)
		for _, p := range parts {
			modules = append(modules, p.Bimodule)
		}
	}
	return modules
}

func bestJaccard(target sample.Target, modules []bimodule.Bimodule) (best float64) {
	for _, m := range modules {
		best = max(best, target.Jaccard(m.X, m.Y))
	}
	return best
}

func TestJoinedModulesComeApart(t *testing.T) {
	samples, modules, correlations := []int{120}, []int{4, 12}, []float64{0.5}
	if testenv.IsLong() {
		samples, correlations = []int{120, 300, 1000}, []float64{0, 0.25, 0.5}
	}
	for _, n := range samples {
		for _, k := range modules {
			for _, r := range correlations {
				study, d := joined(t, sample.JoinedOptions{Samples: n, XFeatures: 600, YFeatures: 400, Modules: k, Correlation: r, Seed: 1})
				result, err := bimodule.Search(t.Context(), d, usual, nil)
				check(t, err)
				found, mean := shown(t, d, result, usual), 0.0
				for _, target := range study.Targets {
					mean += bestJaccard(target, found) / float64(k)
				}
				if mean < 0.95 || (r == 0.5 && len(found) != k+1) {
					t.Errorf("%d modules at r = %g in %d samples: %d shown, with a mean Jaccard of %.3f", k, r, n, len(found), mean)
				}
			}
		}
	}
}

func TestASingleModuleIsLeftWhole(t *testing.T) {
	const runs = 60
	split := 0
	for seed := range uint64(runs) {
		size := []int{9, 60, 300}[seed%3]
		study, d := joined(t, sample.JoinedOptions{Samples: 40 + 3*int(seed), XFeatures: size, YFeatures: 60, Modules: 1, Seed: seed})
		if mustDivide(t, d, union(study.Targets)) != nil {
			split++
		}
	}
	if split >= runs/20 {
		t.Errorf("%d of %d single modules were split", split, runs)
	}
}

// The members of a skewed module are all extreme in the same few samples, which shuffles take for more signals.
func TestASkewedModuleIsNotShattered(t *testing.T) {
	for seed := range uint64(4) {
		study, d := joined(t, sample.JoinedOptions{Samples: 150, XFeatures: 150, YFeatures: 120, Modules: 1, Zeros: 0.8, Seed: seed})
		// Those that rise with the factor are never present with those that fall with it, so there may be two.
		if parts := mustDivide(t, d, union(study.Targets)); len(parts) > 2 {
			t.Errorf("seed %d: %d parts", seed, len(parts))
		}
	}
}

func TestPartsRefuseWhatCannotBeDivided(t *testing.T) {
	study, d := joined(t, sample.JoinedOptions{Samples: 20, XFeatures: 9, YFeatures: 9, Modules: 2})
	whole := union(study.Targets)
	_, beyond := bimodule.Parts(t.Context(), d, bimodule.Bimodule{X: whole.X, Y: []int32{0, 9}}, usual)
	_, noAlpha := bimodule.Parts(t.Context(), d, whole, bimodule.Options{})
	_, noData := bimodule.Parts(t.Context(), nil, whole, usual)
	d.X.Values[0] = math.NaN()
	_, gap := bimodule.Parts(t.Context(), d, whole, usual)
	if errs := []error{beyond, noAlpha, noData, gap}; slices.Contains(errs, nil) {
		t.Errorf("want four errors, got %v", errs)
	}
}

func TestPartsAreDescribedAsBimodulesAre(t *testing.T) {
	study, d := joined(t, sample.JoinedOptions{Samples: 150, XFeatures: 90, YFeatures: 60, Modules: 3, Correlation: 0.3, SizeRatio: 3})
	parts := mustDivide(t, d, union(study.Targets))
	if len(parts) != 3 {
		t.Fatalf("%d parts, want 3", len(parts))
	}
	for i, p := range parts {
		if target := study.Targets[2-i]; p.ID != i+1 || target.Jaccard(p.X, p.Y) != 1 {
			t.Errorf("part %d has id %d and is %v × %v; want the largest target first", i+1, p.ID, p.X, p.Y)
		}
		r := d.Correlations(p.X, p.Y)
		if rms := math.Sqrt(stat.MomentAbout(2, r, 0, nil)); math.Abs(p.Strength-rms) > 1e-12 {
			t.Errorf("part %d has strength %g, want %g", p.ID, p.Strength, rms)
		}
		if edges := bimodule.Edges(d, p.Bimodule); len(edges) != p.EssentialEdges || len(edges) < len(p.X)+len(p.Y)-1 {
			t.Errorf("part %d has %d essential edges and counts %d", p.ID, len(edges), p.EssentialEdges)
		}
	}
}

func TestStabilityFallsWhereThePartsAreInDoubt(t *testing.T) {
	mean := func(options sample.JoinedOptions) float64 {
		options.XFeatures, options.YFeatures, options.Modules = 180, 120, 4
		study, d := joined(t, options)
		var stabilities []float64
		for _, p := range mustDivide(t, d, union(study.Targets)) {
			stabilities = append(stabilities, p.Stability)
		}
		return stat.Mean(stabilities, nil)
	}
	plain := mean(sample.JoinedOptions{Samples: 300, Correlation: 0.3})
	faint := mean(sample.JoinedOptions{Samples: 100, Correlation: 0.5, Loadings: [2]float64{0.35, 0.55}})
	if !(plain > 0.98 && plain <= 1 && faint < 0.7) {
		t.Errorf("stability is %.2f for plain modules and %.2f for faint ones", plain, faint)
	}
}

func TestPartsDependOnNeitherKernelNorThreads(t *testing.T) {
	// Faint modules leave many members close to a cut. X has more members than twice the samples.
	study, d := joined(t, sample.JoinedOptions{Samples: 61, XFeatures: 240, YFeatures: 45, Modules: 3, Correlation: 0.3, Loadings: [2]float64{0.4, 0.9}})
	want := mustDivide(t, d, union(study.Targets))
	if want == nil {
		t.Fatal("no parts")
	}
	defer parallel.SetWorkers(0)
	for i, name := range kernel.Names() {
		parallel.SetWorkers(1 + 2*i)
		restore := kernel.Use(name)
		if got := mustDivide(t, d, union(study.Targets)); !reflect.DeepEqual(got, want) {
			t.Errorf("the %s kernel on %d threads gives other parts", name, 1+2*i)
		}
		restore()
	}
}

func TestCopiesOfOneFeatureHaveNoParts(t *testing.T) {
	study, d := joined(t, sample.JoinedOptions{Samples: 30, XFeatures: 150, YFeatures: 30, Modules: 2})
	for i := range d.X.Features {
		copy(d.X.Feature(i), d.X.Feature(0))
	}
	whole := union(study.Targets)
	for _, b := range []bimodule.Bimodule{whole, {X: whole.X[:3], Y: whole.Y}, {X: whole.X, Y: whole.Y[:1]}, {}} {
		if parts := mustDivide(t, d, b); parts != nil {
			t.Errorf("%d copies against %d features have %d parts", len(b.X), len(b.Y), len(parts))
		}
	}
}

func TestABridgeBelongsToNeitherPart(t *testing.T) {
	study, d := joined(t, sample.JoinedOptions{Samples: 400, XFeatures: 30, YFeatures: 30, Modules: 2, Loadings: [2]float64{0.8, 0.9}})
	const bridge = 29
	first, second := d.X.Feature(int(study.Targets[0].X[0])), d.X.Feature(int(study.Targets[1].X[0]))
	for s, noise := range d.Y.Feature(bridge) {
		d.Y.Feature(bridge)[s] = first[s] + second[s] + noise
	}
	floats.Scale(1/floats.Norm(d.Y.Feature(bridge), 2), d.Y.Feature(bridge))
	b := union(study.Targets)
	b.Y = append(b.Y, bridge)
	parts := mustDivide(t, d, b)
	if len(parts) != 2 || slices.ContainsFunc(parts, func(p bimodule.Part) bool { return len(p.X) != 10 || len(p.Y) != 10 }) {
		t.Errorf("want the two targets without the bridge, got %+v", parts)
	}
}

func TestPartsStopWhenCancelled(t *testing.T) {
	study, d := joined(t, sample.JoinedOptions{Samples: 100, XFeatures: 60, YFeatures: 60, Modules: 2})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := bimodule.Parts(ctx, d, union(study.Targets), usual); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
