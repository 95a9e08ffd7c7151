package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"biview/engine"
	"biview/internal/dev/testenv"
)

// manyCounts has enough samples to show the least trace of a depth that both views share.
// Each view has factors of its own, which move its totals too.
func manyCounts(seed int, typical [2]float64, planted bool) (x, y *engine.Table) {
	const n = 3000
	s := newStudy(seed, n, always(1))
	x, y = s.views(300, 60, planted)
	source, depth := rand.NewPCG(uint64(seed), 1), s.noise()
	for v, table := range []*engine.Table{x, y} {
		countModel{typical: typical[v], levelSD: 0.7, depthSD: 0.5, ownSD: 0.8}.draw(table, depth, s.random, source)
	}
	return x, y
}

var depthAdjusted = engine.PrepareOptions{TransformX: engine.TMM, TransformY: engine.TMM, AdjustDepth: true}

func chanceInManyCounts(t testing.TB, runs int, typical [2]float64) (pairs, bimodules float64) {
	for seed := range runs {
		x, y := manyCounts(seed, typical, false)
		advised := depthAdjusted
		if min(typical[0], typical[1]) > 10 {
			advised.TransformX, advised.TransformY = engine.MedianRatio, engine.MedianRatio
		}
		d, _ := prepare(t, x, y, advised)
		pairs, bimodules = pairs+float64(len(significantPairs(t, d))), bimodules+float64(len(search(t, d)))
	}
	return pairs / float64(runs), bimodules / float64(runs)
}

func TestManySamplesShowNoTraceOfDepth(t *testing.T) {
	runs := 2
	if testenv.IsLong() {
		runs = 6
	}
	check := func(typical [2]float64) {
		if pairs, bimodules := chanceInManyCounts(t, runs, typical); pairs >= 1 || bimodules >= 1 {
			t.Errorf("counts about %g: %g pairs and %g bimodules", typical, pairs, bimodules)
		}
	}
	check([2]float64{0.08, 1})
	check([2]float64{30, 30})
	engine.TreatAsLarge(t)
	check([2]float64{0.08, 1})
}

func TestAnUnweightedViewKeepsThePlantedPairs(t *testing.T) {
	found := func() int {
		x, y := manyCounts(0, [2]float64{0.08, 30}, true)
		d, _ := prepare(t, x, y, depthAdjusted)
		return len(slices.DeleteFunc(significantPairs(t, d), func(p engine.Pair) bool { return p.X >= plantedX || p.Y >= plantedY }))
	}
	weighted := found()
	engine.TreatAsLarge(t)
	if unweighted := found(); weighted < plantedX*plantedY/2 || 10*unweighted < 9*weighted {
		t.Errorf("found %d planted pairs, and %d with weights", unweighted, weighted)
	}
}

func TestAWeakDepthInManySamplesDrawsAWarning(t *testing.T) {
	const n = 8000
	for _, shared := range []float64{0, 0.3} {
		s := newStudy(1, n, always(1))
		x, y := s.views(300, 40, false)
		source, depths := rand.NewPCG(1, 1), [2][]float64{s.noise(), s.noise()}
		for v, table := range []*engine.Table{x, y} {
			for i := range table.Values {
				depth := depths[v][i%n] + float64(v)*shared*depths[0][i%n]
				table.Values[i] = distuv.Poisson{Lambda: []float64{0.04, 10}[v] * math.Exp(0.5*depth), Src: source}.Rand()
			}
		}
		_, report := prepare(t, x, y, engine.PrepareOptions{})
		if warned := slices.ContainsFunc(report.Concerns, func(c engine.Concern) bool { return c.Cause == engine.Depth }); warned != (shared > 0) {
			t.Errorf("sharing %g of the depth: got %v", shared, report.Concerns)
		}
	}
}

// BenchmarkDepthInManySamples reports figures of docs/cleaning.md.
func BenchmarkDepthInManySamples(b *testing.B) {
	for _, typical := range [][2]float64{{0.08, 1}, {0.08, 30}, {30, 30}} {
		b.Run(fmt.Sprint(typical), func(b *testing.B) {
			pairs, bimodules := chanceInManyCounts(b, 10, typical)
			b.ReportMetric(pairs, "pairs")
			b.ReportMetric(bimodules, "bimodules")
		})
	}
}
