package cocommunity

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// scalingRounds is for the two fixed-point iterations below, which settle in far fewer on sparse networks.
const scalingRounds = 100

// configurationModel is the null model of edges with odds aᵢbⱼ, fitted so that
// every node expects the number of edges it has. A pair has at most one edge, so
// hubs must reach further among the other side's quiet nodes than dᵢdⱼ/d⁺⁺ says,
// and a test that ignored this would find co-communities in the degrees alone.
type configurationModel struct {
	// class joins the nodes that have the same number of edges, and so the same odds.
	class [2][]int
	odds  [2][]float64
}

func fitConfigurationModel(g *graph) configurationModel {
	var (
		s              configurationModel
		degrees, sizes [2][]float64
	)
	for side, a := range g.sides {
		classOf := map[int]int{}
		for i := range a.len() {
			degree := a.start[i+1] - a.start[i]
			if _, known := classOf[degree]; !known {
				classOf[degree] = len(classOf)
				degrees[side], sizes[side] = append(degrees[side], float64(degree)), append(sizes[side], 0)
				s.odds[side] = append(s.odds[side], float64(degree)/math.Sqrt(float64(g.edgeCount())))
			}
			s.class[side] = append(s.class[side], classOf[degree])
			sizes[side][classOf[degree]]++
		}
	}
	for round := range 2 * scalingRounds {
		side := round % 2
		for c, a := range s.odds[side] {
			expected := 0.0
			for other, b := range s.odds[1-side] {
				expected += sizes[1-side][other] * a * b / (1 + a*b)
			}
			s.odds[side][c] *= degrees[side][c] / expected
		}
	}
	return s
}

// expected is the model's weight in each block, scaled to the margins of a table.
func (s configurationModel) expected(p partition, t table) []float64 {
	// reach[class of X][group of Y] is the edges that one such X node expects there.
	reach := make([][]float64, len(s.odds[0]))
	for c, a := range s.odds[0] {
		reach[c] = make([]float64, p.k[1])
		for j, label := range p.labels[1] {
			if b := s.odds[1][s.class[1][j]]; label != noGroup {
				reach[c][label] += a * b / (1 + a*b)
			}
		}
	}
	weight := make([]float64, len(t.weight))
	for i, label := range p.labels[0] {
		if label != noGroup {
			floats.Add(weight[int(label)*p.k[1]:][:p.k[1]], reach[s.class[0][i]])
		}
	}
	for round := range 2 * scalingRounds {
		side, now := round%2, newTable(weight, p.k)
		for b := range weight {
			if group := [2]int{b / p.k[1], b % p.k[1]}[side]; weight[b] > 0 {
				weight[b] *= t.degree[side][group] / now.degree[side][group]
			}
		}
	}
	return weight
}
