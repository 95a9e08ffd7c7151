package blockmodel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// gradientSteps is enough, since the preconditioner is nearly exact for a table
// with no gaps and each round goes on from the last one's B.
const gradientSteps = 4

// normBound bounds the sum of squares of B. Real features seldom fill a simplex, and
// left free the fit encloses them by moving the pure groups far beyond any value
// observed, so that no feature is mostly in any.
//
// Mixing a way's groups multiplies the variance by about E Σπ². B may undo that,
// with a quarter to spare, at the α given or else at 0.2, the larger of the paper's
// two. But the pure groups may not be more extreme than the way's extreme levels.
func normBound(t *table, o Options) float64 {
	sum := t.variance
	for w, k := range o.K {
		total := 0.2 * float64(k)
		if alpha := o.Priors[w].Alpha; len(alpha) > 0 {
			total = floats.Sum(alpha) * float64(k/len(alpha))
		}
		purity := (total/float64(k) + 1) / (total + 1)
		sum *= float64(k) * min(1.25/purity, t.extremity[w])
	}
	return sum
}

// boundNorm shrinks B to its bound.
func (d *direct) boundNorm() {
	if size := dot(d.b, d.b); size > d.normBound {
		floats.Scale(math.Sqrt(d.normBound/size), d.b)
	}
}

// updateB improves the ridge regression of the cells on their mixtures, within
// B's bound, and returns the residual sum of squares.
func (d *direct) updateB() float64 {
	ridge, old, oldSize := d.sigma2/d.blockVariance(), slices.Clone(d.b), dot(d.b, d.b)
	downhill := make([]float64, d.blocks)
	before := d.u.sumSquares + d.normalEquations(downhill, d.b, 1)
	floats.Scale(-1, downhill)
	multiplier := ridge
	if oldSize > 0.9*d.normBound {
		// At the bound, the ridge that balances the outward pull is its Lagrange multiplier.
		// Near it, a little less lets B get there.
		multiplier = max(ridge, dot(downhill, d.b)/d.normBound)
	}
	addScaled(downhill, -multiplier, d.b)
	d.conjugateGradients(downhill, multiplier)
	d.boundNorm()
	after := d.u.sumSquares + d.normalEquations(downhill, d.b, 1)
	if after+ridge*dot(d.b, d.b) > before+ridge*oldSize {
		d.b, after = old, before
	}
	return max(after, 0)
}

// conjugateGradients moves B towards the ridge solution, from which it is off by downhill.
func (d *direct) conjugateGradients(downhill []float64, ridge float64) {
	factors := d.gramFactors(ridge)
	direction, curved := make([]float64, d.blocks), make([]float64, d.blocks)
	previous := math.Inf(1)
	for range gradientSteps {
		scaled := d.precondition(factors, downhill)
		slope := dot(scaled, downhill)
		if slope < negligibleGain*d.sigma2 {
			return
		}
		floats.AddScaledTo(direction, scaled, slope/previous, direction)
		previous = slope
		d.normalEquations(curved, direction, 0)
		addScaled(curved, ridge, direction)
		step := slope / dot(direction, curved)
		addScaled(d.b, step, direction)
		addScaled(downhill, -step, curved)
	}
}

// normalEquations sets product to X′·(X·b − share·y), where row c of X is the
// mixture of cell c. It returns |X·b|² − 2·share·y′·X·b.
func (d *direct) normalEquations(product, b []float64, share float64) (value float64) {
	k, stride := d.k[d.u.way], d.stride[d.u.way]
	means, excess := make([]float64, k), make([]float64, k)
	clear(product)
	for f := range d.u.byFibre {
		cross := row(d.fibreCross, f, k)
		d.fibreMeans(means, b, f)
		d.timesFibreGram(excess, means, f)
		addScaled(excess, -share, cross)
		value += dot(means, excess) - share*dot(means, cross)
		for _, t := range d.mix.terms {
			for g, e := range excess {
				product[t.block+g*stride] += t.weight * e
			}
		}
	}
	return value
}

// gramFactors factorises Σ π·π′ for each way. With no gaps, X′·X is their Kronecker product.
func (d *direct) gramFactors(ridge float64) [][]float64 {
	var factors [][]float64
	for w, k := range d.k {
		gram := make([]float64, k*k)
		for level := range d.t.levels[w] {
			pi := d.membership(w, level)
			for g, weight := range pi {
				if weight != 0 {
					addScaled(row(gram, g, k), weight, pi)
				}
			}
		}
		// A way's share of the ridge, given that the others have this many cells in a block.
		cellsPerBlock := float64(d.t.cells*k) / float64(d.t.levels[w]*d.blocks)
		cholesky(gram, gram, k, ridge/cellsPerBlock)
		factors = append(factors, gram)
	}
	return factors
}

// precondition returns x divided by the Kronecker product, one way at a time.
func (d *direct) precondition(factors [][]float64, x []float64) []float64 {
	x = slices.Clone(x)
	for w, lower := range factors {
		along := make([]float64, d.k[w])
		for first := range x {
			if d.group(first, w) != 0 {
				continue
			}
			for g := range along {
				along[g] = x[first+g*d.stride[w]]
			}
			solveCholesky(lower, along)
			for g, v := range along {
				x[first+g*d.stride[w]] = v
			}
		}
	}
	return x
}
