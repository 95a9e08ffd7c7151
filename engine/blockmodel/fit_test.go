package blockmodel_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"biview/engine"
	"biview/engine/blockmodel"
	"biview/internal/base/parallel"
	"biview/sample"
)

var methods = []blockmodel.Method{blockmodel.Direct, blockmodel.VEM, blockmodel.Gibbs}

func simulate(t interface{ Fatal(...any) }, o sample.BlockOptions) *sample.BlockStudy {
	if o.Alpha == nil {
		o.Alpha = [][]float64{{0.05}}
	}
	o.Sigma2 = 0.01
	study, err := sample.Blocks(o)
	if err != nil {
		t.Fatal(err)
	}
	return study
}

// quickFit uses few starts and short chains.
func quickFit(t interface{ Fatal(...any) }, table *engine.Tensor, o blockmodel.Options) *blockmodel.Result {
	o.Starts, o.BurnIn, o.Thin, o.Draws = 3, 20, 2, 15
	fit, err := blockmodel.Fit(context.Background(), table, o, nil)
	if err != nil {
		t.Fatal(err)
	}
	return fit
}

func leastAccuracy(t *testing.T, study *sample.BlockStudy, fit *blockmodel.Result) float64 {
	t.Helper()
	score, err := study.Score(fit)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Min(score.First)
}

func TestPlantedTablesAreRecovered(t *testing.T) {
	for name, o := range map[string]sample.BlockOptions{
		"two ways":   {Levels: []int{40, 50}, K: []int{3, 4}},
		"with gaps":  {Levels: []int{50, 40}, K: []int{3, 3}, Missing: true},
		"three ways": {Levels: []int{20, 30, 10}, K: []int{3, 4, 2}},
		"four ways":  {Levels: []int{8, 9, 10, 7}, K: []int{2, 2, 3, 2}, Missing: true},
	} {
		study := simulate(t, o)
		for _, method := range methods {
			fit := quickFit(t, study.Table, blockmodel.Options{K: o.K, Method: method})
			if got := leastAccuracy(t, study, fit); got < 0.85 || method == blockmodel.Direct && got < 0.95 {
				t.Errorf("%s, %s: accuracy %.2f", name, method, got)
			}
		}
	}
}

func TestDirectEstimatesTheParametersAndPredictsGaps(t *testing.T) {
	o := sample.BlockOptions{Levels: []int{150, 120}, K: []int{3, 3}, Alpha: [][]float64{{0.1}, {0.3}}, Missing: true, Seed: 1}
	study := simulate(t, o)
	fit := quickFit(t, study.Table, blockmodel.Options{K: o.K})
	if math.Abs(fit.Sigma2/0.01-1) > 0.1 || math.Abs(fit.Alpha[0][0]/0.1-1) > 0.35 || math.Abs(fit.Alpha[1][0]/0.3-1) > 0.35 {
		t.Errorf("σ² %g and α %g, want about 0.01 and %g", fit.Sigma2, fit.Alpha, o.Alpha)
	}
	worst := 0.0
	for c := range int32(150 * 120) {
		worst = max(worst, math.Abs(fit.Predict(c/120, c%120)-study.Truth.Predict(c/120, c%120)))
	}
	if worst > 0.15 {
		t.Errorf("a predicted mean is off by %g", worst)
	}
}

func TestBinaryTablesGetABernoulliResponse(t *testing.T) {
	study := simulate(t, sample.BlockOptions{Levels: []int{40, 50}, K: []int{2, 3}, B: []float64{1, 0, 1, 0, 1, 1}})
	table := blockmodel.Censor(study.Table, func(r float64) bool { return r > 0.45 })
	for _, method := range []blockmodel.Method{"", blockmodel.Gibbs} {
		fit := quickFit(t, table, blockmodel.Options{K: []int{2, 3}, Method: method})
		if got := leastAccuracy(t, study, fit); fit.Response != blockmodel.Bernoulli || got < 0.85 || slices.Min(fit.B) < 0 || slices.Max(fit.B) > 1 {
			t.Errorf("%s: %s response, accuracy %.2f, B %.2f", fit.Method, fit.Response, got, fit.B)
		}
	}
}

func TestKnownClassesNameTheGroups(t *testing.T) {
	study := simulate(t, sample.BlockOptions{Levels: []int{40, 45}, K: []int{3, 3}, Seed: 2})
	known := make([][]int, 45)
	for level := range 15 {
		class, _ := study.Truth.Leading(1, level)
		known[level] = []int{class}
	}
	for _, method := range methods {
		fit, right := quickFit(t, study.Table, blockmodel.Options{K: []int{3, 3}, Method: method, Priors: []blockmodel.Prior{{}, {Known: known}}}), 0
		for level := 15; level < 45; level++ {
			want, _ := study.Truth.Leading(1, level)
			if got, _ := fit.Leading(1, level); got == want {
				right++
			}
		}
		if right < 27 {
			t.Errorf("%s puts %d of 30 unlabelled columns in their class", method, right)
		}
	}
}

func drawTable(t *rapid.T) (*engine.Tensor, blockmodel.Options) {
	o := sample.BlockOptions{Alpha: [][]float64{{0.3}}, Missing: rapid.Bool().Draw(t, "gaps"), Seed: rapid.Uint64().Draw(t, "seed")}
	fit := blockmodel.Options{Sigma2: rapid.SampledFrom([]float64{0, 0.01}).Draw(t, "σ²"), Seed: o.Seed}
	for w := range rapid.IntRange(2, 3).Draw(t, "ways") {
		o.Levels = append(o.Levels, rapid.IntRange(1+2*(1-min(w, 1)), 8).Draw(t, "levels"))
		o.K, fit.K = append(o.K, 2), append(fit.K, rapid.IntRange(1, min(4, o.Levels[w])).Draw(t, "k"))
	}
	table := simulate(t, o).Table
	if len(table.Values) < 2 {
		t.Skip("too few cells")
	}
	if middle := math.Tanh((slices.Min(table.Values) + slices.Max(table.Values)) / 2); rapid.Bool().Draw(t, "binary") {
		table = blockmodel.Censor(table, func(r float64) bool { return r > middle })
	}
	return table, fit
}

func TestTheBoundAndTheDirectObjectiveNeverDecrease(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table, o := drawTable(t)
		if o.Method = rapid.SampledFrom(methods[:2]).Draw(t, "method"); o.Method == blockmodel.VEM {
			o.Start = rapid.SampledFrom([]blockmodel.Start{blockmodel.KMeansStart, blockmodel.PaperStart, blockmodel.RandomStart}).Draw(t, "start")
		}
		for _, trace := range quickFit(t, table, o).Traces {
			for i := 1; i < len(trace); i++ {
				// The slack is for rounding, which an exact fit's tiny σ² magnifies.
				if !(trace[i] >= trace[i-1]-1e-6*float64(len(table.Values))) {
					t.Fatalf("round %d takes the objective from %v to %v", i, trace[i-1], trace[i])
				}
			}
		}
	})
}

func TestFitsAreWellFormedAndTheSameOnAnyNumberOfThreads(t *testing.T) {
	defer parallel.SetWorkers(0)
	rapid.Check(t, func(t *rapid.T) {
		table, o := drawTable(t)
		o.Method = rapid.SampledFrom(methods).Draw(t, "method")
		parallel.SetWorkers(1)
		fit := quickFit(t, table, o)
		parallel.SetWorkers(3)
		if !reflect.DeepEqual(fit, quickFit(t, table, o)) {
			t.Fatal("the fit depends on the number of threads, or holds NaN")
		}
		for _, weights := range slices.Concat(fit.Memberships...) {
			if slices.Min(weights) < 0 || math.Abs(floats.Sum(weights)-1) > 1e-9 {
				t.Fatalf("memberships %v", weights)
			}
		}
		if sum := floats.Sum(fit.B) + fit.BIC + fit.RHat; math.IsInf(sum, 0) || math.IsNaN(sum) {
			t.Fatalf("B %v, BIC %v, R-hat %v", fit.B, fit.BIC, fit.RHat)
		}
	})
}

func TestChainsThatNumberTheirGroupsDifferentlyAreAligned(t *testing.T) {
	study := simulate(t, sample.BlockOptions{Levels: []int{20, 20}, K: []int{2, 2}, Alpha: [][]float64{{0.001}}, B: []float64{-2, 0, 1, 3}})
	o := blockmodel.Options{K: []int{2, 2}, Method: blockmodel.Gibbs, Starts: 8, BurnIn: 50, Thin: 2, Draws: 50}
	fit, err := blockmodel.Fit(t.Context(), study.Table, o, nil)
	if err != nil {
		t.Fatal(err)
	}
	if score, _ := study.Score(fit); score.BError > 0.1 || !fit.Converged || fit.BurnInPoints != 25 {
		t.Errorf("error in B %g, R-hat %g, %d points of burn-in", score.BError, fit.RHat, fit.BurnInPoints)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	type input struct {
		*engine.Tensor
		blockmodel.Options
	}
	for want, spoil := range map[string]func(*input){
		"give one for each way": func(in *input) { in.K = []int{2} },
		"choose from 1 to 4":    func(in *input) { in.K[0] = 5 },
		"unknown method":        func(in *input) { in.Method = "em" },
		"threshold it first":    func(in *input) { in.Method, in.Response = blockmodel.VEM, blockmodel.Bernoulli },
		"is for vem and gibbs":  func(in *input) { in.Start = blockmodel.PaperStart },
		"3 Dirichlet":           func(in *input) { in.Priors = []blockmodel.Prior{{Alpha: []float64{1, 1, 1}}} },
		"run from 0 to 1":       func(in *input) { in.Priors = []blockmodel.Prior{{Known: [][]int{{2}, nil, nil, nil}}} },
		"make it missing":       func(in *input) { in.Values[3] = math.Inf(1) },
		"no blocks to find":     func(in *input) { clear(in.Values) },
		"given twice":           func(in *input) { in.Index[3] = 0 },
		"at level 9":            func(in *input) { in.Index[3] = 9 },
		"no observed cells":     func(in *input) { in.Values, in.Index = nil, nil },
	} {
		in := input{simulate(t, sample.BlockOptions{Levels: []int{4, 5}, K: []int{2, 2}}).Table, blockmodel.Options{K: []int{2, 2}}}
		spoil(&in)
		if _, err := blockmodel.Fit(t.Context(), in.Tensor, in.Options, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestAFitStopsWhenCancelled(t *testing.T) {
	table := simulate(t, sample.BlockOptions{Levels: []int{30, 30}, K: []int{3, 3}}).Table
	for _, method := range methods {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := blockmodel.Fit(ctx, table, blockmodel.Options{K: []int{3, 3}, Method: method, BurnIn: 1e9}, func(float64) { cancel() })
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error %v", method, err)
		}
	}
}
