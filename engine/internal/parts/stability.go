package parts

import (
	"context"

	"biview/engine/internal/kernel"
	"biview/engine/internal/scratch"
	"biview/engine/internal/vector"
	"biview/internal/base/parallel"
)

// resampleRounds is enough for all but the last few members to settle.
const resampleRounds = 8

// Stability divides the members again in each resample, by as many singular values, and
// returns for each part the mean Jaccard similarity of its members to the most similar
// part there (Hennig, Computational Statistics & Data Analysis 52, 2007). counts says
// how often a resample draws each sample; removed is what to regress out of it.
func (d Division) Stability(ctx context.Context, members Members, rule Rule, removed kernel.Vectors, resamples int, counts func(run int) []int) ([]float64, error) {
	similarities := make([][]float64, resamples)
	err := parallel.For(ctx, resamples, func(run int) {
		room := scratch.Borrow()
		defer room.Release()
		// The only error is that of the context, which the loop reports.
		drawn := members.resampled(ctx, removed, counts(run), room).open(ctx, room)
		taken, _ := takeSignals(ctx, drawn, d.depth, func(*remainder, float64) verdict { return keep })
		var again Division
		if taken.depth > 0 {
			again, _ = settle(ctx, drawn, rotatedLoadings(drawn, taken.scores), rule, resampleRounds)
		}
		similarities[run] = d.bestMatches(again)
	})
	if err != nil {
		return nil, err
	}
	mean := make([]float64, d.Signals)
	for _, best := range similarities {
		vector.AddScaled(mean, 1, best)
	}
	for part := range mean {
		mean[part] /= float64(resamples)
	}
	return mean, ctx.Err()
}

// bestMatches returns each part's greatest Jaccard similarity to a part of other.
func (d Division) bestMatches(other Division) []float64 {
	best := make([]float64, d.Signals)
	if other.Signals == 0 {
		return best
	}
	shared := kernel.NewVectors(d.Signals, other.Signals)
	for v, of := range d.Of {
		for i, part := range of {
			if match := other.Of[v][i]; part != None && match != None {
				shared[part][match]++
			}
		}
	}
	x, y, otherX, otherY := d.Sizes(0), d.Sizes(1), other.Sizes(0), other.Sizes(1)
	for part, row := range shared {
		for match, both := range row {
			if both > 0 {
				best[part] = max(best[part], both/(float64(x[part]+y[part]+otherX[match]+otherY[match])-both))
			}
		}
	}
	return best
}
