package study

import (
	"math"
	"slices"
	"testing"

	"biview/engine"
)

func TestBundlesJoinOnlyNearIdenticalFeatures(t *testing.T) {
	// Unit vectors in a plane correlate as the cosine of the angle between them.
	var view engine.View
	for _, r := range []float64{1, 0.951, 0.949, -1, 1} {
		view.Features, view.Values = append(view.Features, ""), append(view.Values, r, math.Sqrt(1-r*r))
	}
	got, err := Bundles(t.Context(), view, []int32{0, 1, 2, 3, 4})
	if want := []int{0, 0, 2, 3, 0}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestBundlesAreFoundAcrossBlocks(t *testing.T) {
	// Feature i is the unit vector along sample i mod 130.
	const samples, count = 130, mostCompared + 1
	view, features := engine.View{Features: make([]string, count), Values: make([]float64, count*samples)}, make([]int32, count)
	for i := range features {
		features[i], view.Values[i*samples+i%samples] = int32(i), 1
	}
	got, err := Bundles(t.Context(), view, features)
	if err != nil {
		t.Fatal(err)
	}
	for i, leader := range got {
		if leader != i%samples {
			t.Fatalf("feature %d is bundled with %d", i, leader)
		}
	}
}
