package parts

import (
	"context"

	"biview/engine/internal/kernel"
)

const mostSignals = 20

// remainder is a cross-correlation less the singular values already taken from it.
type remainder [2]side

// verdict is what to do with a singular value.
type verdict int

const (
	keep verdict = iota
	// passOver takes it from the remainder, but not as a signal.
	passOver
	stop
)

// signals holds each side's score on each signal.
type signals struct {
	scores [2]kernel.Vectors
	// depth is the place of the last one among the singular values, counted from 1.
	depth int
}

// takeSignals judges up to most singular values in turn, but for the first, which the search vouches for.
func takeSignals(ctx context.Context, members Members, most int, room *scratch, judge func(*remainder, float64) verdict) (taken signals, err error) {
	var r remainder
	for v, features := range members {
		if r[v], err = newSide(ctx, features, room); err != nil {
			return taken, err
		}
		most = min(most, len(r[v].rows))
	}
	for depth := 1; depth <= most && ctx.Err() == nil; depth++ {
		value, weights := r.strongest()
		if value < 1e-4 {
			break
		}
		verdict := keep
		if depth > 1 {
			verdict = judge(&r, value)
		}
		if verdict == stop {
			break
		}
		for v, s := range r {
			score := s.scores(kernel.Vectors{weights[v]})[0]
			if s.deflate(weights[v], score); verdict == keep {
				taken.scores[v], taken.depth = append(taken.scores[v], score), depth
			}
		}
	}
	return taken, ctx.Err()
}

// judge stops at a singular value that shuffles could give. It passes over one that
// flipped signs could: that rests on a few samples which are extreme on both sides,
// as skewed features have even when they follow a single factor.
func (rule Rule) judge(r *remainder, value float64) verdict {
	switch low, high := r.chanceBounds(rule.DegreesOfFreedom); {
	case value > high:
		return keep
	case value <= low || !r.beatsShuffles(value, rule):
		return stop
	case !r.beats(value, flipDeviations, len(rule.Flips), rule.flip):
		return passOver
	}
	return keep
}

// strongest returns the leading singular value, with its unit vectors.
func (r *remainder) strongest() (float64, [2][]float64) {
	x, y := r[0], r[1]
	top := leading(1, len(x.rows), closely, func(u kernel.Vectors) kernel.Vectors {
		return x.weights(y.scores(y.weights(x.scores(u))))
	})
	u := top[0].vector()
	v := y.weights(x.scores(kernel.Vectors{u}))[0]
	return normalise(v), [2][]float64{u, v}
}
