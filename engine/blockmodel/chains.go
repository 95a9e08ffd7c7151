package blockmodel

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	// fewestDraws gives each half of a chain a variance.
	fewestDraws = 4
	// largestRHat is the usual limit for calling chains converged.
	largestRHat = 1.1
)

// chain is the mean of one chain's draws, with what R-hat needs of them.
type chain struct {
	*model
	blockDraws [][]float64
}

func runChain(ctx context.Context, s *sampler, step func(done float64)) *chain {
	o, sweeps := s.o, s.o.BurnIn+s.o.Draws*s.o.Thin
	c := &chain{model: newModel(s.t, o)}
	c.priors = s.priors
	for done := 1; done <= sweeps && ctx.Err() == nil; done++ {
		s.sweep(ctx)
		step(float64(done) / float64(sweeps))
		if (done-o.BurnIn)%o.Thin != 0 {
			continue
		}
		c.trace = append(c.trace, s.logJoint())
		if done <= o.BurnIn {
			s.estimateAlpha()
		} else {
			c.keep(s)
		}
	}
	return c
}

// estimateAlpha lets α follow the counts during burn-in (stochastic EM).
func (s *sampler) estimateAlpha() {
	for w, way := range s.ways {
		s.priors[w].estimateFromCounts(way.counts)
	}
	s.refresh()
}

// keep adds the sampler's state to the chain's mean, with its groups matched to that mean's.
func (c *chain) keep(s *sampler) {
	for w, way := range s.ways {
		s.priors[w].posteriorMean(s.memberships[w], way.counts)
	}
	for block := range s.b {
		s.b[block] = s.state[block].mean
	}
	if len(c.blockDraws) > 0 {
		s.renumber(matchGroups(c.model, s.model, s.o.Priors))
	}
	c.blockDraws = append(c.blockDraws, slices.Clone(s.b))
	c.averageIn(s.model, len(c.blockDraws))
}

// averageIn makes m the mean of n models, given that it is the mean of the others.
func (m *model) averageIn(other *model, n int) {
	share := 1 / float64(n)
	blend := func(mean, value []float64) {
		floats.Scale(1-share, mean)
		addScaled(mean, share, value)
	}
	blend(m.b, other.b)
	for w := range m.k {
		blend(m.memberships[w], other.memberships[w])
	}
	m.sigma2 += share * (other.sigma2 - m.sigma2)
}

// matchGroups finds the renumbering of m that brings its memberships closest to the reference's.
func matchGroups(reference, m *model, priors []Prior) [][]int {
	from := make([][]int, len(m.k))
	for w, k := range m.k {
		if priors[w].namesGroups() {
			from[w] = identity(k)
		} else {
			from[w] = Match(splitRows(reference.memberships[w], k), splitRows(m.memberships[w], k))
		}
	}
	return from
}

// poolChains aligns the chains with the most probable one, and returns their
// mean, that chain's index, and the largest R-hat of the log joint and the entries of B.
func poolChains(t *table, o Options, chains []*chain) (pooled *model, best int, rHat float64) {
	kept, heights := make([][]float64, len(chains)), make([]float64, len(chains))
	for i, c := range chains {
		kept[i] = c.trace[len(c.trace)-o.Draws:]
		heights[i] = floats.Sum(kept[i])
	}
	best, rHat = floats.MaxIdx(heights), splitRHat(kept)
	pooled = newModel(t, o)
	pooled.priors = chains[best].priors
	for i, c := range chains {
		from := matchGroups(chains[best].model, c.model, o.Priors)
		c.renumber(from)
		for d, b := range c.blockDraws {
			c.blockDraws[d] = c.renumberBlocks(b, from)
		}
		pooled.averageIn(c.model, i+1)
	}
	for block := range pooled.b {
		for i, c := range chains {
			kept[i] = make([]float64, o.Draws)
			for d, b := range c.blockDraws {
				kept[i][d] = b[block]
			}
		}
		rHat = max(rHat, splitRHat(kept))
	}
	pooled.converged = rHat < largestRHat
	return pooled, best, rHat
}

// splitRHat is the potential scale reduction of Gelman and Rubin (1992) with each
// chain cut in two: √((n − 1)/n + variance of the means / mean of the variances).
func splitRHat(chains [][]float64) float64 {
	n := len(chains[0]) / 2
	var means, variances []float64
	for _, draws := range chains {
		for _, half := range [][]float64{draws[:n], draws[len(draws)-n:]} {
			mean, variance := stat.MeanVariance(half, nil)
			means, variances = append(means, mean), append(variances, variance)
		}
	}
	// The floor, at the size of rounding, keeps the ratio finite for chains that never move.
	level, between := stat.MeanVariance(means, nil)
	within := stat.Mean(variances, nil) + 1e-18*(level*level+between) + math.SmallestNonzeroFloat64
	return math.Sqrt(float64(n-1)/float64(n) + between/within)
}
