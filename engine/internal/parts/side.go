package parts

import (
	"context"
	"math"
	"slices"

	"biview/engine/internal/kernel"
)

// side stands in for one side's features Z by a matrix L with LᵀL = ZᵀZ and no
// more rows than samples. The cross-correlation has the same singular values and
// the same scores with L as with Z, however the samples are shuffled.
type side struct{ rows, columns kernel.Vectors }

func newSide(ctx context.Context, features kernel.Vectors, room *scratch) (side, error) {
	n := len(features[0])
	if len(features) <= 2*n {
		rows := kernel.Split(room.take(len(features)*n), n)
		for i, feature := range features {
			copy(rows[i], feature)
		}
		return side{rows, room.transposed(features)}, nil
	}
	gram, err := sampleGram(ctx, features, room)
	if err != nil {
		return side{}, err
	}
	columns := cholesky(gram)
	return side{room.transposed(columns), columns}, nil
}

// sampleGram returns the lower triangle of ZᵀZ, summed over chunks of features that fit the cache.
func sampleGram(ctx context.Context, features kernel.Vectors, room *scratch) (kernel.Vectors, error) {
	const chunk, band = 256, 24
	n := len(features[0])
	sums, space, block := room.take(n*n), room.take(chunk*n), room.take(band*n)
	clear(sums)
	gram := kernel.Split(sums, n)
	for some := range slices.Chunk(features, chunk) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		samples := some.Transpose(space)
		for from := 0; from < n; from += band {
			to := min(n, from+band)
			kernel.Dots(block, samples[from:to], samples[:to])
			for i := from; i < to; i++ {
				addScaled(gram[i][:i+1], 1, block[(i-from)*to:])
			}
		}
	}
	return gram, nil
}

// cholesky overwrites the lower triangle of a Gram matrix with its factor. The
// matrix is singular, so a ridge far below any signal keeps the pivots positive.
func cholesky(gram kernel.Vectors) kernel.Vectors {
	ridge := 0.0
	for i, row := range gram {
		ridge = max(ridge, 1e-10*row[i], tiny)
	}
	done, known := make(kernel.Vectors, len(gram)), make([]float64, len(gram))
	for j := range gram {
		for i := j; i < len(gram); i++ {
			done[i] = gram[i][:j]
		}
		kernel.Dots(known[j:], done[j:j+1], done[j:])
		pivot := math.Sqrt(max(gram[j][j]-known[j], 0) + ridge)
		gram[j][j] = pivot
		for i := j + 1; i < len(gram); i++ {
			gram[i][j] = (gram[i][j] - known[i]) / pivot
		}
	}
	return gram
}

// scores returns Lᵀw for each vector of weights.
func (s side) scores(weights kernel.Vectors) kernel.Vectors { return products(weights, s.columns) }

// weights returns L·t for each score.
func (s side) weights(scores kernel.Vectors) kernel.Vectors { return products(scores, s.rows) }

// deflate removes a unit vector of weights, whose score is given.
func (s side) deflate(weights, score []float64) {
	for i, row := range s.rows {
		addScaled(row, -weights[i], score)
	}
	for i, column := range s.columns {
		addScaled(column, -score[i], weights)
	}
}

// norms returns the spectral and the Frobenius norm.
func (s side) norms() (spectral, frobenius float64) {
	for _, row := range s.rows {
		frobenius += dot(row, row)
	}
	top := leading(1, len(s.rows), roughly, func(w kernel.Vectors) kernel.Vectors { return s.weights(s.scores(w)) })
	return math.Sqrt(top[0].value), math.Sqrt(frobenius)
}

func (s side) longestSample() float64 {
	longest := 0.0
	for _, sample := range s.columns {
		longest = max(longest, dot(sample, sample))
	}
	return math.Sqrt(longest)
}
