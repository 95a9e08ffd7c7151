package adjusted_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/adjusted"
	"biview/engine/internal/adjusted/adjustedtest"
	"biview/internal/base/naming"
)

const samples = 203

// draw returns features up to most, and a basis whose last vector nearly explains the first feature.
func draw(most, rank int) (raw, basis [][]float64) {
	random := rand.New(rand.NewPCG(uint64(most), uint64(rank)))
	for range 12 {
		values := make([]float64, samples)
		for range samples / 5 {
			values[random.IntN(samples)] = float64(random.IntN(most + 1))
		}
		raw = append(raw, values)
	}
	ones := slices.Repeat([]float64{1}, samples)
	basis = append(basis, floats.ScaleTo(ones, 1/floats.Norm(ones, 2), ones))
	for len(basis) < rank {
		vector := make([]float64, samples)
		for s := range vector {
			if vector[s] = random.NormFloat64(); len(basis) == rank-1 {
				vector[s] += 100 * raw[0][s]
			}
		}
		adjusted.Standardise(vector, basis)
		basis = append(basis, vector)
	}
	return raw, basis
}

func checkTerms(t *testing.T, v *adjusted.View) {
	t.Helper()
	shares := make([]float64, len(v.Basis()))
	for i := range v.Features() {
		sum := v.Raw(make([]float64, samples), i)
		if v.IsSparse() {
			listed := v.NonZeros(i, new(adjusted.NonZeros))
			values := slices.Repeat([]float64{listed.Background}, samples)
			for k, s := range listed.Samples {
				values[s] = listed.Values[k]
			}
			if !slices.Equal(values, sum) {
				t.Errorf("feature %d: the non-zeros are not the raw values", i)
			}
		}
		floats.Scale(v.Terms(shares, i), sum)
		for k, vector := range v.Basis() {
			floats.AddScaled(sum, -shares[k], vector)
		}
		if !floats.EqualApprox(sum, v.Feature(make([]float64, samples), i), 1e-12) {
			t.Errorf("feature %d is not the sum of its terms", i)
		}
	}
}

func TestViewsRepeatTheDenseSteps(t *testing.T) {
	for _, c := range []struct {
		most, rank int
		build      func(raw, basis [][]float64) *adjusted.View
		tolerance  float64
	}{
		{2, 1, adjustedtest.Coded, 0}, {2, 4, adjustedtest.Coded, 0}, {254, 1, adjustedtest.Coded, 0}, {9, 2, adjustedtest.Coded, 0},
		{1000, 1, adjustedtest.Sparse, 1e-13}, {3, 4, adjustedtest.Sparse, 1e-13},
	} {
		raw, basis := draw(c.most, c.rank)
		view, order := c.build(raw, basis), rand.New(rand.NewPCG(1, 2)).Perm(samples)
		permuted, err := view.Permuted(t.Context(), []int32{0, 2, 4, 6, 8, 10}, order, basis, 1e-20)
		if err != nil {
			t.Fatal(err)
		}
		for i, want := range raw {
			adjusted.Standardise(want, basis)
			if got := view.Feature(make([]float64, samples), i); !floats.EqualApprox(got, want, c.tolerance) {
				t.Errorf("up to %d, rank %d: feature %d differs", c.most, c.rank, i)
			}
			if i%2 == 0 {
				want = naming.Pick(want, order)
				floats.Scale(1/adjusted.Project(want, basis), want)
			}
			if got := permuted.Feature(make([]float64, samples), i); !floats.EqualApprox(got, want, c.tolerance) {
				t.Errorf("up to %d, rank %d: permuted feature %d differs", c.most, c.rank, i)
			}
		}
		checkTerms(t, view)
		checkTerms(t, permuted.Pick([]int32{5, 0, 2}))
	}
}
