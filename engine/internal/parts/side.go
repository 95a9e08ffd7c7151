package parts

import (
	"context"
	"math"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/lanczos"
	"biview/engine/internal/scratch"
	"biview/engine/internal/vector"
)

// side is one side's features Z less the signals taken so far. Where they far outnumber the samples,
// a square matrix L with LᵀL = ZᵀZ stands in for them. The cross-correlation has the same singular
// values and the same scores with L as with Z, however the samples are shuffled.
type side struct {
	features
	// taken has the unit vectors of weights that were removed, in order.
	taken kernel.Vectors
	// squares has each sample's sum of squares, once the first few of taken are removed.
	squares []float64
	counted int
	room    *scratch.Space
}

func isReduced(rows kernel.Vectors) bool { return len(rows) > 2*len(rows[0]) }

func newSide(ctx context.Context, f features, room *scratch.Space) (*side, error) {
	d, isDense := f.(*dense)
	switch {
	case !isDense:
		return &side{features: f, room: room}, nil
	case !isReduced(d.rows):
		return &side{features: newDense(d.rows).allowTranspose(room), room: room}, nil
	}
	gram, err := sampleGram(ctx, d.rows, room)
	if err != nil {
		return nil, err
	}
	columns := cholesky(gram)
	return &side{features: &dense{rows: room.Transposed(columns), columns: columns, transposed: []float64{}}, room: room}, nil
}

// sampleGram returns the lower triangle of ZᵀZ, summed over chunks of features that fit the cache.
func sampleGram(ctx context.Context, features kernel.Vectors, room *scratch.Space) (kernel.Vectors, error) {
	const chunk, band = 256, 24
	n := len(features[0])
	gram := kernel.Split(room.Zeros(n*n), n)
	defer room.Mark()()
	space, block := room.Take(chunk*n), room.Take(band*n)
	for some := range slices.Chunk(features, chunk) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		samples := some.Transpose(space)
		for from := 0; from < n; from += band {
			to := min(n, from+band)
			kernel.Dots(block, samples[from:to], samples[:to])
			for i := from; i < to; i++ {
				vector.AddScaled(gram[i][:i+1], 1, block[(i-from)*to:])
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
		ridge = max(ridge, 1e-10*row[i], vector.Tiny)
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

func (s *side) count() int {
	count, _ := s.size()
	return count
}

func (s *side) samples() int {
	_, samples := s.size()
	return samples
}

// original turns weights on what is left, in place, into weights on the features themselves.
func (s *side) original(weights kernel.Vectors) kernel.Vectors {
	for _, w := range weights {
		for k := len(s.taken) - 1; k >= 0; k-- {
			vector.Orthogonalise(w, s.taken[k:k+1])
		}
	}
	return weights
}

// remaining turns products with the features, in place, into products with what is left.
func (s *side) remaining(products kernel.Vectors) kernel.Vectors {
	for _, p := range products {
		vector.Orthogonalise(p, s.taken)
	}
	return products
}

// scores returns Lᵀw for each vector of weights.
func (s *side) scores(dst []float64, weights kernel.Vectors) kernel.Vectors {
	defer s.room.Mark()()
	return s.sums(dst, s.original(s.room.Copy(weights)))
}

// weights returns L·t for each score.
func (s *side) weights(dst []float64, scores kernel.Vectors) kernel.Vectors {
	return s.remaining(s.products(dst, scores))
}

// norms returns the spectral and the Frobenius norm, and the length of the longest sample.
func (s *side) norms() (spectral, frobenius, longest float64) {
	defer s.room.Mark()()
	score := s.room.Take(s.samples())
	if s.squares == nil {
		s.squares = s.diagonal(make([]float64, s.samples()))
	}
	for ; s.counted < len(s.taken); s.counted++ {
		before := side{features: s.features, taken: s.taken[:s.counted], room: s.room}
		for i, v := range before.scores(score, s.taken[s.counted:s.counted+1])[0] {
			s.squares[i] = max(0, s.squares[i]-float64(v*v))
		}
	}
	for _, square := range s.squares {
		frobenius += square
	}
	top := lanczos.Leading(1, s.count(), lanczos.Roughly, func(w kernel.Vectors) kernel.Vectors {
		return s.weights(s.room.Take(s.count()), s.scores(score, w))
	})
	return math.Sqrt(top[0].Value), math.Sqrt(frobenius), math.Sqrt(slices.Max(s.squares))
}
