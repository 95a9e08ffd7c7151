package bimodule

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/adjusted/adjustedtest"
	"biview/engine/internal/kernel"
	"biview/engine/internal/sparse"
	"biview/engine/internal/stored"
	"biview/engine/score"
)

// cellDatasets returns counts in cells of a few types, held sparse in the given views, and the same held dense.
// The first two features of each view share nothing but two extreme cells.
func cellDatasets(seed uint64, covariates int, isSparse [2]bool) (held, dense *engine.Dataset) {
	return cellDatasetsOf(seed, sparse.MostDenseSamples+55, 0.05, covariates, isSparse)
}

func cellDatasetsOf(seed uint64, n int, leastBoost float64, covariates int, isSparse [2]bool) (held, dense *engine.Dataset) {
	const types = 4
	rng := rand.New(rand.NewPCG(seed, 9))
	var adjustFor [][]float64
	for range covariates {
		adjustFor = append(adjustFor, noise(rng, n))
	}
	view := func(count int) (features [][]float64) {
		for k := range count {
			f, rate, boost := make([]float64, n), 0.005+0.2*rng.Float64()*rng.Float64(), leastBoost+0.35*rng.Float64()
			f[rng.IntN(n)] = 1
			for cell := range f {
				if k > 1 && k < count/2 && cell%(2*types) == k%types && rng.Float64() < boost || rng.Float64() < rate {
					f[cell] = math.Ceil(2 * rng.ExpFloat64())
				}
			}
			if k <= 1 {
				f[5], f[6] = 90, 70
			}
			features = append(features, f)
		}
		return features
	}
	raw := [2][][]float64{view(90), view(36)}
	dense = datasetOf(raw[sideX], raw[sideY], adjustFor)
	held = new(*dense)
	for v, view := range []*engine.View{&held.X, &held.Y} {
		if isSparse[v] {
			*view = stored.View(view.Features, adjustedtest.Sparse(raw[v], dense.Removed))
		}
	}
	return held, dense
}

func forEachCellDataset(t *testing.T, do func(t *testing.T, held, dense *engine.Dataset)) {
	for i, isSparse := range [][2]bool{{true, false}, {false, true}, {true, true}, {false, true}} {
		covariates := []int{2, 0, 2, 1}[i]
		t.Run(fmt.Sprint(isSparse, covariates), func(t *testing.T) {
			held, dense := cellDatasets(uint64(10*i+covariates), covariates, isSparse)
			do(t, held, dense)
		})
	}
}

func mustMatch(t *testing.T, got, want *Result) {
	t.Helper()
	if got.Seeds != want.Seeds || len(got.Bimodules) != len(want.Bimodules) || math.Abs(got.StrongestR-want.StrongestR) > 1e-12 {
		t.Fatalf("got %d bimodules, %+v and r = %g; want %d, %+v and %g", len(got.Bimodules), got.Seeds, got.StrongestR, len(want.Bimodules), want.Seeds, want.StrongestR)
	}
	for i, w := range want.Bimodules {
		g := got.Bimodules[i]
		figures := func(b Bimodule) []float64 { return []float64{b.Log10P, b.Strength, b.ConnectivityThreshold} }
		if floats.EqualApprox(figures(g), figures(w), 1e-8) {
			g.Log10P, g.Strength, g.ConnectivityThreshold = w.Log10P, w.Strength, w.ConnectivityThreshold
		}
		if !reflect.DeepEqual(g, w) {
			t.Errorf("got %+v, want %+v", g, w)
		}
	}
}

// limited returns a Searcher whose sparse views have other limits.
func limited(d *engine.Dataset, limits sparseLimits) *Searcher {
	s := NewSearcher(d, 0)
	for _, p := range s.prepared {
		p.sparse = newSparseView(p.source, d.DegreesOfFreedom(), limits)
	}
	return s
}

func TestSparseSearchesMatchDenseOnes(t *testing.T) {
	bounded := sparseLimitsFor(0)
	bounded.boundsAbove, bounded.mostTabled = 2, 0
	fragile := 0
	forEachCellDataset(t, func(t *testing.T, held, dense *engine.Dataset) {
		for _, options := range []Options{{Alpha: 0.05, PValues: engine.PermutationPValues}, {Alpha: 0.1, MinR: 0.02}} {
			want := mustSearch(t, dense, options)
			if len(want.Bimodules) == 0 {
				t.Fatal("there is no bimodule")
			}
			fragile += len(slices.DeleteFunc(slices.Clone(want.Bimodules), func(b Bimodule) bool { return !b.Fragile }))
			mustMatch(t, mustSearch(t, held, options), want)
			got, err := limited(held, bounded).Search(t.Context(), options, nil)
			if err != nil {
				t.Fatal(err)
			}
			mustMatch(t, got, want)
		}
	})
	if fragile == 0 {
		t.Error("no bimodule was fragile")
	}
}

func TestSparseShufflesMatchDenseOnes(t *testing.T) {
	forEachCellDataset(t, func(t *testing.T, held, dense *engine.Dataset) {
		var results [2]*Result
		for i, d := range []*engine.Dataset{held, dense} {
			var err error
			if results[i], err = Shuffle(t.Context(), d, Options{Alpha: 0.3, PValues: engine.PermutationPValues}, 1, nil); err != nil {
				t.Fatal(err)
			}
		}
		mustMatch(t, results[0], results[1])
	})
}

func TestSparsePartsAndScoresMatchDenseOnes(t *testing.T) {
	forEachCellDataset(t, func(t *testing.T, held, dense *engine.Dataset) {
		whole := Bimodule{X: kernel.Sequence(45)[2:], Y: kernel.Sequence(18)[2:]}
		got, err := Parts(t.Context(), held, whole, Options{Alpha: 0.05})
		want, _ := Parts(t.Context(), dense, whole, Options{Alpha: 0.05})
		if err != nil || len(want) < 2 || !slices.EqualFunc(got, want, func(g, w Part) bool {
			return slices.Equal(g.X, w.X) && slices.Equal(g.Y, w.Y) && g.Stability == w.Stability && g.EssentialEdges == w.EssentialEdges
		}) {
			t.Errorf("got %+v and error %v, want %+v", got, err, want)
		}
		for _, y := range [][]int32{whole.Y, nil} {
			g, w := score.Of(held, whole.X, y), score.Of(dense, whole.X, y)
			if !floats.EqualApprox(slices.Concat(g.Joint, g.X.Weights, g.Y.Weights), slices.Concat(w.Joint, w.X.Weights, w.Y.Weights), 1e-6) {
				t.Errorf("the weights are %v, want %v", g.X.Weights, w.X.Weights)
			}
		}
	})
}

func TestSparseShardsGiveTheSameBits(t *testing.T) {
	held, _ := cellDatasets(3, 2, [2]bool{true, false})
	options := Options{Alpha: 0.05, PValues: engine.PermutationPValues}
	want := mustSearch(t, held, options)
	var shards []*Result
	for shard := range 3 {
		own := options
		own.Shard, own.Shards = shard, 3
		shards = append(shards, mustSearch(t, held, own))
	}
	if got := Merge(options, shards...); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestSetsBeyondTheLimitsAreJudgedOnTheSafeSide(t *testing.T) {
	held, dense := cellDatasets(4, 2, [2]bool{true, false})
	options, limits := Options{Alpha: 0.05, PValues: engine.PermutationPValues}, sparseLimitsFor(0)
	limits.boundsAbove, limits.mostExact = 4, 4
	s := limited(held, limits)
	got, err := s.Search(t.Context(), options, nil)
	if err != nil || len(got.Bimodules) == 0 {
		t.Fatalf("got %+v and error %v", got, err)
	}
	exact, _ := NewSearcher(dense, 0).newSearch(t.Context(), options)
	for _, b := range got.Bimodules {
		p := pair{newSet(sideX, b.X), newSet(sideY, b.Y)}
		if want := exact.describe(p); want == nil || b.Log10P < want.Log10P-1e-6 {
			t.Errorf("%+v is more significant than %+v", b, want)
		}
		for v, from := range p {
			to, _ := exact.take(t.Context(), []*set{from}, nil)
			if own := p[1-v].members; len(intersect(own, to[0].to.members)) != len(own) {
				t.Errorf("%v leads to %v, but exactly to %v", from.members, own, to[0].to.members)
			}
		}
	}
}

func TestTheSparseSearchAgreesWithTheNaiveOne(t *testing.T) {
	found := 0
	for seed := range uint64(3) {
		held, dense := cellDatasetsOf(seed, 60+10*int(seed), 1, int(seed%2)*2, [2]bool{seed%3 != 0, seed%3 != 1})
		options := Options{Alpha: 0.3, MinR: []float64{0, 0.2}[seed/2], PValues: engine.PermutationPValues}
		want, wantCounts := newNaive(dense, options).search()
		// So few samples would not be kept sparse.
		s := limited(held, sparseLimitsFor(0))
		run, err := s.newSearch(t.Context(), options)
		if err != nil {
			t.Fatal(err)
		}
		run.sparse = &sparseViews{[2]*sparseView{s.prepared[sideX].sparse, s.prepared[sideY].sparse}, &s.table}
		got, err := run.complete(t.Context())
		if err != nil || got.Seeds != wantCounts || len(got.Bimodules) != len(want) {
			t.Fatalf("seed %d: got %+v and error %v; want %d bimodules from %+v", seed, got, err, len(want), wantCounts)
		}
		for _, b := range got.Bimodules {
			if found++; b.Seeds != want[nameOf(b)].Seeds {
				t.Errorf("seed %d: got %+v, want %+v", seed, b, want[nameOf(b)])
			}
		}
	}
	if found < 3 {
		t.Errorf("the cases have %d bimodules", found)
	}
}

func TestSparsePairsMatchDenseOnes(t *testing.T) {
	forEachCellDataset(t, func(t *testing.T, held, dense *engine.Dataset) {
		options := engine.PairOptions{Alpha: 0.05, PValues: engine.PermutationPValues}
		got, err := engine.SignificantPairs(t.Context(), held, options, nil)
		want, _ := engine.SignificantPairs(t.Context(), dense, options, nil)
		if err != nil || len(want.Significant) == 0 || !slices.EqualFunc(got.Significant, want.Significant, func(g, w engine.Pair) bool {
			return g.X == w.X && g.Y == w.Y && math.Abs(g.Log10Q-w.Log10Q) < 1e-8
		}) {
			t.Errorf("got %v and error %v, want %v", got, err, want)
		}
	})
}

// countdown ends after its error has been asked for so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelledSparseWorkLeavesNothingWrongBehind(t *testing.T) {
	held, _ := cellDatasets(3, 2, [2]bool{true, false})
	options, limits := Options{Alpha: 0.05, PValues: engine.PermutationPValues}, sparseLimitsFor(0)
	limits.boundsAbove = 4
	s, want := limited(held, limits), mustSearch(t, held, options)
	for calls := int64(1); ; calls += 1 + calls/2 {
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(calls)
		if _, err := Parts(ctx, held, Bimodule{X: kernel.Sequence(45), Y: kernel.Sequence(18)}, options); err == nil && ctx.left.Load() < 0 {
			t.Errorf("the parts missed a cancellation after %d calls", calls)
		}
		ctx.left.Store(calls)
		if got, err := s.Search(ctx, options, nil); err == nil {
			mustMatch(t, got, want)
			return
		}
	}
}
