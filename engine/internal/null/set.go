package null

import "biview/engine/internal/kernel"

// Set is all that the moments of T over permutations need to know of some centred
// features of unit length.
type Set struct {
	Traces
	invariants invariants
	// d2 is Σ dᵢ².
	d2 float64
}

// invariants are the sums of third degree in a set's matrix M of products between
// samples that no reordering changes. With d the diagonal of M, they are
//
//	Σ dᵢ³     Σ Mᵢⱼ³     Σ dᵢ·Mᵢⱼ·dⱼ     Σ dᵢ·Mᵢⱼ²     tr M³
//
// M first loses the multiple of the centring matrix that makes its trace 0. That
// takes the mean out of T, so that central moments need no subtraction.
type invariants [5]float64

// NewSet describes features on so many samples from their traces and sums.
func NewSet(samples int, traces Traces, sums kernel.SampleSums) Set {
	n := float64(samples)
	c := traces.Size / (n - 1)
	e := c / n
	_, cube := traces.central(n - 1)
	return Set{traces, invariants{
		sums.D3,
		sums.Cubes + 3*e*traces.Square + n*n*e*e*e - 3*c*sums.D2 - n*c*c*c,
		sums.Products - c*sums.D2,
		sums.Squares - 2*c*sums.D2,
		cube,
	}, sums.D2}
}

// SetOf describes the features.
func SetOf(features kernel.Vectors, gram *kernel.Gram) Set {
	square, cube := gram.Traces(features)
	return NewSet(len(features[0]), Traces{float64(len(features)), square, cube}, gram.SampleSums(features))
}

// Feature is the [Set] of one feature z, in short: with d = z² − 1/n, it is Σ d², Σ d³ and (Σ z³)².
type Feature struct{ d2, d3, skew float64 }

// NewFeature describes a centred feature of unit length.
func NewFeature(z []float64) Feature {
	var f Feature
	mean := 1 / float64(len(z))
	for _, x := range z {
		square := float64(x * x)
		d := square - mean
		dd := float64(d * d)
		f.d2, f.d3, f.skew = f.d2+dd, f.d3+float64(dd*d), f.skew+float64(square*x)
	}
	f.skew *= f.skew
	return f
}

// Set is the set of this feature alone.
func (f Feature) Set(samples int) Set {
	return NewSet(samples, OneFeature, kernel.SampleSums{D2: f.d2, D3: f.d3, Cubes: f.skew, Squares: f.d2, Products: f.skew})
}
