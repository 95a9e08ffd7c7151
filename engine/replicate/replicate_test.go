package replicate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/engine/replicate"
	"biview/internal/dev/testenv"
)

const samples = 80

// cohort has a feature for each loading on one factor. value makes a measurement of a normal variable.
func cohort(t *testing.T, seed int, x, y []float64, value func(float64) float64) *engine.Dataset {
	t.Helper()
	random, factor := rand.New(rand.NewPCG(uint64(seed), 1)), make([]float64, samples)
	var ids []string
	for s := range factor {
		factor[s], ids = random.NormFloat64(), append(ids, fmt.Sprint("s", s))
	}
	view := func(prefix string, loadings []float64) *engine.Table {
		table := &engine.Table{Columns: ids, SamplesIn: engine.InColumns}
		for i, loading := range loadings {
			table.Rows = append(table.Rows, fmt.Sprint(prefix, i))
			for _, f := range factor {
				table.Values = append(table.Values, value(loading*f+random.NormFloat64()))
			}
		}
		return table
	}
	d, _, err := engine.Prepare(t.Context(), view("x", x), view("y", y), engine.PrepareOptions{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func plain(v float64) float64 { return v }

func mustTest(t *testing.T, d *engine.Dataset, modules ...replicate.Module) []replicate.Outcome {
	t.Helper()
	outcomes, err := replicate.Test(t.Context(), d, modules, nil)
	if err != nil {
		t.Fatal(err)
	}
	return outcomes
}

var xLoadings, yLoadings = []float64{0.8, 0.7, -0.9}, []float64{-0.7, -0.8, -0.9, -0.6}

func planted(t *testing.T) replicate.Module {
	t.Helper()
	return replicate.Fix(cohort(t, 1, xLoadings, yLoadings, plain), bimodule.Bimodule{X: []int32{0, 1, 2}, Y: []int32{0, 1, 2, 3}})
}

func TestPValueIsThatOfTheFixedSums(t *testing.T) {
	m, d := planted(t), cohort(t, 2, xLoadings, yLoadings, plain)
	sum := func(view engine.View, weights []float64) []float64 {
		values := make([]float64, samples)
		for i, weight := range weights {
			floats.AddScaled(values, weight, view.Feature(i))
		}
		return values
	}
	r := stat.Correlation(sum(d.X, m.XWeights), sum(d.Y, m.YWeights), nil)
	p := 2 * distuv.StudentsT{Sigma: 1, Nu: samples - 2}.CDF(-r*math.Sqrt((samples-2)/(1-r*r)))
	all := d.Correlations(nil, nil)
	got := mustTest(t, d, m)[0]
	if r < 0.3 || math.Abs(got.ScoreR-r) > 1e-12 || math.Abs(got.Log10P-math.Log10(p)) > 1e-6 || got.SignAgreement != 1 {
		t.Errorf("got %+v, want r %g and log10 p %g", got, r, math.Log10(p))
	}
	if want := math.Sqrt(floats.Dot(all, all) / 12); math.Abs(got.Strength-want) > 1e-12 || !floats.EqualApprox(got.EdgeR, all, 1e-12) {
		t.Errorf("got %+v, want strength %g and edges %v", got, want, all)
	}
}

func TestReversedSignsDoNotReplicate(t *testing.T) {
	m := planted(t)
	d := cohort(t, 2, xLoadings, floats.ScaleTo(make([]float64, 4), -1, yLoadings), plain)
	got := mustTest(t, d, m, replicate.Module{X: m.X, Y: m.Y})
	if got[0].Log10P != 0 || got[0].ScoreR > -0.3 || got[0].SignAgreement != 0 {
		t.Errorf("with weights: %+v", got[0])
	}
	if got[1].Log10P > -3 || !math.IsNaN(got[1].SignAgreement) {
		t.Errorf("by names alone: %+v", got[1])
	}
}

func TestMissingMembersAreLeftOut(t *testing.T) {
	m := planted(t)
	got := mustTest(t, cohort(t, 2, xLoadings[:2], yLoadings[:3], plain), m, replicate.Module{X: []string{"other"}, Y: m.Y})
	some, none := got[0], got[1]
	if !slices.Equal(some.XMissing, []string{"x2"}) || !slices.Equal(some.YMissing, []string{"y3"}) || floats.Count(math.IsNaN, some.EdgeR) != 6 || some.Log10Q > -2 {
		t.Errorf("got %+v", some)
	}
	if !math.IsNaN(none.Strength) || none.Log10Q != 0 || math.Abs(some.Log10Q-some.Log10P) > 1e-12 {
		t.Errorf("a module with no side in the cohort counted as a test: %+v", got)
	}
}

func TestModulesThatDoNotFitTheirMembersAreRefused(t *testing.T) {
	d, one := cohort(t, 1, xLoadings, yLoadings, plain), []string{"x0"}
	for _, m := range []replicate.Module{
		{X: one, Y: one, XWeights: []float64{1}},
		{X: one, Y: one, XWeights: []float64{1}, YWeights: []float64{math.NaN()}},
		{X: one, Y: one, Edges: []engine.Edge{{Y: 1}}},
	} {
		if _, err := replicate.Test(t.Context(), d, []replicate.Module{m}, nil); err == nil {
			t.Errorf("%+v was accepted", m)
		}
	}
}

func TestPValuesHoldOnSkewedData(t *testing.T) {
	rounds := 2
	if testenv.IsLong() {
		rounds = 40
	}
	const side = 60
	for name, value := range map[string]func(float64) float64{
		"normal":     plain,
		"log-normal": func(v float64) float64 { return math.Exp(2 * v) },
		"sparse":     func(v float64) float64 { return math.Pow(max(0, v-1.5), 2) },
	} {
		var logP [2][]float64
		for round := range rounds {
			d := cohort(t, round, make([]float64, side), make([]float64, side), value)
			var modules []replicate.Module
			for x := range slices.Chunk(d.X.Features, 3) {
				for y := range slices.Chunk(d.Y.Features, 2) {
					ones := []float64{1, 1, 1}
					modules = append(modules, replicate.Module{X: x, Y: y, XWeights: ones[:len(x)], YWeights: ones[:len(y)]}, replicate.Module{X: x, Y: y})
				}
			}
			for i, o := range mustTest(t, d, modules...) {
				logP[i%2] = append(logP[i%2], o.Log10P)
			}
		}
		for i, kind := range []string{"with weights", "by names alone"} {
			share := func(p float64) float64 {
				return float64(floats.Count(func(v float64) bool { return v < math.Log10(p) }, logP[i])) / float64(len(logP[i]))
			}
			t.Logf("%s, %s: p < 0.05: %.3f   p < 0.001: %.4f", name, kind, share(0.05), share(0.001))
			if share(0.05) > 0.075 || share(0.001) > 0.004 {
				t.Errorf("%s, %s: too many small p-values", name, kind)
			}
		}
	}
}
