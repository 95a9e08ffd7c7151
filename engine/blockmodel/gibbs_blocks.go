package blockmodel

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// priorVarianceRatio is the variance of the sampler's prior on a Normal block, about the
// table's mean, as a multiple of the table's. That on a Bernoulli block is uniform.
const priorVarianceRatio = 4

// blockState is the cells now in a block, and what they predict of another.
type blockState struct {
	cells, sum float64
	// mean is the posterior mean of the block's entry in B.
	mean float64
	// narrowing is σ² over the variance of a Normal block's predictive density.
	narrowing float64
	// set and lane say where the block is among the gaussians.
	set, lane int
}

// certainBlock is an empty block whose entry in B is taken as known.
func (s *sampler) certainBlock(block int, mean float64) blockState {
	if s.binary {
		mean = clampProbability(mean)
	}
	g := s.group(block, s.laneWay)
	return blockState{mean: mean, narrowing: 1, set: g/8*s.others + s.amongOthers(block, s.laneWay), lane: g % 8}
}

// predict brings a block's predictive density up to date with its cells.
func (s *sampler) predict(b *blockState) {
	gaussians, lane := &s.gaussians[0][b.set], b.lane&7
	if s.binary {
		b.mean = (b.sum + 1) / (b.cells + 2)
		gaussians.Height[lane], s.gaussians[1][b.set].Height[lane] = float32(1-b.mean), float32(b.mean)
		return
	}
	cells := b.cells + s.priorCells
	b.mean, b.narrowing = (b.sum+s.priorCells*s.t.mean)/cells, cells/(cells+1)
	gaussians.Mean[lane] = float32((b.mean - s.t.mean) * s.unit)
	gaussians.Sharpness[lane] = float32(b.narrowing * s.sharpness)
	gaussians.Height[lane] = float32(math.Sqrt(float64(float32(b.narrowing))))
}

// logLikelihood is the log predictive density of y in a block, up to a constant.
func (s *sampler) logLikelihood(b *blockState, y float64) float64 {
	if s.binary {
		return math.Log(1 - math.Abs(y-b.mean))
	}
	return (math.Log(b.narrowing) - b.narrowing*(y-b.mean)*(y-b.mean)/s.sigma2) / 2
}

// drawVariance draws B given the labels, then σ² given B under the prior 1/σ², and forgets B.
func (s *sampler) drawVariance() {
	residual := s.residual(func(b *blockState) float64 {
		return b.mean + math.Sqrt(s.sigma2/(b.cells+s.priorCells))*s.random.NormFloat64()
	})
	chiSquare := distuv.ChiSquared{K: float64(len(s.t.Values)), Src: &s.source}
	s.sigma2 = s.t.noiseVariance(s.o, residual/chiSquare.Rand())
	s.refresh()
}

// residual is the sum of squares of the cells about a value for each block.
func (s *sampler) residual(value func(*blockState) float64) float64 {
	residual := s.t.unfolded.sumSquares
	for block := range s.state {
		b := &s.state[block]
		mean := value(b) - s.t.mean
		residual += mean * (mean*b.cells - 2*(b.sum-b.cells*s.t.mean))
	}
	return residual
}

// logJoint is the log probability of the cells and their labels, with B at its posterior mean.
func (s *sampler) logJoint() float64 {
	joint := 0.0
	for w, way := range s.ways {
		joint += s.priors[w].logEvidence(way.counts)
	}
	if !s.binary {
		residual := s.residual(func(b *blockState) float64 { return b.mean })
		return joint + normalLogLikelihood(residual, float64(len(s.t.Values)), s.sigma2)
	}
	for _, b := range s.state {
		joint += bernoulliLogLikelihood(b.sum, b.cells, b.mean)
	}
	return joint
}
