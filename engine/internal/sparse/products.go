package sparse

import (
	"context"
	"math"

	"biview/engine/internal/kernel"
	"biview/engine/internal/scratch"
	"biview/engine/internal/vector"
	"biview/internal/base/parallel"
)

// leastPanel is the fewest vectors for which a panel is quicker than a pass for each.
const leastPanel = 4

// Products returns a row for each vector, laid out in dst, of its products with the features.
func (s *Set) Products(ctx context.Context, dst []float64, vectors kernel.Vectors) kernel.Vectors {
	products := kernel.Split(dst[:len(vectors)*len(s.features)], len(s.features))
	if len(vectors) >= leastPanel {
		for from := 0; from < len(vectors); from += width {
			s.panelProducts(ctx, products[from:], vectors[from:min(len(vectors), from+width)])
		}
		return products
	}
	for j, v := range vectors {
		weighted, along := s.weighted(v), s.along(v)
		_ = parallel.For(ctx, (len(s.features)+runFeatures-1)/runFeatures, func(run int) {
			for k := run * runFeatures; k < min(len(s.features), (run+1)*runFeatures); k++ {
				products[j][k] = s.features[k].corrected(s.features[k].dot(weighted), along)
			}
		})
	}
	return products
}

// along returns the products of v with the basis.
func (s *Set) along(v []float64) []float64 {
	along := make([]float64, len(s.basis))
	for j, direction := range s.basis {
		along[j] = vector.Dot(direction, v)
	}
	return along
}

func (f *feature) corrected(product float64, along []float64) float64 {
	return float64(f.scale*product) - vector.Dot(f.shares, along)
}

func (s *Set) panelProducts(ctx context.Context, dst, vectors kernel.Vectors) {
	panel, release := borrowPanel(s.samples)
	defer release()
	fill(panel, vectors)
	for i, weight := range s.weights {
		vector.Scale(panel[i][:], weight)
	}
	along := make(kernel.Vectors, len(vectors))
	for j, v := range vectors {
		along[j] = s.along(v)
	}
	gatherAll(ctx, s.features, panel, func(k int, products *row) {
		for j := range vectors {
			dst[j][k] = s.features[k].corrected(products[j], along[j])
		}
	})
}

// Sums returns the weighted sum of the features for each row of weights, laid out in dst.
func (s *Set) Sums(ctx context.Context, dst []float64, weights kernel.Vectors) kernel.Vectors {
	sums := kernel.Split(dst[:len(weights)*s.samples], s.samples)
	for from := 0; from < len(weights) && len(weights) >= leastPanel; from += width {
		s.panelSums(ctx, sums[from:], weights[from:min(len(weights), from+width)])
	}
	for j, sum := range sums {
		if ctx.Err() != nil {
			break
		}
		if len(weights) < leastPanel {
			clear(sum)
		}
		shares := make([]float64, len(s.basis))
		for k, weight := range weights[j] {
			if f := &s.features[k]; weight != 0 {
				if vector.AddScaled(shares, weight, f.shares); len(weights) < leastPanel {
					f.addTo(sum, weight*f.scale)
				}
			}
		}
		s.correct(sum, shares)
	}
	return sums
}

// panelSums leaves out the correction.
func (s *Set) panelSums(ctx context.Context, dst, weights kernel.Vectors) {
	panel, release := borrowPanel(s.samples)
	defer release()
	clear(panel)
	var rows [4 * runFeatures]row
	for from := 0; from < len(s.features); from += len(rows) {
		some := s.features[from:min(len(s.features), from+len(rows))]
		for j, w := range weights {
			for k := range some {
				rows[k][j] = w[from+k] * some[k].scale
			}
		}
		sweep(ctx, scatter, some, rows[:], panel)
	}
	for i := range panel {
		for j := range weights {
			dst[j][i] = panel[i][j]
		}
	}
}

// CorrelationsWith returns a row for each feature of other, which it expands a few at a time, of its correlations
// with the features of s. None depends on what else is in either set. It calls report, unless nil, as it goes.
func (s *Set) CorrelationsWith(ctx context.Context, dst []float64, other *Set, report func(done float64)) kernel.Vectors {
	room := scratch.Borrow()
	defer room.Release()
	rows := kernel.Split(dst[:len(other.features)*len(s.features)], len(s.features))
	spaces, vectors := room.Vectors(min(width, len(rows)), s.samples), make(kernel.Vectors, 0, width)
	for from := 0; from < len(rows) && ctx.Err() == nil; from += width {
		vectors = vectors[:min(width, len(rows)-from)]
		for j := range vectors {
			vectors[j] = other.Feature(spaces[j], from+j)
		}
		if s.panelProducts(ctx, rows[from:], vectors); report != nil {
			report(float64(from+len(vectors)) / float64(len(rows)))
		}
	}
	for _, r := range rows {
		for k, v := range r {
			if math.Abs(v) > 1 {
				r[k] = math.Copysign(1, v)
			}
		}
	}
	return rows
}

// Correlations is [Set.CorrelationsWith] with a row for each feature of x, by whichever way round is quicker.
func Correlations(ctx context.Context, dst []float64, x, y *Set, report func(done float64)) kernel.Vectors {
	// Expanding a value costs about as much as taking a non-zero through a panel.
	cost := func(kept, expanded *Set) int {
		return (len(expanded.features)+width-1)/width*kept.entries() + len(expanded.features)*expanded.samples
	}
	if cost(y, x) <= cost(x, y) {
		return y.CorrelationsWith(ctx, dst, x, report)
	}
	room := scratch.Borrow()
	defer room.Release()
	return x.CorrelationsWith(ctx, room.Take(len(x.features)*len(y.features)), y, report).Transpose(dst)
}
