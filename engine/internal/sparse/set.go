// Package sparse multiplies by features of many samples in time that grows with their
// non-zeros. Centring and covariates stay a correction of low rank, and no more than a
// panel of features is ever expanded. Results have the same bits on any processor.
//
// A call whose context ends returns early with numbers that mean nothing, so callers check the context.
package sparse

import (
	"slices"

	"biview/engine/internal/adjusted"
	"biview/engine/internal/kernel"
	"biview/engine/internal/vector"
)

// MostDenseSamples is the most samples at which sparse features are simply expanded.
const MostDenseSamples = 2048

// MostTabled is the most pairs of two views whose correlations are all kept.
const MostTabled = 1 << 24

// mostExpanded bounds the values of a view of small whole numbers, which is expanded to go with a sparse one.
const mostExpanded = 1 << 27

// Suits reports whether two views, each nil if it is dense, are best multiplied as a [Set] each.
func Suits(x, y *adjusted.View) bool {
	gains := func(v *adjusted.View) bool { return v != nil && v.IsSparse() && v.Samples() > MostDenseSamples }
	fits := func(v *adjusted.View) bool {
		return v == nil || v.IsSparse() || v.Features()*v.Samples() <= mostExpanded
	}
	return gains(x) && fits(y) || gains(y) && fits(x)
}

// Set is some features, which do not change:
//
//	feature k = scaleₖ · weights ∘ (rawₖ − backgroundₖ) − Σⱼ sharesₖⱼ · basisⱼ
type Set struct {
	samples  int
	features []feature
	basis    kernel.Vectors
	// weights has one for each sample, or is nil if all are 1.
	weights []float64
}

type feature struct {
	list
	scale  float64
	shares []float64
	// full says that the list has every sample in order, and no background.
	full bool
}

// list is the samples in which a raw feature differs from its background.
type list struct {
	samples    []int32
	values     []float64
	background float64
}

// Of takes some features of a source. It shares the memory of sparse and dense ones, and expands any others.
func Of(source kernel.Source, features []int32) *Set {
	if s, already := source.(*Set); already {
		return s.Pick(features)
	}
	s := &Set{samples: source.Samples(), features: make([]feature, len(features))}
	view, compact := source.(*adjusted.View)
	if !compact || !view.IsSparse() {
		all := kernel.Sequence(s.samples)
		for k, i := range features {
			var space []float64
			if compact {
				space = make([]float64, s.samples)
			}
			s.features[k] = feature{list: list{samples: all, values: source.Feature(space, int(i))}, scale: 1, full: true}
		}
		return s
	}
	s.basis = view.Basis()
	for k, shares := range kernel.NewVectors(len(features), len(s.basis)) {
		listed, scale := view.NonZeros(int(features[k]), new(adjusted.NonZeros)), view.Terms(shares, int(features[k]))
		shares[0] -= scale * listed.Background / s.basis[0][0]
		s.features[k] = feature{list: list{listed.Samples, listed.Values, listed.Background}, scale: scale, shares: shares}
	}
	return s
}

// Pick returns some of the features.
func (s *Set) Pick(features []int32) *Set {
	picked := *s
	picked.features = make([]feature, len(features))
	for k, i := range features {
		picked.features[k] = s.features[i]
	}
	return &picked
}

// Features counts the features.
func (s *Set) Features() int { return len(s.features) }

// Samples counts the samples.
func (s *Set) Samples() int { return s.samples }

func (s *Set) entries() (count int) {
	for k := range s.features {
		count += len(s.features[k].samples)
	}
	return count
}

// Feature is as in [kernel.Source].
func (s *Set) Feature(space []float64, k int) []float64 {
	f := &s.features[k]
	if s.isPlain(k) {
		return f.values
	}
	space = space[:s.samples]
	clear(space)
	f.addTo(space, f.scale)
	s.correct(space, f.shares)
	return space
}

// isPlain says that a feature is its list of values.
func (s *Set) isPlain(k int) bool {
	return s.features[k].full && s.features[k].scale == 1 && len(s.basis) == 0 && s.weights == nil
}

// correct turns a sum of scaled lists into that of the features, given the sum of their shares.
func (s *Set) correct(sum, shares []float64) {
	for i, weight := range s.weights {
		sum[i] *= weight
	}
	for j, share := range shares {
		vector.AddScaled(sum, -share, s.basis[j])
	}
}

// weighted returns v times the samples' weights, which may be v itself.
func (s *Set) weighted(v []float64) []float64 {
	if s.weights == nil {
		return v
	}
	v = slices.Clone(v)
	for i, weight := range s.weights {
		v[i] *= weight
	}
	return v
}

func (f *feature) addTo(sum []float64, weight float64) {
	if f.full {
		vector.AddScaled(sum, weight, f.values)
		return
	}
	values, background := f.values[:len(f.samples)], f.background
	for k, i := range f.samples {
		sum[i] += float64(weight * (values[k] - background))
	}
}

func (f *feature) dot(v []float64) (sum float64) {
	if f.full {
		return vector.Dot(f.values, v)
	}
	values, background := f.values[:len(f.samples)], f.background
	for k, i := range f.samples {
		sum += float64(v[i] * (values[k] - background))
	}
	return sum
}
