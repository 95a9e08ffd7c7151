package bimodules

import (
	"biview/engine"
	"biview/internal/study/param"
)

// Settings are the parameters of the bimodule search, besides α.
type Settings struct {
	MinR          float64 `json:"min_r"`
	Compat        string  `json:"compat"`
	SeedFractionX float64 `json:"seed_fraction_x"`
	SeedFractionY float64 `json:"seed_fraction_y"`
	SkipFound     bool    `json:"skip_found,omitempty"`

	// The rest say what is reported, and leave the search as it is.
	All       bool `json:"all,omitempty"`
	Shuffles  int  `json:"shuffles"`
	Stability bool `json:"stability,omitempty"`
	// Parts is "auto" or "none"; see [Settings.WantsParts].
	Parts string `json:"parts"`
	// Truth is the path of a simulation's truth.
	Truth string `json:"truth,omitempty"`
	// PairsOnly makes the pairs command leave out the search.
	PairsOnly bool `json:"pairs_only,omitempty"`
	// K groups the rows and columns of a bimodule's heatmap.
	K param.K `json:"k"`
}

// TuneSettings are the parameters of the choice of α by half-permutation.
type TuneSettings struct {
	Alphas       param.List `json:"alphas"`
	Runs         int        `json:"runs"`
	MaxEdgeError float64    `json:"max_edge_error"`
}

var section = param.NewSection[Settings]("bimodules", "bimodules")

// SettingsOf returns this method's part of some settings.
func SettingsOf(s param.Settings) Settings { return section.Of(s) }

// Edit changes this method's part of some settings.
func Edit(s *param.Settings, change func(*Settings)) { section.Edit(s, change) }

var tuneSection = param.NewSection[TuneSettings]("bimodules", "tuning")

// TuneSettingsOf returns the part of some settings that concerns the choice of α.
func TuneSettingsOf(s param.Settings) TuneSettings { return tuneSection.Of(s) }

// EditTuning changes that part.
func EditTuning(s *param.Settings, change func(*TuneSettings)) { tuneSection.Edit(s, change) }

// The groups that concern bimodules.
const (
	Searching     param.Group = "Bimodule search"
	Reporting     param.Group = "Bimodule report"
	PairListing   param.Group = "Pairs"
	ChoiceOfAlpha param.Group = "Choice of alpha"
)

var positiveShare = param.Only(param.Number("SHARE", 1), "a number above 0, up to 1", func(v float64) bool { return v > 0 })

// The parameters that concern bimodules.
var (
	MinR = param.Define(section, Searching, "min-r", "strength floor: the least root mean square correlation of a member with the other side",
		func(s *Settings) *float64 { return &s.MinR }, 0, param.Along(param.Number("R", 1), param.Twentieths(0.95)...))
	Compat = param.Define(section, Searching, "compat", "follow the paper, or the R package cbce where it differs, as in its normal p-values",
		func(s *Settings) *string { return &s.Compat }, "paper", param.OneOf("RULES", "paper", "cbce")).Implies("cbce", param.PValues, string(engine.NormalPValues))
	SeedFractionX = param.Define(section, Searching, "seed-fraction-x", "start from only this random share of X's features",
		func(s *Settings) *float64 { return &s.SeedFractionX }, 1, positiveShare)
	SeedFractionY = param.Define(section, Searching, "seed-fraction-y", "the same for Y's features",
		func(s *Settings) *float64 { return &s.SeedFractionY }, 1, positiveShare)
	SkipFound = param.Define(section, Searching, "skip-found", "do not start from features of a bimodule already found",
		func(s *Settings) *bool { return &s.SkipFound }, false, param.Toggle())

	ListAll = param.Define(section, Reporting, "all", "list every distinct bimodule, not one for each cluster of overlapping ones",
		func(s *Settings) *bool { return &s.All }, false, param.Toggle())
	Parts = param.Define(section, Reporting, "parts", "show the parts of a bimodule that holds several signals, except under --compat cbce",
		func(s *Settings) *string { return &s.Parts }, "auto", param.OneOf("WHICH", "auto", "none")).WhenAbsent("none")
	ShuffleCount = param.Define(section, Reporting, "shuffles", "searches on shuffled samples, which show how much is chance",
		func(s *Settings) *int { return &s.Shuffles }, 5, param.Whole("N", 0, 10_000))
	MeasureStability = param.Define(section, Reporting, "stability", "find the range of alpha over which each bimodule persists",
		func(s *Settings) *bool { return &s.Stability }, false, param.Toggle())
	TruthFile = param.Define(section, Reporting, "truth", "score the result against the truth.json that simulate bimodules wrote",
		func(s *Settings) *string { return &s.Truth }, "", param.AnyText[string]("FILE"))
	HeatmapK = param.Define(section, Reporting, "k", "groups of rows and columns in a bimodule's heatmap",
		func(s *Settings) *param.K { return &s.K }, param.AutoK, param.GroupCounts(100, param.AutoK.Rule))

	PairsOnly = param.Define(section, PairListing, "pairs-only", "do not search for bimodules to compare the pairs with, which takes most of the time",
		func(s *Settings) *bool { return &s.PairsOnly }, false, param.Toggle())

	Alphas = param.Define(tuneSection, ChoiceOfAlpha, "alphas", "the values of alpha to try",
		func(s *TuneSettings) *param.List { return &s.Alphas }, "0.001,0.005,0.01,0.02,0.03,0.04,0.05,0.1",
		param.Only(param.AnyText[param.List]("RATE,RATE"), "numbers above 0 and below 1, with commas between", func(l param.List) bool {
			alphas := l.Numbers()
			return alphas != nil && alphas[0] > 0 && alphas[len(alphas)-1] < 1
		}))
	TuneRuns = param.Define(tuneSection, ChoiceOfAlpha, "runs", "half-permutations to average over",
		func(s *TuneSettings) *int { return &s.Runs }, 10, param.Whole("N", 1, 10_000))
	MaxEdgeError = param.Define(tuneSection, ChoiceOfAlpha, "max-edge-error", "the largest acceptable share of false essential edges",
		func(s *TuneSettings) *float64 { return &s.MaxEdgeError }, 0.05, param.Level("RATE"))
)
