package sparse

import (
	"context"
	"math"
	"math/rand/v2"

	"biview/engine/internal/kernel"
	"biview/engine/internal/lanczos"
	"biview/engine/internal/null"
	"biview/engine/internal/vector"
	"biview/internal/base/naming"
)

// Spectrum bounds the traces of any subset of a [Set], in time that does not depend on the samples.
//
// It splits the Gram matrix as L + R, where L belongs to the leading few directions among the samples.
// Both are positive semidefinite, and in no subset has R a larger eigenvalue than in the whole.
type Spectrum struct {
	// loadings has each feature's products with those directions.
	loadings kernel.Vectors
	// rest is above the largest eigenvalue of R.
	rest     float64
	diagonal null.Diagonal
	samples  int
}

// NewSpectrum takes some dozens of passes over the non-zeros.
func NewSpectrum(ctx context.Context, s *Set) (*Spectrum, error) {
	// Lanczos's method comes to the eigenvalue from below, and stops well within the margin.
	const rounds, tolerance, margin = 3, 0.02, 1.1
	count, random := len(s.features), rand.New(rand.NewPCG(1, 1))
	onFeatures, onSamples := make([]float64, width*count), make([]float64, width*s.samples)
	for i := range onFeatures {
		onFeatures[i] = float64(random.Float64()) - 0.5
	}
	loadings := kernel.Split(onFeatures, count)
	for range rounds {
		directions := s.Sums(ctx, onSamples, loadings)
		for j, v := range directions {
			for range 2 {
				vector.Normalise(v)
				vector.Orthogonalise(v, directions[:j])
			}
			vector.Normalise(v)
		}
		loadings = s.Products(ctx, onFeatures, directions)
	}
	top := lanczos.Leading(1, count, tolerance, func(u kernel.Vectors) kernel.Vectors {
		if ctx.Err() != nil {
			return kernel.NewVectors(1, count)
		}
		image := s.Products(ctx, make([]float64, count), s.Sums(ctx, onSamples, u))
		for _, loading := range loadings {
			vector.AddScaled(image[0], -vector.Dot(loading, u[0]), loading)
		}
		return image
	})
	return &Spectrum{loadings.Transpose(make([]float64, width*count)), margin * top[0].Value, null.DiagonalUnder(s.Diagonal(onSamples)), s.samples}, ctx.Err()
}

// Outline bounds some features. square is their tr G² if that is known, and otherwise 0.
func (s *Spectrum) Outline(features []int32, square float64) null.Outline {
	const rounding = 1e-9
	loadings, size := kernel.Vectors(naming.Pick(s.loadings, features)), float64(len(features))
	var l1, restSquares float64
	for _, loading := range loadings {
		explained := vector.Dot(loading, loading)
		l1, restSquares = l1+explained, restSquares+float64((1-explained)*(1-explained))
	}
	l2, l3 := new(kernel.Gram).Traces(loadings)
	r1, rest := max(size-l1, rounding), s.rest
	r2 := max(restSquares, r1*r1/float64(s.samples))
	// mixed is what R adds to tr G², which is 2 tr LR + tr R².
	low, mixed := l2+r2, rest*(2*l1+r1)
	if square > 0 {
		low, mixed = square, max(0, square-l2)
	}
	cube := l3 + 3*rest*l2 + min(rest*rest*(3*l1+r1), 1.5*rest*mixed)
	return null.Outline{
		Low:      null.Traces{Size: size, Square: low * (1 - rounding), Cube: max(l3+r2*r2/r1, low*low/size) * (1 - rounding)},
		High:     null.Traces{Size: size, Square: (l2 + mixed) * (1 + rounding), Cube: cube * (1 + rounding)},
		Largest:  min(math.Cbrt(cube), math.Cbrt(l3)+rest),
		Diagonal: s.diagonal,
	}
}
