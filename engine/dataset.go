package engine

import "biview/engine/internal/dependence"

// Dataset is two views on the same samples, cleaned and ready to analyse.
type Dataset struct {
	Samples []string
	X, Y    View
	// Removed is an orthonormal basis of what was regressed out of both views:
	// the intercept first, then covariates, trends and hidden factors.
	Removed [][]float64
	// model whitened the features, if the samples are not independent.
	model *dependence.Model
}

// View is one kind of measurement.
type View struct {
	Features []string
	// Values holds one feature after another. Each has unit length and is
	// orthogonal to [Dataset.Removed], so a correlation is a dot product.
	Values []float64
}

// Feature returns the values of feature i, which the caller must not change.
func (v View) Feature(i int) []float64 {
	n := len(v.Values) / len(v.Features)
	return v.Values[i*n : (i+1)*n : (i+1)*n]
}

// DegreesOfFreedom is the number of samples less the rank of what was regressed out.
func (d *Dataset) DegreesOfFreedom() int {
	return len(d.Samples) - len(d.Removed)
}
