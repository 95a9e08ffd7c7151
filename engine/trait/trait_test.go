package trait_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/trait"
	"biview/internal/dev/testenv"
)

func fill(n int, value func(sample int) float64) []float64 {
	values := make([]float64, n)
	for s := range values {
		values[s] = value(s)
	}
	return values
}

// draw makes a random variable over some samples.
type draw func(r *rand.Rand, n int) []float64

func normal(r *rand.Rand, n int) []float64 {
	return fill(n, func(int) float64 { return r.NormFloat64() })
}

func logNormal(r *rand.Rand, n int) []float64 {
	return fill(n, func(int) float64 { return math.Exp(2 * r.NormFloat64()) })
}

func sparse(r *rand.Rand, n int) []float64 {
	values := logNormal(r, n)
	for _, s := range r.Perm(n)[n/15:] {
		values[s] = 0
	}
	return values
}

// groups labels so many samples 1, 2 and so on, and the rest 0.
func groups(sizes ...int) draw {
	return func(r *rand.Rand, n int) []float64 {
		values, order := make([]float64, n), r.Perm(n)
		for label, size := range sizes {
			for _, s := range order[:size] {
				values[s] = float64(label + 1)
			}
			order = order[size:]
		}
		return values
	}
}

// subjectOf gives the first 12 subjects one visit each, and the others six.
func subjectOf(sample int) int { return min(sample, 12+(sample-12)/6) }

func ofSubjects(of draw) draw {
	return func(r *rand.Rand, n int) []float64 {
		values := of(r, subjectOf(n-1)+1)
		return fill(n, func(s int) float64 { return values[subjectOf(s)] })
	}
}

func plusNoise(of draw, sd float64) draw {
	return func(r *rand.Rand, n int) []float64 {
		return floats.AddScaledTo(make([]float64, n), of(r, n), sd, normal(r, n))
	}
}

func series(r *rand.Rand, n int) []float64 {
	values := normal(r, n)
	for s := 1; s < n; s++ {
		values[s] = 0.8*values[s-1] + 0.6*values[s]
	}
	return values
}

func siblings(r *rand.Rand, n int) []float64 {
	families := normal(r, n)
	return fill(n, func(s int) float64 { return families[s/4] + r.NormFloat64() })
}

func kinshipOfSiblings(n int) *engine.Table {
	return &engine.Table{Rows: sampleIDs(n), Columns: sampleIDs(n), Values: fill(n*n, func(i int) float64 {
		switch a, b := i/n, i%n; {
		case a == b:
			return 1
		case a/4 == b/4:
			return 0.5
		}
		return 0
	})}
}

func TestIndependentTraitsAreFoundNoMoreThanByChance(t *testing.T) {
	const n = 120
	subjects, age := fill(n, func(s int) float64 { return float64(subjectOf(s)) }), logNormal(rand.New(rand.NewPCG(1, 1)), n)
	adjusted := engine.PrepareOptions{Covariates: annotations("age", age)}
	repeated := engine.PrepareOptions{SampleAnnotations: annotations("subject", subjects), Subject: "subject"}
	rounds := 1
	if testenv.IsLong() {
		rounds = 20
	}
	for _, c := range []struct {
		name         string
		score, trait draw
		groups       bool
		options      engine.PrepareOptions
	}{
		{name: "normal", score: normal, trait: normal},
		{name: "log-normal", score: logNormal, trait: logNormal},
		{name: "sparse", score: sparse, trait: sparse},
		{name: "sparse, a group of 3", score: sparse, trait: groups(3), groups: true},
		{name: "sparse, several small groups", score: sparse, trait: groups(3, 3, 5, 40), groups: true},
		{name: "two modes, a group of 4", score: plusNoise(groups(12), 0.05), trait: groups(4), groups: true},
		{name: "log-normal, covariate", score: logNormal, trait: groups(3, 4), groups: true, options: adjusted},
		{name: "sparse, covariate", score: sparse, trait: groups(5), groups: true, options: adjusted},
		{name: "between subjects", score: plusNoise(ofSubjects(normal), 1), trait: ofSubjects(groups(15)), groups: true, options: repeated},
		{name: "between subjects, undeclared", score: plusNoise(ofSubjects(normal), 1), trait: ofSubjects(normal)},
		{name: "between subjects, skewed", score: plusNoise(ofSubjects(logNormal), 1), trait: ofSubjects(groups(2)), groups: true, options: repeated},
		{name: "mostly between subjects", score: plusNoise(ofSubjects(normal), 0.5), trait: plusNoise(ofSubjects(normal), 0.1), options: repeated},
		{name: "series", score: series, trait: series, options: engine.PrepareOptions{Time: "rows"}},
		{name: "siblings", score: siblings, trait: siblings, options: engine.PrepareOptions{Kinship: kinshipOfSiblings(n)}},
	} {
		var tests, under5, under01 float64
		for round := range rounds {
			random := rand.New(rand.NewPCG(uint64(round), 2))
			var features [][]float64
			var traits []trait.Trait
			for range 50 {
				features = append(features, c.score(random, n))
				traits = append(traits, trait.Trait{Values: c.trait(random, n), Groups: c.groups, Subjects: texts(subjects)})
			}
			d, scores := prepare(t, features, c.options)
			for _, a := range slices.Concat(mustTest(t, d, scores, traits...)...) {
				if tests++; a.Log10P < math.Log10(0.05) {
					under5++
				}
				if a.Log10P < -3 {
					under01++
				}
			}
		}
		t.Logf("%-30s p < 0.05: %.3f   p < 0.001: %.4f", c.name, under5/tests, under01/tests)
		if under5/tests > 0.07 || under01/tests > 0.003 {
			t.Errorf("%s: %g of %g p-values are under 0.05, and %g under 0.001", c.name, under5, tests, under01)
		}
	}
}

func TestSixSamplesCannotBeSurprising(t *testing.T) {
	d, scores := prepare(t, [][]float64{{0, 0.01, 0.02, 5, 5.01, 5.02}}, engine.PrepareOptions{})
	got := mustTest(t, d, scores, trait.Trait{Values: []float64{0, 0, 0, 1, 1, 1}, Groups: true})[0][0]
	if math.Abs(got.Log10P+1) > 1e-12 {
		t.Errorf("two of the twenty ways to part six samples are as extreme, but log10 p is %g", got.Log10P)
	}
}

func TestPValuesGoBelowTheSmallestFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	values := normal(random, 3000)
	d, scores := prepare(t, [][]float64{floats.AddScaledTo(make([]float64, 3000), values, 0.5, normal(random, 3000))}, engine.PrepareOptions{})
	if got := mustTest(t, d, scores, trait.Trait{Values: values})[0][0]; got.Log10P > -900 || got.Log10P < -1200 {
		t.Errorf("got %+v", got)
	}
}

func TestUntestableTraitsDoNotCountAsTests(t *testing.T) {
	const n = 40
	random := rand.New(rand.NewPCG(1, 4))
	age := normal(random, n)
	d, scores := prepare(t, [][]float64{normal(random, n), normal(random, n)}, engine.PrepareOptions{Covariates: annotations("age", age)})
	table := mustTest(t, d, scores,
		trait.Trait{Values: floats.AddScaledTo(make([]float64, n), scores[0], 0.1, normal(random, n))},
		trait.Trait{Values: fill(n, func(s int) float64 { return 12*age[s] + 3 })},
		trait.Trait{Values: fill(n, func(int) float64 { return math.NaN() })},
		trait.Trait{Values: make([]float64, n), Groups: true},
		trait.Trait{Values: normal(random, n), Groups: true})
	for i, a := range table[0][1:] {
		if !math.IsNaN(a.Effect) || a.Log10Q != 0 {
			t.Errorf("trait %d was tested: %+v", i+1, a)
		}
	}
	if best := table[0][0]; math.Abs(best.Log10Q-best.Log10P-math.Log10(2)) > 1e-12 {
		t.Errorf("the better of two tests is %+v", best)
	}
	if _, err := trait.Test(t.Context(), d, scores, []trait.Trait{{Values: age[1:]}}); err == nil {
		t.Error("a trait of the wrong length was accepted")
	}
}

func BenchmarkThousandModulesAgainstTwentyTraits(b *testing.B) {
	const n = 500
	random := rand.New(rand.NewPCG(1, 5))
	var features [][]float64
	var traits []trait.Trait
	for range 1000 {
		features = append(features, normal(random, n))
	}
	for range 10 {
		traits = append(traits, trait.Trait{Values: normal(random, n)}, trait.Trait{Values: groups(100, 100, 100)(random, n), Groups: true})
	}
	d, scores := prepare(b, features, engine.PrepareOptions{})
	for b.Loop() {
		mustTest(b, d, scores, traits...)
	}
}
