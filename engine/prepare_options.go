package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// PrepareOptions say how to match, clean and adjust two tables. The zero value
// matches samples by id and removes only each feature's mean.
type PrepareOptions struct {
	// SamplesInX and SamplesInY settle which way the samples run in a table
	// whose format does not. By default the ids that the tables share decide.
	SamplesInX, SamplesInY Axis
	// IDMap gives, for sample ids of one table, their ids in the other.
	IDMap map[string]string
	// ByPosition pairs the samples in file order and ignores their ids.
	ByPosition bool
	// DropSamples are left out. Their ids may be those of either table.
	DropSamples []string

	// MaxMissing drops a feature that is missing in a larger share of samples.
	// Zero means [DefaultMaxMissing], and a negative value allows no gaps.
	MaxMissing float64
	// MinVarying drops a feature when fewer than this share of samples differ
	// from its commonest value.
	MinVarying float64
	// TransformX and TransformY are applied before covariates are removed.
	TransformX, TransformY Transform

	// Covariates are regressed out of both views. Samples may run either way,
	// and those that lack a value are dropped.
	Covariates *Annotations
	// Adjust picks the covariates to use, among those and the columns of
	// SampleAnnotations. Empty means all of Covariates.
	Adjust []string
	// Categorical names covariates whose numbers are labels, not quantities.
	Categorical []string
	// RemovePCs also regresses this many leading principal components of Y out
	// of both views, as hidden factors. PCsFromX takes them from X instead.
	RemovePCs int
	PCsFromX  bool
	// AdjustDepth lets each feature's mean and variance follow the library sizes of both views.
	AdjustDepth bool

	// Subject names the column that says whose each sample is, and Time the one
	// that holds its time, as a number or a date. They are columns of
	// SampleAnnotations or Covariates, and are not themselves covariates. Together
	// they make a series of each subject. Time may also be "rows" for the order of
	// X, or "ids"; Subject may be "ids" for each id without its last part, or
	// "rows" for unrelated samples that share only a trend.
	Subject, Time string
	// Kinship is a symmetric table of relatedness, on any scale, between samples or subjects.
	Kinship *Table

	// SampleAnnotations are matched to the samples and passed on in the report.
	SampleAnnotations *Annotations
	// ReuseTables builds the Dataset in the tables' own storage, which halves
	// the memory needed, and sets their Values and Compact to nil.
	ReuseTables bool
}

func checkInput(x, y *Table, o PrepareOptions) error {
	for _, transform := range []Transform{o.TransformX, o.TransformY} {
		if transform != "" && !transform.known() {
			return fmt.Errorf("there is no transform called %q", transform)
		}
	}
	if math.IsNaN(o.MaxMissing) || math.IsNaN(o.MinVarying) {
		return errors.New("MaxMissing and MinVarying must be numbers")
	}
	return cmp.Or(x.checkSizes(), cmp.Or(y, x).checkSizes(), o.Covariates.checkSizes(), o.SampleAnnotations.checkSizes())
}
