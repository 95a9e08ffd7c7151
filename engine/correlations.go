package engine

import (
	"context"

	"biview/engine/internal/kernel"
	"biview/engine/internal/sparse"
)

// Correlations returns the correlations between the features of X and of Y at
// the given indices, one row of len(y) for each of x. Nil means every feature.
// It returns nil if an index is out of range or d's sizes disagree; see [Dataset.Check].
func (d *Dataset) Correlations(x, y []int32) []float64 {
	if d.checkSizes() != nil || !d.X.has(x) || !d.Y.has(y) {
		return nil
	}
	if x == nil {
		x = kernel.Sequence(len(d.X.Features))
	}
	if y == nil {
		y = kernel.Sequence(len(d.Y.Features))
	}
	r := make([]float64, len(x)*len(y))
	switch {
	case d.X.Compact == nil && d.Y.Compact == nil:
		kernel.Dots(r, kernel.Select(d.X.Values, len(d.Samples), x), kernel.Select(d.Y.Values, len(d.Samples), y))
	case len(r) == 0:
	case sparse.Suits(d.X.compact(), d.Y.compact()):
		sparse.Correlations(context.Background(), r, sparse.Of(d.X.source(), x), sparse.Of(d.Y.source(), y), nil)
	default:
		d.dotsInBlocks(r, x, y)
	}
	for i, v := range r {
		if v > 1 || v < -1 {
			r[i] = max(-1, min(1, v))
		}
	}
	return r
}

// dotsInBlocks expands a few features at a time, so that its memory does not grow with their number.
func (d *Dataset) dotsInBlocks(r []float64, x, y []int32) {
	const blockValues, fewest, most = 1 << 17, 24, 480
	size := min(max(blockValues/len(d.Samples), fewest), most)
	rows, columns := newExpander(d.X, min(size, len(x))), newExpander(d.Y, min(size, len(y)))
	products := make([]float64, min(size, len(x))*min(size, len(y)))
	var right kernel.Vectors
	for i := 0; i < len(x); i += size {
		left := rows(x[i:min(len(x), i+size)])
		for j := 0; j < len(y); j += size {
			if i == 0 || len(y) > size {
				right = columns(y[j:min(len(y), j+size)])
			}
			kernel.Dots(products, left, right)
			for k := range left {
				copy(r[(i+k)*len(y)+j:], products[k*len(right):][:len(right)])
			}
		}
	}
}

// newExpander returns a function that lists up to count features, which are good until its next call.
func newExpander(v View, count int) func(features []int32) kernel.Vectors {
	source, vectors := v.source(), make(kernel.Vectors, count)
	if v.Compact != nil {
		vectors = kernel.NewVectors(count, source.Samples())
	}
	return func(features []int32) kernel.Vectors {
		for i, feature := range features {
			vectors[i] = source.Feature(vectors[i], int(feature))
		}
		return vectors[:len(features)]
	}
}
