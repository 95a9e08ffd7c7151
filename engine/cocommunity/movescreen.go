package cocommunity

import (
	"math"
	"slices"

	"biview/engine/internal/lanes"
)

// moveScreen finds, in single precision, the nodes that are surely best where they are, as most soon are.
type moveScreen struct {
	lanes.ScoreTable
	// The largest sizes of the scores bound their rounding.
	mostPerWeight, mostPerNode float64
}

// newMoveScreen returns nil where a screen would not pay.
func newMoveScreen(s scores, opposite []int32) *moveScreen {
	if !lanes.Screening {
		return nil
	}
	width := (len(s.perNode) + lanes.ScoreWidth - 1) / lanes.ScoreWidth * lanes.ScoreWidth
	m := &moveScreen{ScoreTable: lanes.ScoreTable{
		PerNode: slices.Repeat([]float32{float32(math.Inf(-1))}, width), PerWeight: make([]float32, len(s.perWeight)*width),
		Opposite: opposite, Scores: make([]float32, width),
	}}
	for own, score := range s.perNode {
		m.PerNode[own], m.mostPerNode = float32(score), max(m.mostPerNode, math.Abs(score))
	}
	for other, row := range s.perWeight {
		for own, score := range row {
			m.PerWeight[other*width+own], m.mostPerWeight = float32(score), max(m.mostPerWeight, math.Abs(score))
		}
	}
	if !(max(m.mostPerWeight, m.mostPerNode) < 1e20) {
		return nil
	}
	return m
}

// rulesOut says that no group can suit a node as well as its current one.
func (m *moveScreen) rulesOut(a *adjacency, node int, current int32) bool {
	if m == nil {
		return false
	}
	// Each of two scores is rounded once for every edge and a few times more, by 2⁻²⁴ of its size
	// at most. The slack is twice that, with an allowance for terms too small for single precision.
	neighbours, weights := a.edges(node)
	slack := float64(len(neighbours)+4) * (0x1p-22*(a.degree[node]*m.mostPerWeight+m.mostPerNode) + 1e-20)
	return m.Contests(neighbours, weights, current, float32(slack)) == 1
}
