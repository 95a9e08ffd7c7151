package bimodules

import (
	"fmt"
	"slices"

	"biview/engine/bimodule"
	"biview/internal/study/param"
)

// Result is that of a search, with all that is needed to list it without the data.
type Result struct {
	Settings param.Settings `json:"settings"`
	// Samples, XFeatures and YFeatures are counted after cleaning.
	Samples   int `json:"samples"`
	XFeatures int `json:"x_features"`
	YFeatures int `json:"y_features"`
	// All holds every distinct bimodule, the most significant first.
	All             []Bimodule          `json:"all"`
	EffectiveNumber float64             `json:"effective_number"`
	Seeds           bimodule.SeedCounts `json:"seeds"`
	// StrongestR is the largest |r| present, and DetectableR the weakest at which a lone pair would be reported.
	StrongestR  float64 `json:"strongest_r"`
	DetectableR float64 `json:"detectable_r"`
	// SuggestedMinR is a floor that should split a giant bimodule, or 0 if there is no giant.
	SuggestedMinR float64 `json:"suggested_min_r,omitempty"`
	// Shuffled is empty until the shuffle check is done.
	Shuffled []Shuffled `json:"shuffled,omitempty"`

	// Baseline is set in a workspace that was saved with the data at hand, and Replication after a test in a second cohort.
	Baseline    *Baseline    `json:"baseline,omitempty"`
	Replication *Replication `json:"replication,omitempty"`

	// score is set by --truth.
	score *Score
}

// Bimodule is a bimodule or one of its parts, with its members' names in the order of X and Y.
type Bimodule struct {
	bimodule.Bimodule
	XNames []string `json:"x_names"`
	YNames []string `json:"y_names"`
	// Stable is set when stability was asked for.
	Stable *AlphaRange `json:"stable,omitempty"`
	// Parts is nil until they have been looked for, and then empty if it has one signal.
	Parts []Bimodule `json:"parts,omitzero"`
	// Part counts a part from 1, and is 0 for a bimodule. A part has its bimodule's ID,
	// and neither p-value nor seeds. PartStability is as in [bimodule.Part].
	Part          int     `json:"part,omitempty"`
	PartStability float64 `json:"part_stability,omitempty"`
}

// AlphaRange is the values of α over which a bimodule persists.
type AlphaRange struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Describe joins the ends of a range, which may be nil, by a word or a dash.
func (r *AlphaRange) Describe(to string) string {
	if r == nil {
		return ""
	}
	return fmt.Sprintf("%g%s%g", r.Low, to, r.High)
}

// Shuffled counts what one search on shuffled samples found.
type Shuffled struct {
	Run             int `json:"run"`
	Distinct        int `json:"distinct"`
	Representatives int `json:"representatives"`
	// Log10P is that of the most significant.
	Log10P float64 `json:"log10_p,omitempty"`
}

// Listed returns every distinct bimodule, or only the representatives.
func (r *Result) Listed(all bool) []Bimodule {
	if all {
		return r.All
	}
	return slices.DeleteFunc(slices.Clone(r.All), func(b Bimodule) bool { return !b.Representative })
}

// ShuffledCounts returns what each shuffle found, counted as Listed counts.
func (r *Result) ShuffledCounts(all bool) []int {
	counts := make([]int, len(r.Shuffled))
	for i, run := range r.Shuffled {
		if counts[i] = run.Representatives; all {
			counts[i] = run.Distinct
		}
	}
	return counts
}

// ByChance is the mean of ShuffledCounts. checked is false when no shuffle has been done.
func (r *Result) ByChance(all bool) (mean float64, checked bool) {
	total := 0
	for _, count := range r.ShuffledCounts(all) {
		total += count
	}
	return float64(total) / float64(max(1, len(r.Shuffled))), len(r.Shuffled) > 0
}

// WithShuffled returns a copy of r that holds the shuffle check.
func (r *Result) WithShuffled(runs []Shuffled) *Result {
	checked := *r
	checked.Shuffled = runs
	return &checked
}
