package bimodules

import (
	"strings"
	"testing"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/study/param"
)

func TestAdvice(t *testing.T) {
	sized := func(x, y int) Bimodule {
		return Bimodule{Bimodule: bimodule.Bimodule{ID: 1, X: make([]int32, x), Y: make([]int32, y), Strength: 0.2, Log10P: -20, Representative: true}}
	}
	for name, c := range map[string]struct {
		change func(*Result)
		want   []string
	}{
		"nothing amiss": {func(r *Result) { r.Shuffled = []Shuffled{{Representatives: 1}, {}, {}} }, nil},
		"giant":         {func(r *Result) { r.All[0] = sized(150, 10) }, []string{"giant", "75% of X", ":min-r 0.45"}},
		"past the cap":  {func(r *Result) { r.All, r.Seeds.TooLarge = nil, 280 }, []string{"280 grew too large", "size cap", ":min-r 0.5"}},
		"too weak": {func(r *Result) { r.All, r.StrongestR, r.Seeds.Empty = nil, 0.31, 300 },
			[]string{"No bimodules", "0.31", "0.55", "300 came up empty", "More samples"}},
		"filtered": {func(r *Result) { r.All, r.DetectableR, r.Seeds.Filtered = nil, 1.1, 300 },
			[]string{"too few for a lone pair to be a bimodule", "failed the final filter"}},
		"floor too high": {func(r *Result) {
			r.All = nil
			setFloor(0.9)(&r.Settings)
		}, []string{"too high", ":min-r 0.6"}},
		"chance": {func(r *Result) { r.Shuffled = []Shuffled{{Representatives: 2, Log10P: -15}} },
			[]string{"mostly chance", ":transform rank-normal :min-varying 0.1"}},
		"chance by normal theory": {func(r *Result) {
			r.Shuffled, r.Settings.PValues = []Shuffled{{Representatives: 2, Log10P: -15}}, engine.NormalPValues
		},
			[]string{"mostly chance", ":p-values permutation"}},
		"one strong bimodule beside strays": {func(r *Result) {
			r.Shuffled = []Shuffled{{Representatives: 1, Log10P: -8}, {Representatives: 1, Log10P: -7}, {}}
		}, nil},
		"one far beyond many strays": {func(r *Result) {
			r.All[0].Log10P, r.Shuffled = -300, []Shuffled{{Representatives: 3, Log10P: -9}}
		}, nil},
		"one stray":                    {func(r *Result) { r.All[0].Log10P, r.Shuffled = -6, []Shuffled{{}, {}} }, []string{"may be chance"}},
		"no stronger than a shuffle's": {func(r *Result) { r.Shuffled = []Shuffled{{Representatives: 1, Log10P: -19}, {}} }, []string{"may be chance", "near -19"}},
		"giant in parts": {func(r *Result) {
			r.All[0] = sized(150, 10)
			r.All[0].Parts = make([]Bimodule, 3)
		}, []string{"Its 3 parts", ":min-r 0.45"}},
		"chance despite a transform": {func(r *Result) {
			r.Shuffled, r.Settings.Preparation.Transform = []Shuffled{{Representatives: 2, Log10P: -15}}, param.PerView[engine.Transform]{X: engine.Rank, Y: engine.RankNormal}
		}, []string{"try :min-varying 0.1."}},
		"fragile": {func(r *Result) { r.All[0].Fragile = true }, []string{"fragile", "1 of 1", "three samples"}},
	} {
		t.Run(name, func(t *testing.T) {
			r := &Result{Settings: param.Defaults(), Samples: 50, XFeatures: 200, YFeatures: 100, StrongestR: 0.78, DetectableR: 0.55, All: []Bimodule{sized(5, 5)}}
			c.change(r)
			r.SuggestedMinR = r.suggestFloor()
			text := ""
			for _, advice := range r.Advice() {
				text += advice.Live()
			}
			if c.want == nil && text != "" {
				t.Errorf("needless advice: %s", text)
			}
			wantWords(t, text, c.want...)
		})
	}
}

func TestTuningAdvice(t *testing.T) {
	for want, tuning := range map[string]Tuning{
		"Use --alpha 0.02": {Points: []TuningPoint{{0.02, 0.01, 0.01, 4}}, Recommended: 0.02},
		"smaller value":    {Points: []TuningPoint{{0.01, 0, 0, 4}, {0.02, 0.04, 0.03, 4}}, Recommended: 0.02},
		"smaller --alphas": {Points: []TuningPoint{{0.02, 0.3, 0.1, 4}}},
		"cannot guide":     {Points: []TuningPoint{{Alpha: 0.02}}},
	} {
		tuning.Settings = param.Defaults()
		wantWords(t, tuning.Advice().Text, want)
	}
}

func wantWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q does not mention %q", text, word)
		}
	}
}
