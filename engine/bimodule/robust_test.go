package bimodule

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/scratch"
)

func TestTheBoundOnFragilityIsSure(t *testing.T) {
	settled := 0
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 7))
		n := 30 + rng.IntN(900)
		factor, loading, skew := noise(rng, n), 1.5*rng.Float64(), float64(seed%3)/2
		view := func() (features [][]float64) {
			for range 2 + rng.IntN(12) {
				f := floats.AddScaledTo(make([]float64, n), noise(rng, n), loading, factor)
				for i, v := range f {
					f[i] = v + skew*math.Exp(skew*v)
				}
				features = append(features, f)
			}
			return features
		}
		d := datasetOf(view(), view(), [][]float64{noise(rng, n), noise(rng, n)}[:seed%2*2])
		s, err := NewSearcher(d, 0).newSearch(t.Context(), Options{Alpha: 0.05, PValues: []engine.PValues{engine.NormalPValues, engine.PermutationPValues}[seed/2%2]})
		if err != nil {
			t.Fatal(err)
		}
		x, y, r, room := kernel.Split(d.X.Values, n), kernel.Split(d.Y.Values, n), d.Correlations(nil, nil), new(scratch.Space)
		isRobust := func(sum, logP float64) bool {
			return s.isSurelyRobust([2]null.Outline{s.describeSet(x).Outline(), s.describeSet(y).Outline()}, [2]extremes{extremesOf(x), extremesOf(y)}, sum, logP)
		}
		sum := kernel.SumSquares(r)
		if exact := s.logPWithoutInfluential(room.Copy(x), room.Copy(y), r, math.Inf(-1)); isRobust(sum, exact) {
			t.Errorf("seed %d: the bound is below the log p-value of %g", seed, exact)
		}
		if isRobust(sum, -10) {
			settled++
		}
	}
	if settled < 20 {
		t.Errorf("the bound settled only %d cases", settled)
	}
}
