package engine_test

import (
	"testing"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/dev/testenv"
)

// outcome is the mean over some simulations of a design.
type outcome struct {
	// ignored is how many features of independent views are in bimodules when the design is not declared.
	ignored float64
	// bimodules and pairs are found in independent views, and shuffled in shuffles of planted ones.
	bimodules, pairs, shuffled, jaccard float64
}

func measure(t testing.TB, design design, runs, p, q int) (o outcome) {
	var truth bimodule.Bimodule
	for f := range int32(plantedX) {
		truth.X = append(truth.X, f)
	}
	truth.Y = truth.X[:plantedY]
	share := 1 / float64(runs)
	for seed := range runs {
		s := design.new(seed)
		x, y := s.views(p, q, false)
		d, _ := prepare(t, x, y, engine.PrepareOptions{})
		largest := 0
		for _, b := range search(t, d) {
			largest = max(largest, len(b.X)+len(b.Y))
		}
		o.ignored += share * float64(largest)
		d, _ = prepare(t, x, y, s.declared())
		o.bimodules += share * float64(len(search(t, d)))
		o.pairs += share * float64(len(significantPairs(t, d)))

		x, y = s.views(p, q, true)
		d, _ = prepare(t, x, y, s.declared())
		best := 0.0
		for _, b := range search(t, d) {
			best = max(best, bimodule.Jaccard(b, truth))
		}
		o.jaccard += share * best
		shuffled, err := bimodule.Shuffle(t.Context(), d, searchOptions, seed, nil)
		if err != nil {
			t.Fatal(err)
		}
		o.shuffled += share * float64(len(shuffled.Representatives()))
	}
	return o
}

func TestDeclaredDesignsLeaveNoChanceFindings(t *testing.T) {
	runs := 1
	if testenv.IsLong() {
		runs = 8
	}
	chance := 0.0
	for _, design := range designs {
		o := measure(t, design, runs, 60, 40)
		// One run may hold a chance bimodule, as independent samples' may.
		if o.ignored < 30 || o.jaccard < 0.9 || o.pairs > 2 || runs > 1 && max(o.bimodules, o.shuffled) >= 1 {
			t.Errorf("%s: %+v", design.name, o)
		}
		chance += (o.bimodules + o.shuffled) / float64(2*len(designs))
	}
	if chance > 0.5 {
		t.Errorf("a search of independent or shuffled views finds %.2f bimodules", chance)
	}
}

// BenchmarkDesigns reports the table of docs/dependence.md.
func BenchmarkDesigns(b *testing.B) {
	for _, design := range designs {
		b.Run(design.name, func(b *testing.B) {
			o := measure(b, design, 20, 300, 200)
			b.ReportMetric(o.ignored, "ignored-size")
			b.ReportMetric(o.bimodules, "bimodules")
			b.ReportMetric(o.pairs, "pairs")
			b.ReportMetric(o.shuffled, "shuffled")
			b.ReportMetric(o.jaccard, "jaccard")
		})
	}
}
