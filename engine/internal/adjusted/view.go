// Package adjusted holds a prepared view in the space of its raw values, with
// centring and covariates as a correction of low rank:
//
//	feature i = scaleᵢ · rawᵢ − Σₖ shareᵢₖ · basisₖ
//
// Raw values are those after the transform and the filling of gaps. That sum
// holds to rounding. [View.Feature] repeats the very steps that were taken on
// the feature, so small whole numbers give the bits that dense values would.
package adjusted

import "biview/engine/internal/kernel"

// View is a view's features, which do not change. It is safe for concurrent use.
type View struct {
	samples int
	// rows has each feature's row in the source.
	rows   []int32
	source source
}

// source is where a view's features come from: a [*Builder], or another view in another order.
type source interface {
	feature(dst []float64, row int)
	raw(dst []float64, row int)
	// terms adds to shares, which are zero.
	terms(shares []float64, row int) (scale float64)
	nonZeros(row int, scratch *NonZeros) NonZeros
	basis() kernel.Vectors
	stored() Raw
	bytes() int64
}

// NonZeros lists the samples in which a raw feature may differ from its background, which is what a zero became.
type NonZeros struct {
	// Samples ascend, except in a permuted feature.
	Samples []int32
	// Values are the raw values themselves, with the background not subtracted.
	Values     []float64
	Background float64
}

// Features counts the features.
func (v *View) Features() int { return len(v.rows) }

// Samples counts the samples.
func (v *View) Samples() int { return v.samples }

// Bytes is the memory that the view holds.
func (v *View) Bytes() int64 { return v.source.bytes() + 4*int64(len(v.rows)) }

// Feature writes feature i to dst, which has room for the samples, and returns that much of dst.
func (v *View) Feature(dst []float64, i int) []float64 {
	v.source.feature(dst[:v.samples], int(v.rows[i]))
	return dst[:v.samples]
}

// Raw is like [View.Feature], for the raw values.
func (v *View) Raw(dst []float64, i int) []float64 {
	v.source.raw(dst[:v.samples], int(v.rows[i]))
	return dst[:v.samples]
}

// Basis returns the vectors of the correction. They start with those that were regressed out,
// which are orthonormal, the intercept first. Any that follow are neither orthogonal nor of unit
// length: the centres of a log-ratio, or in a permuted view the covariates in their new order.
func (v *View) Basis() kernel.Vectors { return v.source.basis() }

// Terms returns feature i's scale, and writes its shares, one for each vector of [View.Basis].
func (v *View) Terms(shares []float64, i int) (scale float64) {
	shares = shares[:len(v.Basis())]
	clear(shares)
	return v.source.terms(shares, int(v.rows[i]))
}

// IsSparse reports whether the view has [View.NonZeros].
func (v *View) IsSparse() bool {
	_, sparse := v.source.stored().(*Sparse)
	return sparse
}

// Entries is about how many values all of a sparse view's [View.NonZeros] list.
func (v *View) Entries() int { return len(v.source.stored().(*Sparse).Matrix.Values) }

// NonZeros returns raw feature i of a sparse view, in the view's memory or in that
// of scratch, which may start empty. The caller must not change it.
func (v *View) NonZeros(i int, scratch *NonZeros) NonZeros {
	return v.source.nonZeros(int(v.rows[i]), scratch)
}

// MostWhole is not 0 if every raw value, but for those filled in, is a whole number from 0 to this. It is 2 for genotypes.
func (v *View) MostWhole() int {
	if coded, ok := v.source.stored().(*Coded); ok && coded.Levels == nil {
		return coded.Most
	}
	return 0
}

// Pick returns a view of some features, which shares v's memory.
func (v *View) Pick(features []int32) *View {
	rows := make([]int32, len(features))
	for i, feature := range features {
		rows[i] = v.rows[feature]
	}
	return &View{v.samples, rows, v.source}
}

// Vectors expands some features into new memory.
func (v *View) Vectors(features []int32) kernel.Vectors {
	vectors := kernel.NewVectors(len(features), v.samples)
	for i, feature := range features {
		v.Feature(vectors[i], int(feature))
	}
	return vectors
}

// Source returns compact, or if that is nil the features that lie end to end in values.
func Source(compact *View, values []float64, features int) kernel.Source {
	if compact != nil {
		return compact
	}
	return kernel.Dense{Values: values, Length: len(values) / max(1, features)}
}
