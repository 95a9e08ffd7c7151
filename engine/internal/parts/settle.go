package parts

import (
	"context"
	"math"
	"slices"

	"biview/engine/internal/kernel"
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
func settle(ctx context.Context, members Members, loadings kernel.Vectors, rule Rule, rounds int) (Division, error) {
	d := Division{Signals: len(loadings)}
	var scores [2]kernel.Vectors
	for v, from := range []int{0, len(members[0])} {
		own := make(kernel.Vectors, len(loadings))
		for part, loading := range loadings {
			own[part] = loading[from:][:len(members[v])]
		}
		d.Of[v] = assign(own, 0)
		scores[v] = partScores(members[v], d.Of[v], own)
	}
	// The smaller side moves first, as it is the likelier to leave a part with no score.
	v := 0
	if len(members[1]) < len(members[0]) {
		v = 1
	}
	for turn, still := 0, 0; turn < 2*rounds && still < 2; turn, v = turn+1, 1-v {
		if err := ctx.Err(); err != nil {
			return Division{}, err
		}
		r := products(scores[1-v], members[v])
		of := assign(r, rule.MemberSquare)
		next := partScores(members[v], of, r)
		if still++; !slices.Equal(of, d.Of[v]) || !steady(scores[v], next) {
			still = 0
		}
		d.Of[v], scores[v] = of, next
	}
	d.dropBridges(members, scores, rule.BridgeSquare)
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

// partScores returns the weighted sum of each part's members, of unit length, or zero if it has none.
func partScores(features kernel.Vectors, of []int, weights kernel.Vectors) kernel.Vectors {
	scores := kernel.NewVectors(len(weights), len(features[0]))
	for i, part := range of {
		if part != None {
			addScaled(scores[part], weights[part][i], features[i])
		}
	}
	for _, score := range scores {
		normalise(score)
	}
	return scores
}

func steady(before, after kernel.Vectors) bool {
	for part, score := range after {
		if r := math.Abs(dot(before[part], score)); r != 0 && r < steadyScore {
			return false
		}
	}
	return true
}
