package sparse

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/scratch"
	"biview/engine/internal/vector"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

// stretchSamples of a few hundred features fit the second-level cache.
const stretchSamples = 384

// Triples holds Σᵢ vₖᵢ vₗᵢ vₘᵢ for every three features of a narrow [Set], which it expands.
// The guard's sums for any subset then cost the square of its size for each sample, and not the cube.
type Triples struct {
	set     *Set
	vectors kernel.Vectors
	// pairs[k][l] and triples[k][l][m] are there for k ≥ l ≥ m.
	pairs   kernel.Vectors
	triples []kernel.Vectors
}

// NewTriples takes a sixth of the cube of the features, in products for each sample.
func NewTriples(ctx context.Context, s *Set) (*Triples, error) {
	count := len(s.features)
	t := &Triples{set: s, pairs: newTriangle(count)}
	for k := range count {
		var space []float64
		if !s.isPlain(k) {
			space = make([]float64, s.samples)
		}
		t.vectors, t.triples = append(t.vectors, s.Feature(space, k)), append(t.triples, newTriangle(k+1))
	}
	for from := 0; from < s.samples; from += stretchSamples {
		room := scratch.Borrow()
		stretch := room.Copy(stretchOf(t.vectors, from))
		addWeightedProducts(t.pairs, stretch, nil)
		err := parallel.For(ctx, count, func(i int) {
			k := count - 1 - i
			addWeightedProducts(t.triples[k], stretch[:k+1], stretch[k])
		})
		if room.Release(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func newTriangle(size int) kernel.Vectors {
	rows, values := make(kernel.Vectors, size), make([]float64, size*(size+1)/2)
	for k := range rows {
		rows[k], values = values[:k+1], values[k+1:]
	}
	return rows
}

func stretchOf(vectors kernel.Vectors, from int) kernel.Vectors {
	stretch := make(kernel.Vectors, len(vectors))
	for k, v := range vectors {
		stretch[k] = v[from:min(len(v), from+stretchSamples)]
	}
	return stretch
}

// addWeightedProducts adds Σᵢ weightsᵢ vₖᵢ vₗᵢ to a lower triangle. Nil weights are all 1.
func addWeightedProducts(triangle, v kernel.Vectors, weights []float64) {
	const band = 24
	room := scratch.Borrow()
	defer room.Release()
	space, products := room.Vectors(band, len(v[0])), room.Take(band*len(v))
	for from := 0; from < len(v); from += band {
		to := min(len(v), from+band)
		rows := v[from:to]
		if weights != nil {
			for k, row := range rows {
				floats.MulTo(space[k], row, weights)
			}
			rows = space[:len(rows)]
		}
		kernel.Dots(products, rows, v[:to])
		for k, row := range triangle[from:to] {
			vector.AddScaled(row, 1, products[k*to:])
		}
	}
}

// SampleSums returns the complete sums of some features, which ascend, since
//
//	Σ Mᵢⱼ³ = Σₖₗₘ (Σᵢ vₖᵢ vₗᵢ vₘᵢ)²        Σ dᵢ·Mᵢⱼ² = Σₖₗ (vₖ·vₗ)(Σᵢ dᵢ vₖᵢ vₗᵢ)
func (t *Triples) SampleSums(features []int32) kernel.SampleSums {
	room := scratch.Borrow()
	defer room.Release()
	n, vectors := t.set.samples, kernel.Vectors(naming.Pick(t.vectors, features))
	d := t.set.Pick(features).Diagonal(room.Take(n))
	sums, weighted := null.DiagonalSums(d), newTriangle(len(features))
	for from := 0; from < n; from += stretchSamples {
		addWeightedProducts(weighted, stretchOf(vectors, from), d[from:min(n, from+stretchSamples)])
	}
	for i, k := range features {
		along := 0.0
		for j, l := range features {
			// The features are centred, so that d counts as the diagonal itself.
			along += t.triples[max(k, l)][l][min(k, l)]
			if j <= i {
				sums.Squares += float64(orders(k, l) * t.pairs[k][l] * weighted[i][j])
				for _, m := range features[:j+1] {
					sums.Cubes += float64(ordersOfThree(k, l, m) * t.triples[k][l][m] * t.triples[k][l][m])
				}
			}
		}
		sums.Products += float64(along * along)
	}
	sums.Complete = true
	return sums
}

// orders counts those of two indices.
func orders(k, l int32) float64 {
	if k == l {
		return 1
	}
	return 2
}

// ordersOfThree takes them in descending order.
func ordersOfThree(k, l, m int32) float64 {
	switch {
	case k == m:
		return 1
	case k == l || l == m:
		return 3
	}
	return 6
}
