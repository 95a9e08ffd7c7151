package parts

import (
	"context"
	"math"

	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// resampleRounds is enough for all but the last few members to settle.
const resampleRounds = 8

// Stability divides the members again in each resample, by as many singular values, and
// returns for each part the mean Jaccard similarity of its members to the most similar
// part there (Hennig, Computational Statistics & Data Analysis 52, 2007). A resample
// says how often each sample is drawn; removed is what to regress out of it.
func (d Division) Stability(ctx context.Context, members Members, rule Rule, removed kernel.Vectors, resamples [][]int) ([]float64, error) {
	similarities := make([][]float64, len(resamples))
	err := parallel.ForEach(ctx, len(resamples), func() func(int) {
		space := make([]float64, (len(members[0])+len(members[1]))*len(members[0][0]))
		var room scratch
		return func(i int) {
			room.reset()
			// The only error is that of the context, which the loop reports.
			drawn := resample(members, removed, resamples[i], space)
			taken, _ := takeSignals(ctx, drawn, d.depth, &room, func(*remainder, float64) verdict { return keep })
			var again Division
			if taken.depth > 0 {
				again, _ = settle(ctx, drawn, rotatedLoadings(drawn, taken.scores), rule, resampleRounds)
			}
			similarities[i] = d.bestMatches(again)
		}
	})
	if err != nil {
		return nil, err
	}
	mean := make([]float64, d.Signals)
	for _, best := range similarities {
		addScaled(mean, 1, best)
	}
	for part := range mean {
		mean[part] /= float64(len(resamples))
	}
	return mean, ctx.Err()
}

// resample lays the members out in space with each drawn sample once, weighted by the
// root of its count, which gives the same correlations as repeating it.
func resample(members Members, removed kernel.Vectors, counts []int, space []float64) Members {
	var samples []int
	var weights []float64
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
		orthogonalise(to, basis)
		return normalise(to)
	}
	for _, covariate := range removed {
		if v := make([]float64, len(samples)); draw(v, covariate) > 0 {
			basis = append(basis, v)
		}
	}
	all := kernel.Split(space, len(samples))
	drawn := Members{all[:len(members[0])], all[len(members[0]):][:len(members[1])]}
	for v, features := range members {
		for i, feature := range features {
			draw(drawn[v][i], feature)
		}
	}
	return drawn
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
