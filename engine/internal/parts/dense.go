package parts

import (
	"context"
	"math"

	"biview/engine/internal/kernel"
	"biview/engine/internal/scratch"
	"biview/engine/internal/vector"
)

// Dense is the members of a bimodule, X's and then Y's, each of unit length.
type Dense [2]kernel.Vectors

// mostTabled is the most members of the smaller side for which a table costs less than the products that it spares.
const mostTabled = 96

func (d Dense) open(_ context.Context, room *scratch.Space) *members {
	m := &members{sides: [2]features{newDense(d[0]), newDense(d[1])}, room: room}
	if len(d[1]) < len(d[0]) {
		m.byRow = 1
	}
	if few, many := d[m.byRow], d[1-m.byRow]; len(few) <= mostTabled && !isReduced(many) {
		m.table = newDense(room.Products(few, many))
	}
	return m
}

// resampled has each drawn sample once, weighted by the root of its count, which gives the same correlations as repeating it.
func (d Dense) resampled(_ context.Context, removed kernel.Vectors, counts []int, room *scratch.Space) Members {
	samples, weights := make([]int, 0, len(counts)), room.Take(len(counts))[:0]
	for s, count := range counts {
		if count > 0 {
			samples, weights = append(samples, s), append(weights, math.Sqrt(float64(count)))
		}
	}
	var basis kernel.Vectors
	draw := func(to, from []float64) float64 {
		for i, s := range samples {
			to[i] = weights[i] * from[s]
		}
		vector.Orthogonalise(to, basis)
		return vector.Normalise(to)
	}
	for _, covariate := range removed {
		if v := room.Take(len(samples)); draw(v, covariate) > 0 {
			basis = append(basis, v)
		}
	}
	var drawn Dense
	for v, features := range d {
		drawn[v] = room.Vectors(len(features), len(samples))
		for i, feature := range features {
			draw(drawn[v][i], feature)
		}
	}
	return drawn
}

// dense features have all their values at hand.
type dense struct {
	rows kernel.Vectors
	// columns is the transpose, which is made in transposed when it is first needed.
	columns    kernel.Vectors
	transposed []float64
}

func newDense(rows kernel.Vectors) *dense { return &dense{rows: rows} }

// allowTranspose makes the sums of many rows of weights quicker.
func (d *dense) allowTranspose(room *scratch.Space) *dense {
	d.transposed = room.Take(len(d.rows) * len(d.rows[0]))
	return d
}

func (d *dense) size() (count, samples int) { return len(d.rows), len(d.rows[0]) }

func (d *dense) products(dst []float64, vectors kernel.Vectors) kernel.Vectors {
	dst = dst[:len(vectors)*len(d.rows)]
	if len(vectors) > 1 {
		kernel.Dots(dst, vectors, d.rows)
		return kernel.Split(dst, len(d.rows))
	}
	for i, row := range d.rows {
		dst[i] = vector.Dot(vectors[0], row)
	}
	return kernel.Vectors{dst}
}

func (d *dense) sums(dst []float64, weights kernel.Vectors) kernel.Vectors {
	n := len(d.rows[0])
	sums := kernel.Split(dst[:len(weights)*n], n)
	if len(weights) > 1 && d.transposed != nil {
		if d.columns == nil {
			d.columns = d.rows.Transpose(d.transposed)
		}
		kernel.Dots(dst, weights, d.columns)
		return sums
	}
	for k, sum := range sums {
		clear(sum)
		for i, weight := range weights[k] {
			if weight != 0 {
				vector.AddScaled(sum, weight, d.rows[i])
			}
		}
	}
	return sums
}

func (d *dense) diagonal(dst []float64) []float64 {
	dst = dst[:len(d.rows[0])]
	clear(dst)
	for _, row := range d.rows {
		for s, v := range row[:len(dst)] {
			dst[s] += float64(v * v)
		}
	}
	return dst
}
