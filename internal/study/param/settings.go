package param

import (
	"math"
	"strconv"

	"biview/engine"
)

// Settings are all that decides the results. They are a plain value: copy them
// by assignment, and compare them or any part with ==.
type Settings struct {
	Input       InputSettings      `json:"input"`
	Reading     ReadSettings       `json:"reading"`
	Preparation PrepareSettings    `json:"preparation"`
	Annotation  AnnotationSettings `json:"annotation"`
	// Traits picks among the columns of the samples' annotations.
	Traits List `json:"traits,omitempty"`
	// Alpha is the false discovery rate, for bimodules and for single pairs alike.
	Alpha   float64        `json:"alpha"`
	PValues engine.PValues `json:"p_values"`
	Seed    uint64         `json:"seed"`

	Export ExportSettings `json:"export"`

	// sections hold each method's own parameters: see [Section].
	sections [mostSections]sectionValue
}

// The groups that several methods share.
const (
	Significance     Group = "Significance"
	NullDistribution Group = "Null distribution"
	Randomness       Group = "Randomness"
)

// The parameters that several methods share.
var (
	Alpha = define(Significance, "alpha", "false discovery rate",
		func(s *Settings) *float64 { return &s.Alpha }, 0.05, Along(Level("RATE"), AlphaSteps...))
	PValues = define(NullDistribution, "p-values", "p-values that hold on sparse and skewed features, or the paper's, which assume normal ones",
		func(s *Settings) *engine.PValues { return &s.PValues }, engine.PermutationPValues,
		OneOf("KIND", engine.PermutationPValues, engine.NormalPValues)).WhenAbsent(string(engine.NormalPValues))
	Traits = define(Annotating, "traits", "the columns of --samples to test the modules against, if not every usable one",
		func(s *Settings) *List { return &s.Traits }, "", AnyText[List]("COL,COL|none"))
	Seed = define(Randomness, "seed", "seed of every random choice",
		func(s *Settings) *uint64 { return &s.Seed }, 1, Kind[uint64]{
			placeholder: "N",
			allowed:     "a whole number, 0 or more",
			parse: func(text string) (uint64, bool) {
				value, err := strconv.ParseUint(text, 10, 64)
				return value, err == nil
			},
			format: func(value uint64) string { return strconv.FormatUint(value, 10) },
		})
)

// AlphaSteps are the values that the step keys give α.
var AlphaSteps = []float64{1e-6, 1e-5, 1e-4, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1, 0.15, 0.2}

// Twentieths are the steps of a share: 0, 0.05, …, most.
func Twentieths(most float64) []float64 {
	steps := make([]float64, int(math.Round(20*most))+1)
	for i := range steps {
		steps[i] = float64(i) / 20
	}
	return steps
}

// defaults are filled in as the common parameters are defined.
var defaults Settings

// Defaults returns the settings that apply when no flag is given.
func Defaults() Settings { return defaults }
