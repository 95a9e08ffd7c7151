package bimodules

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/dev/testenv"
	"biview/internal/method"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/traits"
)

func publicStudy(t *testing.T, name string) param.Settings {
	t.Helper()
	s := param.Defaults()
	for pattern, path := range map[string]*string{"x.csv*": &s.Input.X, "y.csv*": &s.Input.Y, "samples.csv": &s.Annotation.Samples} {
		if found, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data", name), pattern)); found != nil {
			*path = found[0]
		}
	}
	return s
}

func loaded(t *testing.T, s param.Settings) *study.Inputs {
	t.Helper()
	in, err := study.NewLoader(study.Options{}).Load(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func searchedWithParts(t *testing.T, in *study.Inputs, s param.Settings) *Result {
	t.Helper()
	r, err := Search(t.Context(), in, s, nil, nil)
	if err == nil {
		r, err = r.WithParts(t.Context(), in, nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestPublicStudiesFollowTheirKnownTraitsAndNoShuffledOnes(t *testing.T) {
	const shuffles = 200
	for name, known := range map[string][]string{"nutrimouse": {"diet", "genotype"}, "breast-tcga": {"subtype"}, "liver-toxicity": {"Dose.Group"}} {
		s := publicStudy(t, name)
		in := loaded(t, s)
		r := searchedWithParts(t, in, s)
		table := method.ReportedTraits(r, in)
		for _, trait := range known {
			if !slices.ContainsFunc(table.Rows, func(row *traits.Row) bool { return strings.HasPrefix(row.TopPhrase(), trait) }) {
				t.Errorf("%s: %s is no module's top trait", name, trait)
			}
		}
		random, found := rand.New(rand.NewPCG(1, 1)), 0
		for range shuffles {
			shuffled, order := in.Traits, random.Perm(len(in.Data.Samples))
			shuffled.Columns = slices.Clone(shuffled.Columns)
			for c, column := range shuffled.Columns {
				shuffled.Columns[c].Values = naming.Pick(column.Values, order)
			}
			table, err := shuffled.Test(t.Context(), r.TraitModules(in))
			if err != nil {
				t.Fatal(err)
			}
			if slices.ContainsFunc(table.Rows, func(row *traits.Row) bool { return row.TopPhrase() != "" }) {
				found++
			}
		}
		t.Logf("%s: %s; anything is found in %d of %d shuffles", name, method.TraitSummary(table), found, shuffles)
		if found > shuffles*8/100 {
			t.Errorf("%s: too much is found in shuffled traits", name)
		}
	}
}

// withYShuffled leaves nothing between the views.
func withYShuffled(in *study.Inputs, random *rand.Rand) *study.Inputs {
	data, order := *in.Data, random.Perm(len(in.Data.Samples))
	data.Y = engine.View{Features: data.Y.Features}
	for i := range data.Y.Features {
		data.Y.Values = append(data.Y.Values, naming.Pick(in.Data.Y.Feature(i), order)...)
	}
	return &study.Inputs{Data: &data, Report: in.Report, X: in.X, Y: in.Y}
}

func countHolding(t *testing.T, r *Result, s param.Settings, second *study.Inputs) (holding, all int) {
	t.Helper()
	test, err := r.Replicate(t.Context(), FirstCohort{}, SecondCohort{Settings: s, Inputs: second}, nil)
	if err != nil || test.SharedSamples > 0 {
		t.Fatalf("%+v, %v", test, err)
	}
	for _, m := range test.Items {
		if m.Holds() {
			holding++
		}
	}
	return holding, len(test.Items)
}

func TestModulesOfOneHalfReplicateInTheOtherUnlessItIsShuffled(t *testing.T) {
	const splits, shuffles = 3, 40
	for _, name := range []string{"yeast-brem", "breast-tcga"} {
		s, random := publicStudy(t, name), rand.New(rand.NewPCG(1, 1))
		ids := slices.Clone(loaded(t, s).Data.Samples)
		var holds, modules, byChance int
		for range splits {
			random.Shuffle(len(ids), func(i, j int) { ids[i], ids[j] = ids[j], ids[i] })
			var halves [2]*study.Inputs
			for i, dropped := range [][]string{ids[len(ids)/2:], ids[:len(ids)/2]} {
				if err := param.Find("drop-samples").Set(&s, strings.Join(dropped, ",")); err != nil {
					t.Fatal(err)
				}
				halves[i] = loaded(t, s)
			}
			r := searchedWithParts(t, halves[0], s).WithBaseline(halves[0])
			r.Baseline, _ = r.Baseline.complete(t.Context())
			holding, all := countHolding(t, r, s, halves[1])
			holds, modules = holds+holding, modules+all
			for range shuffles {
				holding, _ = countHolding(t, r, s, withYShuffled(halves[1], random))
				byChance += holding
			}
		}
		t.Logf("%s: %d of %d modules replicate, and %d of %d in shuffled halves", name, holds, modules, byChance, modules*shuffles)
		if 10*holds < 8*modules || 20*byChance > modules*shuffles {
			t.Errorf("%s: too few replicate, or too many by chance", name)
		}
	}
}
