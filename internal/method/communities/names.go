package communities

import (
	"cmp"
	"math"
	"slices"

	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/study"
)

// GroupNames says what each group of X and of Y is: see [method.GroupNames]. in may be nil.
func (c *Grouping) GroupNames(in *study.Inputs) (names [2][]string) {
	features, leading := c.Features(in), c.leadingMembers()
	for side, groups := range leading {
		described := make([]method.Group, len(groups))
		for g, nodes := range groups {
			described[g] = method.Group{
				Members: features[side].DisplayNames(naming.Pick(c.Names()[side], nodes)), Enrichment: method.EnrichedSets(features[side], nodes),
			}
		}
		names[side] = method.GroupNames(described)
	}
	return names
}

// leadingMembers orders each group's nodes by their share of its co-modularity: their
// weight in its dense blocks, less what their degree predicts. A hub that is joined
// to everything alike so comes after the nodes that mark the group out.
func (c *Grouping) leadingMembers() (groups [2][][]int32) {
	sides, total := c.Sides(), 0.0
	var degree, excess, groupDegree [2][]float64
	for side, s := range sides {
		degree[side], excess[side], groupDegree[side] = make([]float64, len(s.Group)), make([]float64, len(s.Group)), make([]float64, len(s.Sizes))
	}
	unweighted := networkKeyOf(c.Settings).setup.Unweighted
	for _, e := range c.Edges {
		weight, dense := math.Abs(e.Weight), c.BlockOf(e).Fold > 1
		if unweighted {
			weight = 1
		}
		total += weight
		for side, node := range [2]int32{e.X, e.Y} {
			degree[side][node] += weight
			groupDegree[side][sides[side].Group[node]-1] += weight
			if dense {
				excess[side][node] += weight
			}
		}
	}
	// expected is the share of a node's weight that chance would put in its group's dense blocks.
	expected := [2][]float64{make([]float64, len(c.X.Sizes)), make([]float64, len(c.Y.Sizes))}
	for _, b := range c.Blocks {
		if b.Fold > 1 {
			expected[0][b.XGroup-1] += groupDegree[1][b.YGroup-1] / total
			expected[1][b.YGroup-1] += groupDegree[0][b.XGroup-1] / total
		}
	}
	for side, s := range sides {
		for g, share := range expected[side] {
			// The conversion forbids a fused multiply-add, which would order near ties by the CPU.
			score := func(node int32) float64 { return excess[side][node] - float64(share*degree[side][node]) }
			nodes := slices.Clone(s.Members(g + 1))
			slices.SortStableFunc(nodes, func(a, b int32) int { return cmp.Compare(score(b), score(a)) })
			groups[side] = append(groups[side], nodes)
		}
	}
	return groups
}
