package engine_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"biview/engine"
	"biview/engine/internal/adjusted/adjustedtest"
	"biview/engine/internal/stored"
)

// withFactor is noise, with one factor added to the features that loaded picks. Every tenth of X repeats the one before.
func withFactor(t *testing.T, p, q int, loaded func(feature int) bool) *engine.Dataset {
	const n = 30
	rng, factor := rand.New(rand.NewPCG(1, 2)), make([]float64, n)
	var samples []string
	for i := range factor {
		factor[i], samples = rng.NormFloat64(), append(samples, fmt.Sprint("s", i))
	}
	table := func(prefix string, features int) *engine.Table {
		table := &engine.Table{Columns: samples}
		for f := range features {
			table.Rows = append(table.Rows, fmt.Sprint(prefix, f))
			for _, shared := range factor {
				value := rng.NormFloat64()
				if prefix == "x" && f%10 == 9 {
					value = table.Values[len(table.Values)-n]
				} else if loaded(f) {
					value += 2 * shared
				}
				table.Values = append(table.Values, value)
			}
		}
		return table
	}
	d, _, err := engine.Prepare(t.Context(), table("x", p), table("y", q), engine.PrepareOptions{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestRankedPairsMatchANaiveTestInAnyMemory(t *testing.T) {
	for name, loaded := range map[string]func(int) bool{
		"a few":                  func(f int) bool { return f < 6 },
		"a giant":                func(f int) bool { return f < 220 },
		"hidden from the pilots": func(f int) bool { return f%25 != 0 && f%10 != 8 && f < 200 },
	} {
		d := withFactor(t, 600, 200, loaded)
		want := naivePairs(d, 0.05, func(_, _ int32) bool { return true })
		for _, memory := range []int64{1, 0} {
			var reports []float64
			ranked, err := engine.RankPairs(t.Context(), d, engine.PairOptions{Alpha: 0.05}, memory, func(done float64) { reports = append(reports, done) })
			if err != nil {
				t.Fatal(err)
			}
			got := slices.Collect(ranked.All())
			if err := errors.Join(ranked.Err(), ranked.Close()); err != nil || len(got) != len(want) || ranked.Distal != int64(len(want)) || len(got) < 36 {
				t.Fatalf("%s within %d: got %d pairs and %v, want %d", name, memory, len(got), err, len(want))
			}
			wrong := slices.ContainsFunc(got, func(p engine.Pair) bool { return !(math.Abs(p.Log10Q-math.Log10(want[[2]int32{p.X, p.Y}])) < 1e-6) })
			ordered := slices.IsSortedFunc(got, func(a, b engine.Pair) int {
				return cmp.Or(cmp.Compare(float32(a.Log10P), float32(b.Log10P)), cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y))
			})
			if wrong || !ordered || !slices.IsSorted(reports) {
				t.Errorf("%s within %d: wrong q-values: %v; in order: %v; progress: %v", name, memory, wrong, ordered, reports)
			}
		}
	}
}

func TestRankingStopsAtAnyStage(t *testing.T) {
	d := withFactor(t, 600, 200, func(f int) bool { return f < 220 })
	for _, stop := range []float64{0.1, 0.5, 0.8} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := engine.RankPairs(ctx, d, engine.PairOptions{Alpha: 0.05}, 1, func(done float64) {
			if done > stop {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("at %g: got %v", stop, err)
		}
	}
}

func TestPairsOfCompactGenotypesMatchANaiveTest(t *testing.T) {
	d := withFactor(t, 300, 100, func(f int) bool { return f < 40 })
	calls := make([][]float64, len(d.X.Features))
	for f := range calls {
		for _, value := range d.X.Feature(f) {
			calls[f] = append(calls[f], max(0, min(2, math.Round(1+5*value))))
		}
	}
	d.X = stored.View(d.X.Features, adjustedtest.Coded(calls, d.Removed))
	for _, window := range []int32{0, 5} {
		comparePairs(t, d, 0.1, window)
	}
}
