package engine

import (
	"context"
	"errors"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"biview/engine/internal/adjusted"
	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// principalComponents returns the leading eigenvectors of Σ ffᵀ over the
// features, of any length, with their eigenvalues.
//
// It is Lanczos's method with full reorthogonalisation, in blocks so that equal
// eigenvalues are found, and needs no samples × samples matrix. Package svd
// would not do: it stops when the values settle, before the vectors are exact.
func principalComponents(ctx context.Context, features kernel.Source, count int) ([][]float64, []float64, error) {
	space := newKrylovSpace(features, count)
	for nextCheck := 4 * count; ; {
		grew, err := space.grow(ctx)
		if err != nil {
			return nil, nil, err
		}
		if grew && len(space.images) < nextCheck {
			continue
		}
		nextCheck = len(space.images) * 3 / 2
		vectors, values, residual, err := space.ritz(count)
		if err != nil || !grew || residual <= 1e-13*values[0] {
			return vectors, values, err
		}
	}
}

// krylovSpace is an orthonormal basis, with the images under Σ ffᵀ of all but its newest block.
type krylovSpace struct {
	features      kernel.Source
	basis, images [][]float64
}

func newKrylovSpace(features kernel.Source, block int) *krylovSpace {
	k := &krylovSpace{features: features}
	random := rand.New(rand.NewPCG(1, 1))
	for range block {
		start := make([]float64, features.Samples())
		for s := range start {
			start[s] = random.NormFloat64()
		}
		k.extend(start)
	}
	return k
}

// extend adds what is new in vector, which it overwrites.
func (k *krylovSpace) extend(vector []float64) {
	before := floats.Norm(vector, 2)
	adjusted.Project(vector, k.basis)
	if length := adjusted.Project(vector, k.basis); length > 1e-13*before && len(k.basis) < len(vector) {
		floats.Scale(1/length, vector)
		k.basis = append(k.basis, vector)
	}
}

// grow takes the images of the newest block, and reports whether they led anywhere new.
func (k *krylovSpace) grow(ctx context.Context) (bool, error) {
	const parts = 8 // Fixed, so that the rounding does not depend on the threads.
	block, n := k.basis[len(k.images):], k.features.Samples()
	var sums [parts][]float64
	err := parallel.For(ctx, parts, func(part int) {
		sums[part] = make([]float64, len(block)*n)
		images, from, to := kernel.Split(sums[part], n), part*k.features.Features()/parts, (part+1)*k.features.Features()/parts
		if compact, ok := k.features.(*adjusted.View); ok && compact.IsSparse() {
			compact.AddImages(images, block, from, to)
			return
		}
		space := make([]float64, n)
		for i := from; i < to; i++ {
			f := k.features.Feature(space, i)
			for b, vector := range block {
				floats.AddScaled(images[b], floats.Dot(f, vector), f)
			}
		}
	})
	if err != nil {
		return false, err
	}
	for _, sum := range sums[1:] {
		floats.Add(sums[0], sum)
	}
	for b := range block {
		image := sums[0][b*n:][:n]
		k.images = append(k.images, image)
		k.extend(append([]float64(nil), image...))
	}
	return len(k.basis) > len(k.images), nil
}

// ritz returns the best eigenpairs in the space, and the largest of their residuals.
func (k *krylovSpace) ritz(count int) (vectors [][]float64, values []float64, residual float64, err error) {
	size, n := len(k.images), k.features.Samples()
	small := mat.NewSymDense(size, nil)
	for i := range size {
		for j := i; j < size; j++ {
			small.SetSym(i, j, floats.Dot(k.basis[i], k.images[j]))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(small, true) {
		return nil, nil, 0, errors.New("the principal components did not converge")
	}
	var weights mat.Dense
	eigen.VectorsTo(&weights)
	ascending := eigen.RawValues()
	for c := size - 1; c >= size-count; c-- {
		vector, image := make([]float64, n), make([]float64, n)
		for i := range size {
			floats.AddScaled(vector, weights.At(i, c), k.basis[i])
			floats.AddScaled(image, weights.At(i, c), k.images[i])
		}
		floats.AddScaled(image, -ascending[c], vector)
		residual = max(residual, floats.Norm(image, 2))
		vectors, values = append(vectors, vector), append(values, ascending[c])
	}
	return vectors, values, residual, nil
}
