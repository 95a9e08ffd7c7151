package parts

import (
	"context"
	"math"

	"biview/engine/internal/kernel"
	"biview/engine/internal/scratch"
	"biview/engine/internal/sparse"
	"biview/engine/internal/vector"
)

// Sparse is the members of a bimodule, X's and then Y's, which are too many and too long to expand.
type Sparse [2]*sparse.Set

// mostSparseTabled bounds the pairs in a table of correlations, of which each worker has one.
const mostSparseTabled = 1 << 23

func (s Sparse) open(ctx context.Context, room *scratch.Space) *members {
	m := &members{sides: [2]features{sparseSide{ctx, s[0]}, sparseSide{ctx, s[1]}}, room: room}
	if s[1].Features() < s[0].Features() {
		m.byRow = 1
	}
	if pairs := s[0].Features() * s[1].Features(); pairs <= mostSparseTabled {
		m.table = newDense(sparse.Correlations(ctx, room.Take(pairs), s[m.byRow], s[1-m.byRow], nil))
	}
	return m
}

func (s Sparse) resampled(ctx context.Context, removed kernel.Vectors, counts []int, room *scratch.Space) Members {
	// A squared length comes from a difference here, so its rounding is far above [vector.Tiny].
	const nothingLeft = 1e-12
	weights := room.Take(len(counts))
	for i, count := range counts {
		weights[i] = math.Sqrt(float64(count))
	}
	var basis kernel.Vectors
	for _, covariate := range room.Copy(removed) {
		for i, weight := range weights {
			covariate[i] *= weight
		}
		if vector.Orthogonalise(covariate, basis); vector.Normalise(covariate) > 0 {
			basis = append(basis, covariate)
		}
	}
	return Sparse{s[0].Adjusted(ctx, weights, basis, nothingLeft), s[1].Adjusted(ctx, weights, basis, nothingLeft)}
}

// sparseSide lives no longer than the call whose context it has.
type sparseSide struct {
	ctx context.Context
	set *sparse.Set
}

func (s sparseSide) size() (count, samples int) { return s.set.Features(), s.set.Samples() }

func (s sparseSide) diagonal(dst []float64) []float64 { return s.set.Diagonal(dst) }

func (s sparseSide) products(dst []float64, vectors kernel.Vectors) kernel.Vectors {
	return s.set.Products(s.ctx, dst, vectors)
}

func (s sparseSide) sums(dst []float64, weights kernel.Vectors) kernel.Vectors {
	return s.set.Sums(s.ctx, dst, weights)
}
