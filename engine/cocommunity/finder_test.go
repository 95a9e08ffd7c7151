package cocommunity

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"biview/engine"
	"biview/internal/base/parallel"
	"biview/sample"
)

// naiveBlock sums equations 8 and 13 over a block's pairs of nodes, as the paper writes them.
func naiveBlock(n *engine.Network, r *Result, b Block) (comodularity, z float64) {
	dx, dy, total := make([]float64, len(n.X)), make([]float64, len(n.Y)), 0.0
	a := map[[2]int32]float64{}
	for _, e := range n.Edges {
		w := math.Abs(e.Weight)
		a[[2]int32{e.X, e.Y}], dx[e.X], dy[e.Y], total = w, dx[e.X]+w, dy[e.Y]+w, total+w
	}
	excess, variance := 0.0, 0.0
	for _, i := range r.X.Members(b.XGroup) {
		for _, j := range r.Y.Members(b.YGroup) {
			expected := dx[i] * dy[j] / total
			excess, variance = excess+a[[2]int32{i, j}]-expected, variance+expected*(1-expected)
		}
	}
	return excess / total, excess / math.Sqrt(variance)
}

func TestStatisticsAreThoseOfThePaper(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, weighted := range []bool{false, true} {
		n := networkOf(50, 40, func(int, int) float64 {
			if weighted {
				return chance(random, 0.1) * random.NormFloat64()
			}
			return chance(random, 0.1)
		})
		r := find(t, finderOf(t, n), Options{KX: 4, KY: 3, Restarts: 4})
		rows, columns, p := make([]float64, 4), make([]float64, 3), []float64{}
		for _, b := range r.Blocks {
			q, z := naiveBlock(n, r, b)
			if math.Abs(q-b.Comodularity) > 1e-12 || !weighted && math.Abs(z-b.Z) > 1e-9 {
				t.Errorf("%+v, want co-modularity %v and z %v", b, q, z)
			}
			rows[b.XGroup-1] += math.Abs(q)
			columns[b.YGroup-1] += math.Abs(q)
			p = append(p, distuv.UnitNormal.CDF(-b.Z))
		}
		if !floats.EqualApprox(rows, r.X.Comodularity, 1e-12) || !floats.EqualApprox(columns, r.Y.Comodularity, 1e-12) || math.Abs(floats.Sum(rows)-r.Comodularity) > 1e-12 {
			t.Errorf("co-modularities %v, %v and %v; want %v and %v", r.X.Comodularity, r.Y.Comodularity, r.Comodularity, rows, columns)
		}
		if slices.Reverse(rows); !slices.IsSorted(rows) {
			t.Errorf("the groups are not in falling order: %v", r.X.Comodularity)
		}
		sorted := slices.Sorted(slices.Values(p))
		for i, b := range r.Blocks {
			want := 1.0
			for rank := slices.Index(sorted, p[i]); rank < len(p); rank++ {
				want = min(want, sorted[rank]*float64(len(p))/float64(rank+1))
			}
			if math.Abs(b.PaperQ/want-1) > 1e-6 {
				t.Errorf("q is %v, want %v", b.PaperQ, want)
			}
		}
	}
}

func TestPreviewsImproveAndMovesRaiseTheBestRestart(t *testing.T) {
	f := finderOf(t, simulate(t, sample.NetworkOptions{KX: 5, KY: 4, GroupSize: 40, Inside: 0.1, Outside: 0.02}).Network)
	var previews []float64
	r := find(t, f, Options{KX: 5, KY: 4, Restarts: 20, Preview: func(early *Result) {
		if calibrated, _ := countSignificant(early); early.Tested || calibrated > 0 {
			t.Error("a preview claims to be tested")
		}
		previews = append(previews, early.Comodularity)
	}})
	if len(previews) < 2 || !slices.IsSorted(previews) || previews[len(previews)-1] != r.Comodularity {
		t.Errorf("previews %v lead to %v", previews, r.Comodularity)
	}
	unmoved := find(t, f, Options{KX: 5, KY: 4, Restarts: 20, SkipMoves: true})
	if best := slices.Max(r.Restarts); len(r.Restarts) != 20 || math.Abs(unmoved.Comodularity-best) > 1e-12 || r.Comodularity < best+0.01 {
		t.Errorf("best restart %v, without moves %v, with them %v", best, unmoved.Comodularity, r.Comodularity)
	}
}

func TestResultDependsOnNeitherThreadsNorEarlierSearches(t *testing.T) {
	defer parallel.SetWorkers(0)
	n := simulate(t, sample.NetworkOptions{KX: 4, KY: 3, GroupSize: 150, Inside: 0.35, Outside: 0.01}).Network
	options := Options{KX: 5, KY: 3, Restarts: 13}
	parallel.SetWorkers(1)
	want := find(t, finderOf(t, n), options)
	parallel.SetWorkers(3)
	f := finderOf(t, n)
	find(t, f, Options{KX: 18, KY: 18, Restarts: 1})
	if got := find(t, f, options); len(n.Edges) <= fewEdges || !reflect.DeepEqual(got, want) {
		t.Errorf("on %d edges, co-modularity %v became %v", len(n.Edges), want.Comodularity, got.Comodularity)
	}
}

func TestComponentsAndIsolatedNodes(t *testing.T) {
	n := networkOf(42, 33, func(i, j int) float64 {
		if i < 40 && j < 32 && i%4 == j%4 {
			return 1
		}
		return 0
	})
	f := finderOf(t, n)
	if kx, ky, err := f.AutoK(t.Context()); kx != 4 || ky != 4 || err != nil {
		t.Errorf("k is %d×%d, %v", kx, ky, err)
	}
	r := find(t, f, Options{KX: 4, KY: 4})
	if calibrated, _ := countSignificant(r); calibrated != 4 || math.Abs(r.Comodularity-1.5) > 1e-12 {
		t.Errorf("%d significant blocks, co-modularity %v", calibrated, r.Comodularity)
	}
	if r.X.Group[41] != 0 || r.Y.Group[32] != 0 || !slices.Equal(r.X.Order[40:], []int32{40, 41}) {
		t.Errorf("isolated nodes are misplaced in %+v", r.X)
	}
	if notices := strings.Join(r.Notices, "\n"); !strings.Contains(notices, "2 of 42 in X") || !strings.Contains(notices, "4 separate components") {
		t.Errorf("notices: %s", notices)
	}
}

func TestAnyNetworkAndAnyKGiveAWholeResult(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	weights := []float64{1, 1, -1, 3, 1e-300, 1e300}
	for range 300 {
		density, kinds := random.Float64()*1.2, 1+random.IntN(len(weights))
		n := networkOf(1+random.IntN(9), 1+random.IntN(9), func(int, int) float64 { return chance(random, density) * weights[random.IntN(kinds)] })
		if len(n.Edges) == 0 {
			continue
		}
		f, options := finderOf(t, n), Options{KX: 1 + random.IntN(11), KY: 1 + random.IntN(11), Restarts: 3}
		for _, rule := range []func(context.Context) (int, int, error){f.AutoK, f.GraphonK} {
			if kx, ky, err := rule(t.Context()); err != nil || min(kx, ky) < 1 || kx > len(n.X) || ky > len(n.Y) {
				t.Fatalf("%v: k is %d×%d, %v", n.Edges, kx, ky, err)
			}
		}
		r := find(t, f, options)
		lowered := len(r.X.Sizes) < options.KX || len(r.Y.Sizes) < options.KY
		if slices.Contains(slices.Concat(r.X.Sizes, r.Y.Sizes), 0) || lowered != strings.Contains(strings.Join(r.Warnings, ""), "lowered") {
			t.Fatalf("%v with %+v: %+v", n.Edges, options, r)
		}
		if order := slices.Compact(slices.Sorted(slices.Values(r.X.Order))); len(order) != len(n.X) {
			t.Fatalf("%v: order %v", n.Edges, r.X.Order)
		}
		for _, b := range r.Blocks {
			if sum := b.Fold + b.Comodularity + b.Z + b.PaperQ + b.HeldOutQ; math.IsNaN(sum) || math.IsInf(sum, 0) {
				t.Fatalf("%v with %+v: %+v", n.Edges, options, b)
			}
		}
	}
}

func TestSignsFormOnePatchEachWay(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	signs := make([]float64, 100)
	for i := range signs {
		signs[i] = 2*chance(random, 0.5) - 1
	}
	n := networkOf(60, 40, func(i, j int) float64 {
		if i%2 != j%2 {
			return 0
		}
		return chance(random, 0.6) * signs[i] * signs[60+j] * (0.5 + random.Float64())
	})
	r := find(t, finderOf(t, n), Options{KX: 2, KY: 2, Restarts: 2})
	for offset, side := range map[int32]Side{0: r.X, 60: r.Y} {
		for group := 1; group <= 2; group++ {
			runs := slices.CompactFunc(slices.Clone(side.Members(group)), func(a, b int32) bool { return signs[offset+a] == signs[offset+b] })
			if len(runs) != 2 {
				t.Errorf("group %d has %d runs of like signs", group, len(runs))
			}
		}
	}
}

// With an edge's chance u(x)·v(y) and both linear, appendix C can be worked by hand.
func TestGraphonRuleOnALinearGraphon(t *testing.T) {
	const m, l, density, xSlope, ySlope = 500, 400, 0.25, 1.2, 1.6
	random := rand.New(rand.NewPCG(4, 4))
	n := networkOf(m, l, func(i, j int) float64 {
		return chance(random, density*(1+xSlope*(float64(i)/m-0.5))*(1+ySlope*(float64(j)/l-0.5)))
	})
	k, anisotropy := math.Pow(m*l*2*density*2*xSlope*ySlope, 0.25), math.Sqrt(ySlope/xSlope)
	kx, ky, err := finderOf(t, n).GraphonK(t.Context())
	if err != nil || math.Abs(float64(kx)/(k*anisotropy)-1) > 0.15 || math.Abs(float64(ky)/(k/anisotropy)-1) > 0.15 {
		t.Errorf("k is %d×%d, %v; want about %.1f×%.1f", kx, ky, err, k*anisotropy, k/anisotropy)
	}
}

func TestBadRequestsAreErrors(t *testing.T) {
	names := []string{"a"}
	for _, edges := range [][]engine.Edge{nil, {{}}, {{X: 1, Weight: 1}}, {{Weight: math.NaN()}}} {
		if _, err := NewFinder(&engine.Network{X: names, Y: names, Edges: edges}, Setup{}); err == nil {
			t.Errorf("%v was accepted", edges)
		}
	}
	f := finderOf(t, networkOf(5, 5, func(i, j int) float64 { return float64((i + j) % 2) }))
	if _, err := f.Find(t.Context(), Options{}, nil); err == nil {
		t.Error("no groups were accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := f.Find(ctx, Options{KX: 2, KY: 2, Preview: func(*Result) { cancel() }}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search returns %v", err)
	}
	cancel()
}
