package blockmodel

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// sampler is the collapsed Gibbs sampler. With the memberships and B integrated
// out, its state is a label for each way of each cell, and one cell's labels are
// drawn together from
//
//	P(g, h, … | the rest) ∝ (n_jg + α_g)·(n_kh + β_h)· … ·P(y | the other cells of block g, h, …)
//
// where the n count the labels of the other cells in its row, its column and so on.
type sampler struct {
	*model
	t      *table
	o      Options
	source rand.PCG
	random *rand.Rand
	binary bool
	// blockOf holds each cell's labels, as the block that they make.
	blockOf []int32
	ways    []labelCounts
	state   []blockState
	// priorCells is what the prior on a Normal block is worth, and sharpness that of a full block's bell.
	priorCells, sharpness float64
	layout
	weights []float64
	mix     mixture
}

// labelCounts counts the labels of one way.
type labelCounts struct {
	k int
	// groupOf is each block's group in this way.
	groupOf []uint8
	// For each level and group, counts holds n, alpha holds α, and chances their sum.
	counts, alpha []float64
	chances       []float32
	// here is the chances of the cell being drawn, which begin at index at.
	here []float32
	at   int
}

// newSampler draws each cell's first labels from m.
func newSampler(t *table, o Options, m *model, source *rand.PCG) *sampler {
	s := &sampler{model: m, t: t, o: o, source: *source, layout: newLayout(t, m.shape)}
	s.binary, s.random = o.Response == Bernoulli, rand.New(&s.source)
	for w, memberships := range m.memberships {
		n := len(memberships)
		way := labelCounts{k: m.k[w], counts: make([]float64, n), alpha: make([]float64, n), chances: make([]float32, n)}
		for block := range m.blocks {
			way.groupOf = append(way.groupOf, uint8(m.group(block, w)))
		}
		s.ways = append(s.ways, way)
	}
	for block, mean := range m.b {
		s.state = append(s.state, s.certainBlock(block, mean))
	}
	s.blockOf = make([]int32, len(t.Values))
	for c, y := range t.Values {
		cell := cellAt(t.Tensor, c)
		s.mix.ofCell(m, cell, -1, -1)
		block := s.drawFromMixture(y)
		s.blockOf[c] = block
		s.state[block].cells++
		s.state[block].sum += y
		for w, way := range s.ways {
			way.counts[int(cell[w])*way.k+int(way.groupOf[block])]++
		}
	}
	s.refresh()
	return s
}

// refresh recomputes all that depends on σ² or α.
func (s *sampler) refresh() {
	s.priorCells = s.sigma2 / (priorVarianceRatio * s.t.variance)
	s.sharpness = math.Log2E * s.t.variance / (2 * s.sigma2)
	for block := range s.state {
		s.predict(&s.state[block])
	}
	for w, way := range s.ways {
		for level := range s.t.levels[w] {
			copy(row(way.alpha, level, way.k), s.priors[w].weights(level))
		}
		for at, n := range way.counts {
			way.chances[at] = float32(n + way.alpha[at])
		}
	}
}

func (s *sampler) sweep(ctx context.Context) {
	for c, y := range s.t.Values {
		if c%cellsPerCheck == 0 && ctx.Err() != nil {
			return
		}
		s.visit(cellAt(s.t.Tensor, c))
		s.move(s.blockOf[c], y, -1)
		s.weigh(y)
		s.blockOf[c] = s.draw(y)
		s.move(s.blockOf[c], y, 1)
	}
	if !s.binary && s.o.Sigma2 == 0 {
		s.drawVariance()
	}
}

func (s *sampler) visit(cell []int32) {
	for w, level := range cell {
		way := &s.ways[w]
		way.at = int(level) * way.k
		way.here = way.chances[way.at:][:way.k]
	}
}

// move adds the cell being visited to a block, or with a sign of −1 takes it out.
func (s *sampler) move(block int32, y, sign float64) {
	for w := range s.ways {
		way := &s.ways[w]
		at := way.at + int(way.groupOf[block])
		n := way.counts[at] + sign
		way.counts[at], way.chances[at] = n, float32(n+way.alpha[at])
	}
	b := &s.state[block]
	b.cells += sign
	b.sum += sign * y
	s.predict(b)
}

// drawInFloat64 draws a block for a cell so far from them all that float32 cannot weigh them.
func (s *sampler) drawInFloat64(y float64) int32 {
	s.mix.reset()
	for w, way := range s.ways {
		s.weights = floats.AddTo(resize(s.weights, way.k), way.counts[way.at:][:way.k], way.alpha[way.at:][:way.k])
		s.mix.include(s.weights, s.stride[w])
	}
	return s.drawFromMixture(y)
}

// drawFromMixture draws a block of s.mix in proportion to its weight and likelihood.
func (s *sampler) drawFromMixture(y float64) int32 {
	s.weights = resize(s.weights, len(s.mix.terms))
	for i, t := range s.mix.terms {
		s.weights[i] = s.logLikelihood(&s.state[t.block], y)
	}
	best := floats.Max(s.weights)
	for i, t := range s.mix.terms {
		s.weights[i] = t.weight * math.Exp(s.weights[i]-best)
	}
	floats.CumSum(s.weights, s.weights)
	i, _ := slices.BinarySearch(s.weights, (1-s.random.Float64())*s.weights[len(s.weights)-1])
	return int32(s.mix.terms[i].block)
}
