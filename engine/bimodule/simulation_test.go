package bimodule_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/dev/testenv"
	"biview/sample"
)

func simulate(t testing.TB, options sample.BimoduleOptions) (*sample.Study, *engine.Dataset) {
	study, err := sample.Bimodules(t.Context(), options, nil)
	check(t, err)
	d, _, err := engine.Prepare(t.Context(), study.X, study.Y, engine.PrepareOptions{ReuseTables: true}, nil)
	check(t, err)
	return study, d
}

// recovery holds the best Jaccard of each target of strength over 0.4, and the edge error of each bimodule.
type recovery struct{ jaccards, edgeErrors []float64 }

// add scores a result as section B.2.1 does, leaving out the features of Y that ignore reports.
func (r *recovery) add(study *sample.Study, d *engine.Dataset, found []bimodule.Bimodule, ignore func(y int32) bool) {
	for _, target := range study.Targets {
		if target.Strength > 0.4 {
			best := 0.0
			for _, b := range found {
				best = max(best, target.Jaccard(b.X, slices.DeleteFunc(slices.Clone(b.Y), ignore)))
			}
			r.jaccards = append(r.jaccards, best)
		}
	}
	for _, b := range found {
		edges := slices.DeleteFunc(bimodule.Edges(d, b), func(e engine.Edge) bool { return ignore(e.Y) })
		r.edgeErrors = append(r.edgeErrors, study.EdgeError(edges))
	}
}

// A bridge feature is truly correlated with every X of the targets that it joins,
// yet the paper's scores count it as a mistake. So they are given both ways.
func TestThePapersSimulationIsRecovered(t *testing.T) {
	testenv.Long(t)
	var strict, withoutBridges, listed, withParts recovery
	for seed := uint64(1); seed <= 5; seed++ {
		study, d := simulate(t, sample.BimoduleOptions{Samples: 200, XFeatures: 100_000, YFeatures: 20_000, Targets: 500, Seed: seed})
		options := bimodule.Options{Alpha: 0.01, PValues: guarded}
		result, err := bimodule.Search(t.Context(), d, options, nil)
		check(t, err)
		bridges := map[int32]bool{}
		for _, e := range study.Bridges {
			bridges[e.Y] = true
		}
		strict.add(study, d, result.Bimodules, func(int32) bool { return false })
		withoutBridges.add(study, d, result.Bimodules, func(y int32) bool { return bridges[y] })
		listed.add(study, d, result.Representatives(), func(int32) bool { return false })
		withParts.add(study, d, shown(t, d, result, options), func(int32) bool { return false })
	}
	for _, scores := range []struct {
		name string
		recovery
		leastJaccard, mostEdgeError float64
	}{
		{"as in the paper", strict, 0.9, 0.03}, {"without bridge features", withoutBridges, 0.95, 0.005},
		{"representatives", listed, 0.85, 0.05}, {"representatives and their parts", withParts, 0.93, 0.05},
	} {
		jaccard, edgeError := stat.Mean(scores.jaccards, nil), stat.Mean(scores.edgeErrors, nil)
		t.Logf("%s: Jaccard %.4f over %d targets, edge error %.4f over %d bimodules", scores.name, jaccard, len(scores.jaccards), edgeError, len(scores.edgeErrors))
		if !(jaccard >= scores.leastJaccard && edgeError <= scores.mostEdgeError) {
			t.Errorf("%s: want a Jaccard of at least %g and an edge error of at most %g", scores.name, scores.leastJaccard, scores.mostEdgeError)
		}
	}
}
