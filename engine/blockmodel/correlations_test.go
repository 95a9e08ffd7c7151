package blockmodel_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/blockmodel"
)

func TestCorrelationsAreFisherTransformedWithinStrata(t *testing.T) {
	x, flatAtFirst, y := []float64{1, 4, 2, 8, 5, 7, 1, 3}, []float64{2, 2, 2, 2, 1, 5, 2, 9}, []float64{3, 1, 4, 1, 5, 9, 2, 6}
	d := &engine.Dataset{
		Samples: make([]string, 8),
		X:       engine.View{Features: []string{"x", "flat at first"}, Values: slices.Concat(x, flatAtFirst)},
		Y:       engine.View{Features: []string{"y", "x again"}, Values: slices.Concat(y, x)},
	}
	z := func(a, b []float64) float64 { return math.Atanh(stat.Correlation(a, b, nil)) }
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }

	whole, err := blockmodel.Correlations(d, []int32{0}, nil, nil)
	if want := []float64{z(x, y), math.Atanh(0.999)}; err != nil || !slices.EqualFunc(whole.Values, want, near) {
		t.Errorf("got %v, %v; want %v", whole, err, want)
	}
	strata := []blockmodel.Stratum{{Name: "a", Samples: []int{0, 1, 2, 3}}, {Name: "b", Samples: []int{4, 5, 6, 7}}}
	split, err := blockmodel.Correlations(d, nil, []int32{0}, strata)
	want := []float64{z(x[:4], y[:4]), z(x[4:], y[4:]), z(flatAtFirst[4:], y[4:])}
	if err != nil || !slices.EqualFunc(split.Values, want, near) || !slices.Equal(split.Index, []int32{0, 0, 0, 0, 0, 1, 1, 0, 1}) || len(split.Notices) != 1 {
		t.Errorf("got %v, %v; want %v", split, err, want)
	}
	if second := blockmodel.SelectLevels(split, 2, []int{1}); !slices.EqualFunc(second.Values, want[1:], near) || !slices.Equal(second.Index, []int32{0, 0, 0, 1, 0, 0}) {
		t.Errorf("the second stratum alone is %v", second)
	}
	if _, err := blockmodel.Correlations(d, nil, nil, []blockmodel.Stratum{{Name: "few", Samples: []int{0, 1, 2}}}); err == nil {
		t.Error("three samples were accepted")
	}
}
