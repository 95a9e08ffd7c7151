package blockmodel

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/kernel"
)

const viewSamples = 24

var halves = []Stratum{{"first", identity(viewSamples)[:viewSamples/2]}, {"second", identity(viewSamples)[viewSamples/2:]}}

// factorViews follow three factors. Feature 1 is constant, and every flatEvery-th is so in the first half.
func factorViews(p, q, flatEvery int) *engine.Dataset {
	random, d := rand.New(rand.NewPCG(1, 2)), &engine.Dataset{Samples: make([]string, viewSamples)}
	factors := make([]float64, 3*viewSamples)
	for i := range factors {
		factors[i] = random.NormFloat64()
	}
	for view, count := range map[*engine.View]int{&d.X: p, &d.Y: q} {
		random := rand.New(rand.NewPCG(uint64(count), 3))
		view.Features, view.Values = make([]string, count), make([]float64, count*viewSamples)
		for at := range view.Values {
			if feature := at / viewSamples; feature != 1 && (feature%flatEvery != 0 || at%viewSamples >= viewSamples/2) {
				view.Values[at] = factors[at%len(factors)] + random.NormFloat64()
			}
		}
	}
	return d
}

func bandSmallTables(t *testing.T, held int) {
	t.Helper()
	least, most := leastBanded, mostHeld
	t.Cleanup(func() { leastBanded, mostHeld = least, most })
	leastBanded, mostHeld = 2*sampleCells, held
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAFitInBandsIsThatOfTheTensor(t *testing.T) {
	known := make([][]int, 1203)
	known[4], known[700] = []int{0}, []int{1, 2}
	for name, c := range map[string]struct {
		p, q, held int
		strata     []Stratum
		o          Options
	}{
		"held, X longer":     {4501, 50, mostHeld, nil, Options{K: []int{3, 2}}},
		"held, Y longer":     {190, 1203, mostHeld, nil, Options{K: []int{2, 3}, Priors: []Prior{{}, {Known: known}}}},
		"computed, Y longer": {260, 902, 10_000, nil, Options{K: []int{3, 1}}},
		"nothing kept":       {703, 300, 0, nil, Options{K: []int{3, 3}}},
		"strata":             {203, 600, 10_000, halves, Options{K: []int{3, 3, 2}}},
	} {
		t.Run(name, func(t *testing.T) {
			d := factorViews(c.p, c.q, 17)
			tensor := must(Correlations(d, nil, nil, c.strata))
			bandSmallTables(t, c.held)
			table := must(NewCorrelationTable(t.Context(), d, nil, nil, c.strata, nil))
			c.o.Starts = 2
			got, want := must(table.Fit(t.Context(), c.o, nil)), must(Fit(t.Context(), tensor, c.o, nil))
			if table.summary == nil || (table.layers[0].held != nil) != (c.held > 10_000) {
				t.Error("the table was not fitted in the way that this case is for")
			}
			// Where the compiler fuses arithmetic, it may do so differently in the two.
			if !floats.EqualApprox(got.B, want.B, 1e-9) || math.Abs(got.BIC/want.BIC-1) > 1e-12 || kernel.Names()[0] != "neon" && !reflect.DeepEqual(got, want) {
				t.Errorf("B is %v with %+v, and for the tensor %v with %+v", got.B, got.Score, want.B, want.Score)
			}
		})
	}
}

func TestKIsChosenAndAStratumFittedAsForTheTensor(t *testing.T) {
	d := factorViews(1100, 230, 50)
	tensor := must(Correlations(d, nil, nil, halves))
	bandSmallTables(t, 0)
	table := must(NewCorrelationTable(t.Context(), d, nil, nil, halves, nil))
	o := ChooseOptions{Options: Options{K: []int{0, 2, 1}, Starts: 1}, Largest: 3}
	if got, want := must(table.Choose(t.Context(), o, nil)), must(Choose(t.Context(), tensor, o, nil)); !reflect.DeepEqual(got, want) {
		t.Errorf("the choice is %+v, and for the tensor %+v", got, want)
	}
	o.K[0] = 2
	got, want := must(table.Only(1).Fit(t.Context(), o.Options, nil)), must(Fit(t.Context(), SelectLevels(tensor, 2, []int{1}), o.Options, nil))
	if !floats.EqualApprox(got.B, want.B, 1e-9) {
		t.Errorf("B of one stratum is %v, and for the tensor %v", got.B, want.B)
	}
	cells := kernel.NewVectors(2, 2)
	if err := table.Fill(t.Context(), cells, []int32{2, 1}, []int32{2, 0}, 0); err != nil || cells[0][0] != tensor.Values[0] || !math.IsNaN(cells[0][1]) || !math.IsNaN(cells[1][0]) {
		t.Errorf("got the cells %v and error %v", cells, err)
	}
}

func TestAFitInBandsReportsAndStopsAtEveryStage(t *testing.T) {
	bandSmallTables(t, 0)
	d := factorViews(2500, 100, 50)
	for _, stopAt := range []float64{0, 0.08, 0.15, 0.3, 0.38, 0.96} {
		ctx, cancel := context.WithCancel(t.Context())
		last := 0.0
		_, err := must(NewCorrelationTable(ctx, d, nil, nil, nil, nil)).Fit(ctx, Options{K: []int{3, 3}, Starts: 1}, func(done float64) {
			if done < last-1e-12 {
				t.Errorf("progress fell from %g to %g", last, done)
			}
			if last = done; done > stopAt {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("stopped at %g, the fit ended with %v", stopAt, err)
		}
	}
}

func TestBadArgumentsGiveEmptyAnswers(t *testing.T) {
	one := [][]float64{{1, 0}}
	for _, pair := range [][2][][]float64{{}, {one, nil}, {one, {{1}}}, {{{1, 0}, {1}}, {{1, 0}, {0, 1}}}, {one, {{math.NaN(), 0}}}, {{{math.Inf(1), 0}}, one}} {
		if got := Match(pair[0], pair[1]); got != nil {
			t.Errorf("Match%v = %v", pair, got)
		}
	}
	if len(Censor(nil, math.Signbit).Values)+len(Censor(&engine.Tensor{Values: []float64{1}}, nil).Values) != 0 {
		t.Error("Censor made cells from nothing")
	}
	for _, c := range [][2][]int{{}, {{3, 4}, nil}, {{3, 4}, {2}}, {{3}, {2, 2}}, {{0, 0}, {2, 2}}, {{3, 4}, {-1, 2}}} {
		if o := (Options{K: c[1], Method: VEM}); EstimateCost(c[0], 12, o) != (Cost{}) || EstimateCorrelationCost(c[0], 12, o) != (Cost{}) {
			t.Errorf("levels %v and k %v have a cost", c[0], c[1])
		}
	}
	table := must(NewCorrelationTable(t.Context(), factorViews(3, 4, 9), nil, nil, nil, nil))
	if table.Only(0) != nil || table.Fill(t.Context(), one, []int32{3}, []int32{0, 1}, 0) == nil ||
		table.Fill(t.Context(), one, []int32{0}, []int32{0}, 0) == nil || table.Fill(t.Context(), one, []int32{0}, []int32{0, 1}, 1) == nil {
		t.Error("a cell outside the table, or room of the wrong shape, was accepted")
	}
}
