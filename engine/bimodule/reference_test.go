package bimodule_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/dev/testenv"
	"biview/loaders"
)

// reference is the output of the R package cbce 1.0.0.
type reference struct {
	X, Y, Covariates, Adjust string
	Alpha                    float64
	EffectiveNumber          float64 `json:"effective_number"`
	Bimodules                []struct {
		X, Y           []string
		Log10P         float64 `json:"log10_p"`
		Seeds          int
		Representative bool
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (r reference) dataset(t testing.TB) *engine.Dataset {
	x, err := loaders.ReadTable(t.Context(), testenv.Shared(t, r.X), loaders.Options{})
	check(t, err)
	y, err := loaders.ReadTable(t.Context(), testenv.Shared(t, r.Y), loaders.Options{})
	check(t, err)
	var options engine.PrepareOptions
	if r.Covariates != "" {
		options.Adjust = []string{r.Adjust}
		options.Covariates, err = loaders.ReadAnnotations(t.Context(), testenv.Shared(t, r.Covariates), loaders.Options{KnownIDs: x.Rows})
		check(t, err)
	}
	d, _, err := engine.Prepare(t.Context(), x, y, options, nil)
	check(t, err)
	return d
}

func key(sides ...[]string) (joined string) {
	for _, names := range sides {
		trimmed := make([]string, len(names))
		for i, name := range names {
			trimmed[i] = strings.TrimSpace(name)
		}
		slices.Sort(trimmed)
		joined += strings.Join(trimmed, "\t") + "\n"
	}
	return joined
}

func names(v engine.View, features []int32) (list []string) {
	for _, f := range features {
		list = append(list, v.Features[f])
	}
	return list
}

func TestCompatibleSearchReproducesCBCE(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(testenv.Shared(t, "expected"), "cbce-*.json"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no reference answers (%v)", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			text, err := os.ReadFile(file)
			check(t, err)
			var want reference
			check(t, json.Unmarshal(text, &want))
			d := want.dataset(t)
			got, err := bimodule.Search(t.Context(), d, bimodule.Options{Alpha: want.Alpha, CBCE: true}, nil)
			check(t, err)
			if len(got.Bimodules) != len(want.Bimodules) || math.Abs(got.EffectiveNumber-want.EffectiveNumber) > 1e-6 {
				t.Errorf("%d bimodules, effectively %g; want %d and %g", len(got.Bimodules), got.EffectiveNumber, len(want.Bimodules), want.EffectiveNumber)
			}
			found := map[string]bimodule.Bimodule{}
			for _, b := range got.Bimodules {
				found[key(names(d.X, b.X), names(d.Y, b.Y))] = b
			}
			representatives := 0
			for i, w := range want.Bimodules {
				b := found[key(w.X, w.Y)]
				if b.Seeds != w.Seeds || math.Abs(b.Log10P-w.Log10P) > 1e-6 {
					t.Errorf("bimodule %d: %d seeds, log p %g; want %d, %g", i, b.Seeds, b.Log10P, w.Seeds, w.Log10P)
				}
				if w.Representative {
					representatives++
				}
			}
			// Which ones are chosen depends on how ties between distances are broken.
			if chosen := len(got.Representatives()); chosen != representatives {
				t.Errorf("%d representatives, want %d", chosen, representatives)
			}
		})
	}
}
