// Package score summarises a module, a set of features of one view or of each,
// by one number for each sample.
package score

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/bounds"
	"biview/engine/internal/kernel"
)

// Module holds a module's scores. Each has mean 0 and variance 1, and rises
// with the majority of the features that it sums.
type Module struct {
	X, Y Side
	// Joint is the sum of the sides' scores, or their difference if they move apart.
	Joint []float64
	// R is the correlation of the sides' scores: positive if they move together,
	// negative if they move apart, and 0 if there is only one side.
	R float64
}

// Side is the score of a module's features in one view.
type Side struct {
	Score []float64
	// Weights has, for each feature, its correlation with the other side's score,
	// signed so that Score is proportional to the weighted sum of the features.
	Weights []float64
}

// Of scores the features x of d.X and y of d.Y. The weights are proportional to
// the leading singular vectors of the correlations between the sides. If one
// side is empty, the other is scored by its first principal component.
// The result is empty if an index is out of range or d's sizes disagree.
func Of(d *engine.Dataset, x, y []int32) Module {
	if !bounds.Fit(d, x, y) {
		return Module{}
	}
	n := len(d.Samples)
	xs, ys := membersOf(d, d.X, x), membersOf(d, d.Y, y)
	var m Module
	switch {
	case len(x) == 0 && len(y) == 0:
		return m
	case len(y) == 0:
		m.X, _ = leadingPair(xs, xs)
		m.Joint = m.X.Score
	case len(x) == 0:
		m.Y, _ = leadingPair(ys, ys)
		m.Joint = m.Y.Score
	default:
		m.X, m.Y = leadingPair(xs, ys)
		m.R = max(-1, min(1, kernel.Dot(m.X.Score, m.Y.Score)/float64(n-1)))
		joint := Side{Score: slices.Clone(m.X.Score)}
		floats.AddScaled(joint.Score, math.Copysign(1, m.R), m.Y.Score)
		normalise(joint.Score)
		m.Joint = joint.oriented(xs, ys).Score
	}
	return m
}

// The power method stops after so many rounds, or when a score moves by less than settled.
const mostRounds, settled = 100, 1e-10

// leadingPair finds each side's score by the power method.
func leadingPair(xs, ys members) (x, y Side) {
	random, weights := rand.New(rand.NewPCG(1, 1)), make([]float64, xs.count())
	for i := range weights {
		weights[i] = random.Float64() - 0.25
	}
	rounds := mostRounds - takeRoundsOnTable(xs, ys, weights)
	if x.Score = xs.sum(weights); rounds < mostRounds {
		normalise(x.Score)
	}
	for range rounds {
		before := x.Score
		y = weightedBy(before, ys)
		if x = weightedBy(y.Score, xs); floats.Distance(before, x.Score, math.Inf(1)) < settled {
			break
		}
	}
	return x.oriented(xs), y.oriented(ys)
}

// weightedBy sums the features, each weighted by its correlation with target, to unit length.
func weightedBy(target []float64, features members) Side {
	weights := features.products(target)
	score := features.sum(weights)
	normalise(score)
	return Side{score, weights}
}

// oriented takes a score from unit length to unit variance, and turns it to rise
// with most of the features. The sum of their correlations with it breaks a tie,
// and after that the first feature.
func (s Side) oriented(sides ...members) Side {
	const rounding = 1e-6
	var r []float64
	for _, features := range sides {
		r = append(r, features.products(s.Score)...)
	}
	vote := float64(floats.Count(func(v float64) bool { return v > 0 }, r) - floats.Count(func(v float64) bool { return v < 0 }, r))
	if vote == 0 {
		vote = floats.Sum(r)
	}
	if math.Abs(vote) < rounding {
		vote = r[0]
	}
	floats.Scale(math.Copysign(math.Sqrt(float64(len(s.Score)-1)), vote), s.Score)
	floats.Scale(math.Copysign(1, vote), s.Weights)
	return s
}

func normalise(v []float64) {
	if squared := kernel.SumSquares(v); squared > 0 {
		floats.Scale(1/math.Sqrt(squared), v)
	}
}
