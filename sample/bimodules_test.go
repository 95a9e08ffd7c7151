package sample

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/internal/base/parallel"
)

func simulateStudy(t testing.TB, options BimoduleOptions) *Study {
	t.Helper()
	study, err := Bimodules(context.Background(), options, nil)
	if err != nil {
		t.Fatal(err)
	}
	return study
}

func observedR(s *Study, x, y int32) float64 {
	return stat.Correlation(featureRow(s.X, x), featureRow(s.Y, y), nil)
}

func observedStrength(s *Study, xs, ys []int32) float64 {
	sum := 0.0
	for _, x := range xs {
		for _, y := range ys {
			sum += math.Pow(observedR(s, x, y), 2)
		}
	}
	return math.Sqrt(sum / pairCount(xs, ys))
}

func TestTruthIsWhatALargeSampleShows(t *testing.T) {
	s := simulateStudy(t, BimoduleOptions{Samples: 10_000, XFeatures: 160, YFeatures: 80, Targets: 12, Seed: 3})
	for k, target := range s.Targets {
		if got := observedStrength(s, target.X, target.Y); math.Abs(got-target.Strength) > 0.025 {
			t.Errorf("target %d has strength %.3f, but its truth says %.3f", k, got, target.Strength)
		}
		if got := observedStrength(s, target.X, s.Targets[(k+1)%len(s.Targets)].Y); got > 0.03 {
			t.Errorf("target %d correlates by %.3f with the next", k, got)
		}
	}
	if len(s.Bridges) == 0 {
		t.Fatal("no bridges")
	}
	for _, e := range s.Bridges {
		if got := observedR(s, e.X, e.Y); math.Abs(got-e.Weight) > 0.035 || e.Y < 40 {
			t.Errorf("bridge %+v has r = %.3f", e, got)
		}
	}
	if got := observedStrength(s, indexRange(80, 90), indexRange(0, 80)); got > 0.015 {
		t.Errorf("noise correlates by %.3f", got)
	}
}

func TestTargetsPartitionTheFirstHalves(t *testing.T) {
	s := simulateStudy(t, BimoduleOptions{Samples: 2, XFeatures: 3001, YFeatures: 2000, Targets: 500})
	var x, y []int32
	for _, target := range s.Targets {
		if len(target.X) == 0 || len(target.Y) == 0 {
			t.Fatal("empty target")
		}
		x, y = append(x, target.X...), append(y, target.Y...)
	}
	if !slices.Equal(x, indexRange(0, 1501)) || !slices.Equal(y, indexRange(0, 1000)) {
		t.Error("the targets do not cover the first halves once each")
	}
	// 0.75·499 = 374 are expected, with a standard deviation of 19.
	if bridges := len(s.Bridges) / 2; bridges < 310 || bridges > 440 {
		t.Errorf("%d bridges", bridges)
	}
}

func TestStudyDependsOnSeedAlone(t *testing.T) {
	defer parallel.SetWorkers(0)
	options := BimoduleOptions{Samples: 10, XFeatures: 2000, YFeatures: 1200, Targets: 20, Seed: 1}
	parallel.SetWorkers(1)
	serial := simulateStudy(t, options)
	parallel.SetWorkers(5)
	if !reflect.DeepEqual(serial, simulateStudy(t, options)) {
		t.Error("the thread count changed the study")
	}
	options.Seed++
	if slices.Equal(serial.Y.Values, simulateStudy(t, options).Y.Values) {
		t.Error("the seed changed nothing")
	}
}

func TestStudySizes(t *testing.T) {
	for options, valid := range map[BimoduleOptions]bool{
		{Samples: 1, XFeatures: 1, YFeatures: 1, Targets: 1}:  true,
		{Samples: 5, XFeatures: 9, YFeatures: 9, Targets: 5}:  true,
		{Samples: 5, XFeatures: 9, YFeatures: 9}:              true,
		{Samples: 5, XFeatures: 9, YFeatures: 8, Targets: 5}:  false,
		{Samples: 5, XFeatures: 9, YFeatures: 9, Targets: -1}: false,
		{Samples: 1e9, XFeatures: 1e9, YFeatures: 9}:          false,
		{}: false,
	} {
		if _, err := Bimodules(t.Context(), options, nil); (err == nil) != valid {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

func TestStudyIsCancellable(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Bimodules(ctx, BimoduleOptions{Samples: 5, XFeatures: 900, YFeatures: 90, Targets: 9}, func(float64) { cancel() })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestBimoduleScores(t *testing.T) {
	target := Target{X: []int32{0, 1, 2}, Y: []int32{4, 5}}
	x, y := []int32{1, 2, 7, 8}, []int32{3, 5}
	if recall, jaccard := target.Recall(x, y), target.Jaccard(x, y); recall != 2.0/6 || jaccard != 2.0/12 {
		t.Errorf("recall %v, Jaccard %v", recall, jaccard)
	}
	s := Study{Targets: []Target{target, {X: []int32{3}, Y: []int32{6}}}, Bridges: []engine.Edge{{X: 1, Y: 9}}}
	edges := []engine.Edge{{X: 0, Y: 4}, {X: 1, Y: 9}, {X: 3, Y: 6}, {X: 3, Y: 4}, {X: 2, Y: 9}}
	if got := s.EdgeError(edges); got != 0.4 || s.EdgeError(nil) != 0 {
		t.Errorf("edge error %v", got)
	}
}

func TestBuiltinHoldsWhatItsTruthSays(t *testing.T) {
	s := Builtin()
	if !reflect.DeepEqual(s, Builtin()) {
		t.Error("the built-in study changes from call to call")
	}
	for k, target := range s.Targets {
		if got := observedStrength(s, target.X, target.Y); math.Abs(got-target.Strength) > 0.12 {
			t.Errorf("%s has strength %.2f, but its truth says %.2f", programmes[k].stem, got, target.Strength)
		}
	}
	for _, names := range [][]string{s.X.Rows, s.Y.Rows} {
		if len(slices.Compact(slices.Sorted(slices.Values(names)))) != len(names) {
			t.Error("a name is repeated")
		}
	}
}

func BenchmarkBimodules(b *testing.B) {
	for name, options := range map[string]BimoduleOptions{
		"paper": {Samples: 200, XFeatures: 100_000, YFeatures: 20_000, Targets: 500},
		"GTEx":  {Samples: 574, XFeatures: 556_304, YFeatures: 26_054, Targets: 500},
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				simulateStudy(b, options)
			}
			b.ReportMetric(8*float64(options.Samples)*float64(options.XFeatures+options.YFeatures), "table-B")
		})
	}
}

func ExampleBimodules() {
	options := BimoduleOptions{Samples: 50, XFeatures: 400, YFeatures: 100, Targets: 4, Seed: 1}
	study, err := Bimodules(context.Background(), options, nil)
	if err != nil {
		panic(err)
	}
	// Score a result that found every Y of the first target, and every X of the study.
	target := study.Targets[0]
	everyX := make([]int32, options.XFeatures)
	for i := range everyX {
		everyX[i] = int32(i)
	}
	fmt.Println(target.Recall(everyX, target.Y), target.Jaccard(everyX, target.Y) < 0.5)
	// Output: 1 true
}

func ExampleBuiltin() {
	study := Builtin()
	fmt.Println(len(study.X.Rows), study.X.Source, "×", len(study.Y.Rows), study.Y.Source)
	// Output: 480 enhancers × 720 genes
}
