package sample

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestJoinedModulesHaveTheStatedCorrelations(t *testing.T) {
	study, err := Joined(t.Context(), JoinedOptions{Samples: 20_000, XFeatures: 18, YFeatures: 9, Modules: 2, Correlation: 0.5, Loadings: [2]float64{0.8, 0.8}, SizeRatio: 3})
	if err != nil {
		t.Fatal(err)
	}
	small, large := study.Targets[0], study.Targets[1]
	if len(small.X) != 4 || len(large.X) != 8 || len(small.Y)+len(large.Y) != 6 || math.Abs(small.Strength-0.64) > 1e-12 {
		t.Errorf("the targets are %+v", study.Targets)
	}
	for y, want := range map[int32]float64{small.Y[0]: 0.64, large.Y[0]: 0.32, 8: 0} {
		if r := stat.Correlation(featureRow(study.X, small.X[0]), featureRow(study.Y, y), nil); math.Abs(math.Abs(r)-want) > 0.02 {
			t.Errorf("feature %d of Y correlates at %.3f, want ±%g", y, r, want)
		}
	}
}

func TestJoinedModulesShareFeaturesAndLoseValues(t *testing.T) {
	study, err := Joined(t.Context(), JoinedOptions{Samples: 500, XFeatures: 45, YFeatures: 45, Modules: 3, Shared: 0.2, Zeros: 0.8})
	if err != nil {
		t.Fatal(err)
	}
	for k, target := range study.Targets {
		if shared := sharedMembers(target.X, study.Targets[(k+1)%3].X); len(target.X) != 12 || shared != 2 || !slices.IsSorted(target.X) {
			t.Errorf("target %d is %v, and shares %d with the next", k, target.X, shared)
		}
	}
	values := study.X.Values
	if above := len(slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v == 0 })); math.Abs(float64(above)/float64(len(values))-0.2) > 0.02 {
		t.Errorf("%d of %d values are not zero, want a fifth", above, len(values))
	}
}

func TestImpossibleJoinedModulesAreRefused(t *testing.T) {
	for i, spoil := range []func(*JoinedOptions){
		func(o *JoinedOptions) { o.Samples = 0 },
		func(o *JoinedOptions) { o.Modules = 7 },
		func(o *JoinedOptions) { o.Correlation = math.NaN() },
		func(o *JoinedOptions) { o.Zeros = 1 },
		func(o *JoinedOptions) { o.Loadings = [2]float64{0.5, 1.1} },
		func(o *JoinedOptions) { o.SizeRatio = 0.5 },
	} {
		options := JoinedOptions{Samples: 10, XFeatures: 9, YFeatures: 9, Modules: 2}
		spoil(&options)
		if _, err := Joined(t.Context(), options); err == nil {
			t.Errorf("case %d, %+v, was accepted", i, options)
		}
	}
}
