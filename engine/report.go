package engine

import "fmt"

// Report says what [Prepare] read, matched, dropped and filled.
type Report struct {
	X ViewReport `json:"x"`
	Y ViewReport `json:"y,omitzero"`
	// MatchedSamples counts the samples in both tables, and Samples those kept.
	MatchedSamples int `json:"matched_samples"`
	Samples        int `json:"samples"`
	// DroppedSamples are matched samples that could not be used.
	DroppedSamples []Dropped `json:"dropped_samples,omitempty"`
	// Covariates were regressed out. RedundantCovariates added nothing to those before them.
	Covariates          []string `json:"covariates,omitempty"`
	RedundantCovariates []string `json:"redundant_covariates,omitempty"`
	// HiddenFactors has, for each principal component removed, the share of its
	// view's variance that it explained.
	HiddenFactors    []float64 `json:"hidden_factors,omitempty"`
	DegreesOfFreedom int       `json:"degrees_of_freedom"`
	// Design is nil unless subjects, times or a kinship were given.
	Design *DesignReport `json:"design,omitempty"`
	// Notices tell in sentences what was done, the readers' notices included.
	// Warnings tell what may be wrong with the input.
	Notices  []string `json:"notices,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// Concerns are the warnings whose cause is known.
	Concerns []Concern `json:"-"`
	// SampleAnnotations joins what the tables, the covariates and
	// [PrepareOptions.SampleAnnotations] say, in the order of [Dataset.Samples].
	SampleAnnotations *Annotations `json:"-"`
}

// ViewReport is the part of a [Report] about one table.
type ViewReport struct {
	Source    string `json:"source"`
	SamplesIn Axis   `json:"samples_in"`
	// Samples and Features are counted as read, before any cleaning.
	Samples  int `json:"samples"`
	Features int `json:"features"`
	// UnmatchedSamples are absent from the other table.
	UnmatchedSamples []string  `json:"unmatched_samples,omitempty"`
	KeptFeatures     int       `json:"kept_features"`
	DroppedFeatures  []Dropped `json:"dropped_features,omitempty"`
	// FilledValues counts the gaps in kept features that took the feature's mean.
	FilledValues int       `json:"filled_values"`
	Transform    Transform `json:"transform"`
	// Distribution describes the matched samples' values before the transform.
	Distribution Distribution `json:"distribution"`
	// Advice is a sentence on whether a transform would help.
	Advice string `json:"advice"`
	// SuggestedTransform and SuggestedMinVarying are the settings that Advice names.
	SuggestedTransform  Transform `json:"suggested_transform"`
	SuggestedMinVarying float64   `json:"suggested_min_varying,omitempty"`
	// Annotations are in the order of [View.Features]. Their IDs are the names
	// as the table has them, and their Fields what its format carried.
	Annotations *Annotations `json:"-"`
}

// Dropped lists the samples or features that were left out for one reason.
type Dropped struct {
	Reason string   `json:"reason"`
	Names  []string `json:"names"`
}

func (r *Report) notef(format string, args ...any) {
	r.Notices = append(r.Notices, fmt.Sprintf(format, args...))
}

func (r *Report) warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}
