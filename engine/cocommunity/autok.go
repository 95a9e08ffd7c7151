package cocommunity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"biview/engine/internal/svd"
)

const (
	// leastSurplus is the fewest groups that the choice of k starts from.
	leastSurplus = 16
	// settleSweeps of moves come before each round of merges.
	settleSweeps = 3
)

// AutoK chooses the numbers of groups. It counts the singular values that stand
// above the noise, clusters in their vectors into more groups than they can
// support, and merges groups for as long as that raises the integrated
// classification likelihood of the degree-corrected blockmodel. It returns 1 and
// 1 when no division beats a single group on each side.
func (f *Finder) AutoK(ctx context.Context) (kx, ky int, err error) {
	m := f.whole
	triplets, rank, err := m.signalRank(ctx)
	if err != nil {
		return 0, 0, err
	}
	rank = min(max(rank, 2), len(triplets.Values))
	var p partition
	for side := range p.k {
		p.k[side] = min(max(leastSurplus, 2*rank), m.sides[side].len())
		p.labels[side] = embed(triplets, side, 0, rank, p.k[side], true).cluster(p.k[side], 1, stream(m.seed, autoStream))
	}
	for merged := true; merged; {
		t := m.tabulate(p)
		for sweep := range 2 * settleSweeps {
			if err := ctx.Err(); err != nil {
				return 0, 0, err
			}
			t, _ = m.reassign(p, t, sweep%2, m.likelihoodScores(p, t, sweep%2))
		}
		merged = m.mergeGroups(&p, 0)
		merged = m.mergeGroups(&p, 1) || merged
	}
	if min(p.k[0], p.k[1]) == 1 || m.icl(p) <= 0 {
		return 1, 1, nil
	}
	return p.k[0], p.k[1], nil
}

// signalRank returns the singular triplets and the number of their values that are above the noise.
func (m *model) signalRank(ctx context.Context) (svd.Result, int, error) {
	noise := m.noiseEdge()
	for batch := firstRank; ; batch *= 2 {
		triplets, err := m.triplets(ctx, batch, nil)
		rank := len(slices.DeleteFunc(slices.Clone(triplets.Values), func(value float64) bool { return value <= noise }))
		if err != nil || rank < batch || batch == maxRank {
			return triplets, rank, err
		}
	}
}

// noiseEdge is about the largest singular value that the co-Laplacian would have
// from the scatter of its entries alone: the length of a typical row of that
// scatter plus the length of a typical column.
func (g *graph) noiseEdge() float64 {
	x, y := &g.sides[0], &g.sides[1]
	xScale, yScale := x.regularisedScale(), y.regularisedScale()
	variances := [2][]float64{make([]float64, x.len()), make([]float64, y.len())}
	g.eachEdge(func(i, j int32, weight float64) {
		w := math.Abs(weight)
		variance := max(0, w*(w-x.degree[i]*y.degree[j]/g.total)) * xScale[i] * xScale[i] * yScale[j] * yScale[j]
		variances[0][i] += variance
		variances[1][j] += variance
	})
	edge := 0.0
	for _, side := range variances {
		sum, squares := rounding, 0.0
		for _, variance := range side {
			sum, squares = sum+variance, squares+variance*variance
		}
		edge += math.Sqrt(squares / sum)
	}
	return edge
}

// likelihoodScores gives the log probability of a node and its edges in each
// group. Half an edge is shared among a group's blocks, so that none is ruled out.
func (g *graph) likelihoodScores(p partition, t table, side int) scores {
	s := newScores(t, side, func(own, other int) float64 {
		prior := g.unit / 2
		return math.Log((t.at(side, own, other)+prior*t.degree[1-side][other]/t.total)/(t.degree[side][own]+prior)) / g.unit
	})
	for own, size := range p.sizes(side) {
		s.perNode[own] = math.Log(float64(size))
	}
	return s
}

// icl is the integrated classification likelihood of a partition, over that
// of one group on each side: the log likelihood of the edges and of the labels,
// less ½·log(edges) for each parameter.
func (g *graph) icl(p partition) float64 {
	t := g.tabulate(p)
	edges, labels := xLogX(t.total), 0.0
	for _, weight := range t.weight {
		edges += xLogX(weight)
	}
	for side := range p.k {
		labels -= xLogX(float64(len(p.labels[side])))
		for group, size := range p.sizes(side) {
			edges -= xLogX(t.degree[side][group])
			labels += xLogX(float64(size))
		}
	}
	return edges/g.unit + labels - float64(p.k[0]*p.k[1]-1)*g.parameterCost()
}

func (g *graph) parameterCost() float64 { return math.Log(g.total/g.unit) / 2 }

// mergeGroups merges the pairs of one side's groups that raise the ICL, the
// best first and no group twice. It says whether there were any.
func (g *graph) mergeGroups(p *partition, side int) bool {
	merges := g.gainfulMerges(*p, side)
	into, taken := make([]int, p.k[side]), make([]bool, p.k[side])
	for group := range into {
		into[group] = group
	}
	for _, m := range merges {
		if !taken[m.a] && !taken[m.b] {
			into[m.b], taken[m.a], taken[m.b] = m.a, true, true
		}
	}
	renumbered, k := make([]int32, len(into)), 0
	for group, target := range into {
		if renumbered[group] = renumbered[target]; target == group {
			renumbered[group] = int32(k)
			k++
		}
	}
	for i, label := range p.labels[side] {
		p.labels[side][i] = renumbered[label]
	}
	p.k[side] = k
	return len(merges) > 0
}

// merge joins group b to the earlier group a.
type merge struct {
	a, b int
	gain float64
}

func (g *graph) gainfulMerges(p partition, side int) []merge {
	t, sizes := g.tabulate(p), p.sizes(side)
	var merges []merge
	for b := range sizes {
		for a := range b {
			edges := -pooling(t.degree[side][a], t.degree[side][b])
			for other := range p.k[1-side] {
				edges += pooling(t.at(side, a, other), t.at(side, b, other))
			}
			gain := edges/g.unit + pooling(float64(sizes[a]), float64(sizes[b])) + float64(p.k[1-side])*g.parameterCost()
			if gain > 0 {
				merges = append(merges, merge{a, b, gain})
			}
		}
	}
	slices.SortStableFunc(merges, func(m, n merge) int { return cmp.Compare(n.gain, m.gain) })
	return merges
}

// pooling is what Σ x·log x gains when two of its terms become one.
func pooling(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return xLogX(a+b) - xLogX(a) - xLogX(b)
}

func xLogX(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x * math.Log(x)
}
