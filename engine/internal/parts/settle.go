package parts

import (
	"context"
	"math"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/vector"
)

const (
	mostRounds = 50
	// steadyScore is the correlation with its last value at which a score has converged.
	steadyScore = 1 - 1e-6
)

// settle starts each member in the part of its largest loading. Then the sides
// take turns: each member joins the part whose score on the other side it
// correlates with most, and those correlations weigh it in the score of its own.
// That is a step of the power method too, so the scores end as each part's leading pair.
func settle(ctx context.Context, m *members, loadings kernel.Vectors, rule Rule, rounds int) (Division, error) {
	d := Division{Signals: len(loadings)}
	var now, next [2]scores
	for v, features := range m.sides {
		count, n := features.size()
		own := make(kernel.Vectors, len(loadings))
		for part, loading := range loadings {
			own[part] = loading[v*(len(loading)-count):][:count]
		}
		for _, s := range []*scores{&now[v], &next[v]} {
			s.weights, s.values = m.room.Vectors(d.Signals, count), m.room.Vectors(d.Signals, n)
		}
		d.Of[v] = assign(own, 0)
		now[v].setToParts(features, d.Of[v], own)
	}
	// The smaller side moves first, as it is the likelier to leave a part with no score.
	v := 0
	if len(d.Of[1]) < len(d.Of[0]) {
		v = 1
	}
	for turn, still := 0, 0; turn < 2*rounds && still < 2; turn, v = turn+1, 1-v {
		if err := ctx.Err(); err != nil {
			return Division{}, err
		}
		free := m.room.Mark()
		r := m.correlate(v, now[1-v])
		of := assign(r, rule.MemberSquare)
		next[v].setToParts(m.sides[v], of, r)
		if still++; !slices.Equal(of, d.Of[v]) || !steady(now[v].values, next[v].values) {
			still = 0
		}
		d.Of[v], now[v], next[v] = of, next[v], now[v]
		free()
	}
	d.dropBridges(m, now, rule.BridgeSquare)
	return d, nil
}

// assign gives each member to the part of its largest weight, if the square of that exceeds leastSquare.
func assign(weights kernel.Vectors, leastSquare float64) []int {
	of := slices.Repeat([]int{None}, len(weights[0]))
	best := slices.Repeat([]float64{leastSquare}, len(of))
	for part, row := range weights {
		for i, w := range row {
			if w*w > best[i] {
				of[i], best[i] = part, w*w
			}
		}
	}
	return of
}

// setToParts makes each score the weighted sum of a part's members, of unit length, or zero if it has none.
func (s scores) setToParts(side features, of []int, weights kernel.Vectors) {
	for _, own := range s.weights {
		clear(own)
	}
	for i, part := range of {
		if part != None {
			s.weights[part][i] = weights[part][i]
		}
	}
	for part, score := range s.values {
		side.sums(score, s.weights[part:part+1])
		if length := vector.Normalise(score); length > 0 {
			vector.Scale(s.weights[part], 1/length)
		} else {
			clear(s.weights[part])
		}
	}
}

func steady(before, after kernel.Vectors) bool {
	for part, score := range after {
		if r := math.Abs(vector.Dot(before[part], score)); r != 0 && r < steadyScore {
			return false
		}
	}
	return true
}
