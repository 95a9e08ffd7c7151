package engine

import (
	"context"

	"biview/internal/base/parallel"
)

// transposeInPlace turns a row-major matrix into its transpose with little
// extra memory. It cuts the rows into runs, moves the runs so that each band of
// columns is contiguous, and transposes one band at a time.
func transposeInPlace(ctx context.Context, values []float64, rows, columns int) error {
	const run = 64
	bands := columns / run
	whole, leftover := bands*run, columns%run

	lastBand := make([]float64, rows*leftover)
	for r := range rows {
		copy(lastBand[r*leftover:], values[r*columns+whole:][:leftover])
		copy(values[r*whole:], values[r*columns:][:whole])
	}
	transpose(values[rows*whole:], lastBand, rows, leftover)

	at := func(i int) []float64 { return values[i*run:][:run] }
	placed := make([]bool, rows*bands)
	held := make([]float64, run)
	for start := range placed {
		if placed[start] {
			continue
		}
		copy(held, at(start))
		for to := start; !placed[to]; {
			from := to%rows*bands + to/rows
			if placed[to] = true; from == start {
				copy(at(to), held)
			} else {
				copy(at(to), at(from))
			}
			to = from
		}
	}

	return parallel.ForEach(ctx, bands, func() func(int) {
		source := make([]float64, rows*run)
		return func(b int) {
			band := values[b*rows*run:][:rows*run]
			copy(source, band)
			transpose(band, source, rows, run)
		}
	})
}

func transpose(to, from []float64, rows, columns int) {
	for c := range columns {
		column := to[c*rows:][:rows]
		for r := range column {
			column[r] = from[r*columns+c]
		}
	}
}
