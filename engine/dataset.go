package engine

import (
	"biview/engine/internal/adjusted"
	"biview/engine/internal/dependence"
	"biview/engine/internal/kernel"
)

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
	// Compact holds the features instead, and Values is nil, only if the view was
	// prepared from a compact [Table]. [View.Feature] reads either kind.
	Compact *CompactValues
}

// CompactValues are a view's features, held as whole numbers or as a sparse matrix with the steps that adjust them.
type CompactValues adjusted.View

func (v View) compact() *adjusted.View { return (*adjusted.View)(v.Compact) }

func (v View) source() kernel.Source { return adjusted.Source(v.compact(), v.Values, len(v.Features)) }

// Feature returns the values of feature i, which the caller must not change.
func (v View) Feature(i int) []float64 {
	if compact := v.compact(); compact != nil {
		return compact.Feature(make([]float64, compact.Samples()), i)
	}
	n := len(v.Values) / len(v.Features)
	return v.Values[i*n : (i+1)*n : (i+1)*n]
}

// DegreesOfFreedom is the number of samples less the rank of what was regressed out.
func (d *Dataset) DegreesOfFreedom() int {
	return len(d.Samples) - len(d.Removed)
}
