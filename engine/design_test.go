package engine_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/base/parallel"
	"biview/internal/dev/testenv"
)

// outcome is the mean over some simulations of a design.
type outcome struct {
	// ignored is how many features of independent views are in bimodules when the design is not declared.
	ignored float64
	// bimodules and pairs are found in independent views, and shuffled in shuffles of planted ones.
	bimodules, pairs, shuffled, jaccard float64
}

func planted() (truth bimodule.Bimodule) {
	for f := range int32(plantedX) {
		truth.X = append(truth.X, f)
	}
	truth.Y = truth.X[:plantedY]
	return truth
}

func measure(t testing.TB, design design, runs, p, q int) (o outcome) {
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
			best = max(best, bimodule.Jaccard(b, planted()))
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

// A trait of whole subjects, or one that drifts, must correlate with an unrelated score no more than chance allows.
func TestWhitenCalibratesTestsOfTraits(t *testing.T) {
	const trials, limit = 100, 3.84
	for _, design := range []design{designs[0], designs[3], designs[9]} {
		s := design.new(1)
		x, y := s.views(plantedX, plantedY, true)
		d, _ := prepare(t, x, y, s.declared())
		score, _ := bimodule.Scores(d, planted())
		traits := [][]float64{x.Values[:len(score)]}
		for range trials {
			traits = append(traits, s.draw())
		}
		score, traits = d.Whiten(score, traits)
		statistic := func(trait []float64) float64 {
			return math.Pow(stat.Correlation(score, trait, nil), 2) * float64(d.DegreesOfFreedom())
		}
		if rejected := slices.DeleteFunc(slices.Clone(traits[1:]), func(trait []float64) bool { return statistic(trait) < limit }); len(rejected) > 12 {
			t.Errorf("%s: %d of %d unrelated traits are significant at 5%%", design.name, len(rejected), trials)
		}
		if statistic(traits[0]) < 10*limit {
			t.Errorf("%s: a member of the bimodule scores only %.1f", design.name, statistic(traits[0]))
		}
	}
}

func TestHalfPermutationsFindFewFalseEdgesUnderADesign(t *testing.T) {
	for _, design := range []design{designs[1], designs[2]} {
		s := design.new(1)
		x, y := s.views(60, 40, true)
		d, _ := prepare(t, x, y, s.declared())
		trials, err := bimodule.EdgeErrors(t.Context(), d, searchOptions, []float64{0.01}, 0, nil)
		if err != nil || trials[0].Bimodules == 0 || trials[0].EdgeError > 0.1 {
			t.Errorf("%s: got %+v and %v", design.name, trials, err)
		}
	}
}

func TestWhiteningDependsOnNeitherThreadsNorTheOrderOfSamples(t *testing.T) {
	defer parallel.SetWorkers(0)
	s := designs[len(designs)-1].new(1)
	x, y := s.views(30, 4, true)
	parallel.SetWorkers(1)
	want, _ := prepare(t, x, y, s.declared())
	parallel.SetWorkers(3)
	if got, _ := prepare(t, x, y, s.declared()); !slices.Equal(got.X.Values, want.X.Values) || got.Check() != nil {
		t.Error("three threads give other values")
	}
	slices.Reverse(x.Columns)
	for row := range slices.Chunk(x.Values, len(x.Columns)) {
		slices.Reverse(row)
	}
	if got, _ := prepare(t, x, y, s.declared()); !floats.EqualApprox(got.Correlations(nil, nil), want.Correlations(nil, nil), 1e-8) {
		t.Error("another order of samples gives other correlations")
	}
}

// BenchmarkWhitening prepares 10,000 features on about 200 samples.
func BenchmarkWhitening(b *testing.B) {
	for _, design := range []design{designs[0], designs[2], designs[6], designs[9]} {
		b.Run(design.name, func(b *testing.B) {
			s := design.new(1)
			x, y := s.views(8000, 2000, true)
			for b.Loop() {
				prepare(b, x, y, s.declared())
			}
		})
	}
}
