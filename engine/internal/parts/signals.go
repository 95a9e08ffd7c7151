package parts

import (
	"context"

	"biview/engine/internal/kernel"
	"biview/engine/internal/lanczos"
	"biview/engine/internal/vector"
)

const mostSignals = 20

// remainder is a cross-correlation less the singular values already taken from it.
type remainder struct {
	*members
	left [2]*side
}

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
	scores [2]scores
	count  int
	// depth is the place of the last one among the singular values, counted from 1.
	depth int
}

// takeSignals judges up to most singular values in turn, but for the first, which the search vouches for.
func takeSignals(ctx context.Context, m *members, most int, judge func(*remainder, float64) verdict) (taken signals, err error) {
	r := remainder{members: m}
	for v, features := range m.sides {
		if r.left[v], err = newSide(ctx, features, m.room); err != nil {
			return taken, err
		}
		most = min(most, r.left[v].count())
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
		if verdict == keep {
			taken.add(&r, weights, depth)
		}
		for v, s := range r.left {
			s.taken = append(s.taken, weights[v])
		}
	}
	return taken, ctx.Err()
}

func (t *signals) add(r *remainder, weights [2][]float64, depth int) {
	t.count, t.depth = t.count+1, depth
	for v, s := range r.left {
		if own := &t.scores[v]; r.table != nil {
			own.weights = append(own.weights, s.original(r.room.Copy(weights[v:v+1]))...)
		} else {
			own.values = append(own.values, s.scores(r.room.Take(s.samples()), weights[v:v+1])...)
		}
	}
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
	case !r.beats(value, flipDeviations, rule.Scramblings, rule.flip):
		return passOver
	}
	return keep
}

// strongest returns the leading singular value, with its unit vectors.
func (r *remainder) strongest() (float64, [2][]float64) {
	defer r.room.Mark()()
	x, y := r.left[0], r.left[1]
	onY := make([]float64, y.count())
	top := lanczos.Leading(1, x.count(), lanczos.Closely, func(u kernel.Vectors) kernel.Vectors {
		return r.across(r.room.Take(x.count()), 0, r.across(onY, 1, u))
	})
	u := top[0].Vector()
	r.across(onY, 1, kernel.Vectors{u})
	return vector.Normalise(onY), [2][]float64{u, onY}
}

// across multiplies one vector of weights on the other side by the remainder, which gives weights on side v.
func (r *remainder) across(dst []float64, v int, weights kernel.Vectors) kernel.Vectors {
	defer r.room.Mark()()
	from, to := r.left[1-v], r.left[v]
	if r.table == nil {
		return to.weights(dst, from.scores(r.room.Take(from.samples()), weights))
	}
	return to.remaining(r.throughTable(dst, v, from.original(r.room.Copy(weights))))
}
