package sparse

import (
	"context"
	"math"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/vector"
)

// Adjusted returns the features times a weight for each sample, unless weights is nil, with an orthonormal basis then
// regressed out. Each has unit length again, or is zero if its squared length was at most nothingLeft.
// s must have no weights of its own.
func (s *Set) Adjusted(ctx context.Context, weights []float64, removed kernel.Vectors, nothingLeft float64) *Set {
	adjusted := &Set{samples: s.samples, features: slices.Clone(s.features), weights: weights}
	for _, direction := range s.basis {
		adjusted.basis = append(adjusted.basis, adjusted.weighted(direction))
	}
	rank, basis := len(s.basis), slices.Concat(adjusted.basis, removed)
	along := adjusted.Products(ctx, make([]float64, len(basis)*len(s.features)), basis)
	between := make(kernel.Vectors, rank)
	for j := range between {
		between[j] = adjusted.along(basis[j])
	}
	for k, shares := range kernel.NewVectors(len(s.features), len(basis)) {
		// A list is its feature plus its correction.
		f := &adjusted.features[k]
		left := f.scale * f.scale * f.sumOfSquares(weights)
		for j, share := range f.shares {
			left -= float64(share * (float64(2*along[j][k]) + vector.Dot(between[j], f.shares)))
		}
		copy(shares, f.shares)
		for j := rank; j < len(basis); j++ {
			shares[j] = along[j][k]
			left -= float64(shares[j] * shares[j])
		}
		stretch := 0.0
		if left > nothingLeft {
			stretch = 1 / math.Sqrt(left)
		}
		vector.Scale(shares, stretch)
		f.scale, f.shares = f.scale*stretch, shares
	}
	adjusted.basis = basis
	return adjusted
}

func (f *feature) sumOfSquares(weights []float64) (sum float64) {
	for k, i := range f.samples {
		v := f.values[k] - f.background
		if weights != nil {
			v *= weights[i]
		}
		sum += float64(v * v)
	}
	return sum
}
