package parts

import (
	"context"
	"math"

	"biview/engine/internal/kernel"
)

const (
	mostSignals = 20
	// deviations is how far above the mean of the shuffles a singular value must lie.
	deviations = 4
)

// remainder is a cross-correlation less the signals already taken from it.
type remainder struct {
	sides [2]side
	// scores has each side's score on each signal taken.
	scores [2]kernel.Vectors
}

// signal is a singular value of the cross-correlation, with its unit vectors.
type signal struct {
	value   float64
	weights [2][]float64
}

// takeSignals returns the scores of the leading signals, up to most of them, for as long as keep agrees.
func takeSignals(ctx context.Context, members Members, most int, keep func(*remainder, signal) bool) ([2]kernel.Vectors, error) {
	var r remainder
	for v, features := range members {
		var err error
		if r.sides[v], err = newSide(ctx, features); err != nil {
			return r.scores, err
		}
		most = min(most, len(r.sides[v].rows))
	}
	for len(r.scores[0]) < most && ctx.Err() == nil {
		next := r.strongest()
		if next.value < 1e-4 || (len(r.scores[0]) > 0 && !keep(&r, next)) {
			break
		}
		for v, s := range r.sides {
			score := s.scores(kernel.Vectors{next.weights[v]})[0]
			s.deflate(next.weights[v], score)
			r.scores[v] = append(r.scores[v], score)
		}
	}
	return r.scores, ctx.Err()
}

// significantSignals takes the first signal for granted, since the search found it.
func significantSignals(ctx context.Context, members Members, rule Rule) ([2]kernel.Vectors, error) {
	return takeSignals(ctx, members, mostSignals, func(r *remainder, next signal) bool {
		low, high := r.chanceBounds(rule.DegreesOfFreedom)
		return next.value > high || (next.value > low && next.value > r.chanceLevel(rule))
	})
}

func (r *remainder) strongest() signal {
	x, y := r.sides[0], r.sides[1]
	top := leading(1, len(x.rows), closely, func(u kernel.Vectors) kernel.Vectors {
		return x.weights(y.scores(y.weights(x.scores(u))))
	})
	u := top[0].vector()
	v := y.weights(x.scores(kernel.Vectors{u}))[0]
	return signal{normalise(v), [2][]float64{u, v}}
}

// chanceBounds brackets [remainder.chanceLevel] without a shuffle, by taking one
// for a Gaussian matrix G of variance 1/f. The mean of ‖A·G·B‖ is at most
// (‖A‖·‖B‖_F + ‖A‖_F·‖B‖)/√f (Chevet's inequality) and about the larger of those
// two terms at least; its standard deviation is at most ‖A‖·‖B‖/√f.
func (r *remainder) chanceBounds(f int) (low, high float64) {
	spectralX, frobeniusX := r.sides[0].norms()
	spectralY, frobeniusY := r.sides[1].norms()
	first, second, spread := float64(spectralX*frobeniusY), float64(frobeniusX*spectralY), spectralX*spectralY
	root := math.Sqrt(float64(f))
	return max(first, second) / root, (first + second + float64(deviations*spread)) / root
}

// chanceLevel is the singular value that a signal must beat.
func (r *remainder) chanceLevel(rule Rule) float64 {
	x, y := r.sides[0], r.sides[1]
	tops := leading(len(rule.Shuffles), len(x.rows), roughly, func(u kernel.Vectors) kernel.Vectors {
		shuffled := reorder(x.scores(u), rule.Shuffles, false)
		return x.weights(reorder(y.scores(y.weights(shuffled)), rule.Shuffles, true))
	})
	var sum, squares float64
	for _, top := range tops {
		sum += math.Sqrt(top.value)
		squares += top.value
	}
	count := float64(len(tops))
	deviation := math.Sqrt(max(0, squares-sum*sum/count) / (count - 1))
	// Residuals share f dimensions, but shuffled ones spread over n − 1.
	crowding := math.Sqrt(float64(len(x.columns)-1) / float64(rule.DegreesOfFreedom))
	return crowding * (sum/count + float64(deviations*deviation))
}

// reorder puts each score in its own order, or back from it.
func reorder(scores kernel.Vectors, orders [][]int, back bool) kernel.Vectors {
	moved := newVectors(len(scores), len(scores[0]))
	for i, order := range orders {
		for to, from := range order {
			if back {
				to, from = from, to
			}
			moved[i][to] = scores[i][from]
		}
	}
	return moved
}
