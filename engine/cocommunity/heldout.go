package cocommunity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/stats"
)

// BlockFDR is the false discovery rate at which a block is significant.
const BlockFDR = 0.05

// Level is [BlockFDR].
//
// Deprecated: Use [BlockFDR].
const Level = 0.05

const (
	// testRestarts is enough for the test, which needs good groups and not the best.
	testRestarts = 10
	noGroup      = -1
)

// split is a graph's edges divided at random: groups are fitted to one half and
// tested on the other, which they have never seen.
type split struct {
	whole    *graph
	training *model
	held     []engine.Edge
	degrees  configurationModel
}

func newSplit(g *graph, seed uint64) *split {
	var halves [2][]engine.Edge
	for half := range halves {
		// The halves differ by about the square root of their sum.
		halves[half] = make([]engine.Edge, 0, g.edgeCount()/2+4*int(math.Sqrt(float64(g.edgeCount()))))
	}
	random := stream(seed, splitStream)
	g.eachEdge(func(i, j int32, weight float64) {
		half := random.IntN(2)
		halves[half] = append(halves[half], engine.Edge{X: i, Y: j, Weight: math.Abs(weight)})
	})
	training := newGraph(g.sides[0].len(), g.sides[1].len(), halves[0], false)
	return &split{g, newModel(training, seed), halves[1], fitConfigurationModel(g)}
}

// heldOut is the groups of the training half, with the q-value of each of their
// blocks on the other half. Its labels cover the whole graph's nodes, and are
// noGroup for those with no training edge.
type heldOut struct {
	partition
	logQ []float64
}

func (s *split) test(ctx context.Context, options Options) (*heldOut, error) {
	if s.training.edgeCount() == 0 {
		return &heldOut{}, nil
	}
	options.Restarts, options.SkipMoves = testRestarts, false
	found, err := s.training.search(ctx, options, func(fit) {}, nil)
	if err != nil {
		return nil, err
	}
	p := partition{k: found.k}
	for side, a := range s.training.sides {
		p.labels[side] = slices.Repeat([]int32{noGroup}, a.count)
		for i, label := range found.labels[side] {
			p.labels[side][a.node[i]] = label
		}
	}
	logP := s.logPValues(p, s.training.tabulate(found.partition))
	return &heldOut{p, stats.AdjustLogP(logP, float64(len(logP)))}, nil
}

// logPValues tests each block for more held-out weight than its margins explain.
// The weight is counted in units of Σw²/Σw, of the block or else of the network,
// so that a few heavy edges count as few, and its tail is taken as binomial.
//
// Only blocks that were dense in training are tested. The others have more pairs
// left without an edge, so in a dense network they would look dense in the test.
func (s *split) logPValues(p partition, trained table) []float64 {
	weight, squares := make([]float64, p.k[0]*p.k[1]), make([]float64, p.k[0]*p.k[1])
	for _, e := range s.held {
		if p.labels[0][e.X] != noGroup && p.labels[1][e.Y] != noGroup {
			weight[p.block(e.X, e.Y)] += e.Weight
			squares[p.block(e.X, e.Y)] += e.Weight * e.Weight
		}
	}
	t := newTable(weight, p.k)
	configured := s.degrees.expected(p, t)
	logP := make([]float64, len(weight))
	for b, observed := range weight {
		x, y := b/p.k[1], b%p.k[1]
		if expected := max(t.expected(0, x, y), configured[b]); trained.local(0, x, y) > 0 && observed > max(expected, s.whole.unit) {
			unit := max(s.whole.unit, squares[b]/observed)
			trials := min(t.degree[0][x], t.degree[1][y])
			logP[b] = stats.LogBetaTail(1-expected/trials, (trials-observed)/unit+1, observed/unit)
		}
	}
	return logP
}

// assignQValues gives each block the q-value of its counterpart among the training
// groups. Those q-values are adjusted for all the training blocks, so that
// choosing among them costs nothing on a network with no structure.
func (h *heldOut) assignQValues(g *graph, p partition, blocks []Block) {
	if h.logQ == nil {
		return
	}
	x, y := h.counterparts(g, p, 0), h.counterparts(g, p, 1)
	for b := range blocks {
		block := &blocks[b]
		if x, y := x[block.XGroup-1], y[block.YGroup-1]; x != noGroup && y != noGroup {
			block.HeldOutQ = math.Exp(h.logQ[x*h.k[1]+y])
		}
		block.Significant = block.HeldOutQ <= BlockFDR && block.PaperQ <= BlockFDR
	}
}

// counterparts finds, for each group of a side, the training group that holds most of its degree.
func (h *heldOut) counterparts(g *graph, p partition, side int) []int {
	shared := make([]float64, p.k[side]*h.k[side])
	for i, label := range h.labels[side] {
		if label != noGroup {
			shared[int(p.labels[side][i])*h.k[side]+int(label)] += g.sides[side].degree[i]
		}
	}
	best := make([]int, p.k[side])
	for group := range best {
		row := shared[group*h.k[side]:][:h.k[side]]
		if best[group] = floats.MaxIdx(row); row[best[group]] == 0 {
			best[group] = noGroup
		}
	}
	return best
}
