package bimodule

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
)

func connects(edges []engine.Edge, nodes int) bool {
	g := simple.NewUndirectedGraph()
	for _, e := range edges {
		g.SetEdge(simple.Edge{F: simple.Node(2 * e.X), T: simple.Node(2*e.Y + 1)})
	}
	return g.Nodes().Len() == nodes && len(topo.ConnectedComponents(g)) == 1
}

func TestEssentialEdgesJustConnectTheBimodule(t *testing.T) {
	d := randomDataset(rand.New(rand.NewPCG(1, 1)), 70, 120, 90)
	found := mustSearch(t, d, Options{Alpha: 0.05, MinR: 0.4}).Bimodules
	if len(found) < 3 {
		t.Fatalf("only %d bimodules", len(found))
	}
	for _, b := range found {
		edges, nodes := Edges(d, b), len(b.X)+len(b.Y)
		if !connects(edges, nodes) || len(edges) != b.EssentialEdges || b.TreeMultiplicity != float64(len(edges))/float64(nodes-1) {
			t.Errorf("%+v has edges %v", b, edges)
		}
		if connects(slices.DeleteFunc(edges, func(e engine.Edge) bool { return math.Abs(e.Weight) <= b.ConnectivityThreshold }), nodes) {
			t.Errorf("%+v is connected above its threshold", b)
		}
	}
}

func TestScoresAreTheLeadingSingularPair(t *testing.T) {
	d := randomDataset(rand.New(rand.NewPCG(1, 1)), 70, 120, 90)
	b := mustSearch(t, d, Options{Alpha: 0.05, MinR: 0.4}).Bimodules[0]
	var svd mat.SVD
	var u mat.Dense
	svd.Factorize(mat.NewDense(len(b.X), len(b.Y), d.Correlations(b.X, b.Y)), mat.SVDThin)
	svd.UTo(&u)
	want := make([]float64, len(d.Samples))
	for i, f := range b.X {
		floats.AddScaled(want, u.At(i, 0), d.X.Feature(int(f)))
	}
	x, y := Scores(d, b)
	if r := stat.Correlation(x, want, nil); math.Abs(r) < 1-1e-9 || math.Abs(stat.Variance(y, nil)-1) > 1e-9 || math.Abs(stat.Correlation(x, y, nil)) < b.Strength {
		t.Errorf("r with the singular vector is %g, and between the scores %g", r, stat.Correlation(x, y, nil))
	}
}

func TestMostInfluentialSampleMatchesRefitting(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 2))
		const n = 15
		p, q := 1+rng.IntN(60), 1+rng.IntN(60)
		raw := make([][]float64, p+q+1)
		for i := range raw {
			raw[i] = noise(rng, n)
		}
		var sums []float64
		for out := range n {
			var kept [][]float64
			for _, f := range raw {
				kept = append(kept, slices.Delete(slices.Clone(f), out, out+1))
			}
			r := datasetOf(kept[:p], kept[p:p+q], kept[p+q:]).Correlations(nil, nil)
			sums = append(sums, floats.Dot(r, r))
		}
		d := datasetOf(raw[:p], raw[p:p+q], raw[p+q:])
		got := mostInfluential(listed(kernel.Split(d.X.Values, n)), listed(kernel.Split(d.Y.Values, n)), d.Correlations(nil, nil), d.Removed)
		if want := floats.MinIdx(sums); got != want {
			t.Errorf("seed %d: sample %d, want %d", seed, got, want)
		}
	}
}

func TestAdjustedCorrelationsMatchFreshOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	direction := noise(rng, 12)
	x, y := [][]float64{noise(rng, 12), direction, noise(rng, 12)}, [][]float64{direction, noise(rng, 12), noise(rng, 12)}
	d, want := datasetOf(x, y, nil), datasetOf(x, y, [][]float64{direction})
	_, _, got := adjustCorrelations(kernel.Split(d.X.Values, 12), kernel.Split(d.Y.Values, 12), d.Correlations(nil, nil), want.Removed[1])
	if r := want.Correlations([]int32{0, 2}, []int32{1, 2}); !floats.EqualApprox(got, r, 1e-12) {
		t.Errorf("got %v, want %v", got, r)
	}
}

func TestOnlyABimoduleOfOutliersIsFragile(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	const n = 100
	spike, factor := make([]float64, n), noise(rng, n)
	spike[5], spike[50] = 15, 12
	view := func() (features [][]float64) {
		for _, signal := range [][]float64{spike, spike, factor, factor} {
			features = append(features, floats.AddScaledTo(make([]float64, n), signal, 0.7, noise(rng, n)))
		}
		return features
	}
	found := mustSearch(t, datasetOf(view(), view(), nil), Options{Alpha: 0.01}).Bimodules
	if len(found) != 2 {
		t.Fatalf("found %+v", found)
	}
	for _, b := range found {
		if b.Fragile != (b.X[0] == 0) {
			t.Errorf("%+v", b)
		}
	}
}

// Section A.5: the p-value of a set against a permuted feature is close to uniform.
func TestPValuesOfPermutedDataAreNearlyUniform(t *testing.T) {
	const n, draws = 120, 20000
	for _, covariates := range []int{0, 25} {
		rng := rand.New(rand.NewPCG(4, uint64(covariates)))
		factor := noise(rng, n)
		var x, adjustFor [][]float64
		for range 24 {
			x = append(x, floats.AddScaledTo(make([]float64, n), noise(rng, n), 1, factor))
		}
		for range covariates {
			adjustFor = append(adjustFor, floats.AddScaledTo(make([]float64, n), noise(rng, n), 0.3, factor))
		}
		d := datasetOf(x, [][]float64{factor}, adjustFor)
		f := d.DegreesOfFreedom()
		distribution := null.Normal(null.Describe(kernel.Split(d.X.Values, n), new(kernel.Gram)).Traces, null.OneFeature, f)
		p, y := make([]float64, draws), d.Y.Values
		original := slices.Clone(y)
		for i := range p {
			copy(y, original)
			rng.Shuffle(n, func(a, b int) { y[a], y[b] = y[b], y[a] })
			regressOut(y, d.Removed)
			p[i] = math.Exp(distribution.LogTail(kernel.SumSquares(d.Correlations(nil, nil))))
		}
		slices.Sort(p)
		for _, level := range []float64{0.002, 0.01, 0.05, 0.2, 0.5} {
			below, _ := slices.BinarySearch(p, level)
			if expected := level * draws; math.Abs(float64(below)-expected) > 0.15*expected+3*math.Sqrt(expected) {
				t.Errorf("%d covariates: %d of %d p-values are below %g", covariates, below, draws, level)
			}
		}
	}
}
