package blockmodel

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// A direct fit stops after so many rounds, or once a round gains less than so much log posterior per cell.
type stoppingRule struct {
	rounds int
	gain   float64
}

var (
	// Every start gets a short run, and only the best goes on.
	shortRun = stoppingRule{rounds: 25, gain: 1e-3}
	// A start on a sample of a large table gets these few rounds on all of it.
	extendedRun = stoppingRule{rounds: 3, gain: 1e-3}
	longRun     = stoppingRule{rounds: 300, gain: 1e-5}
)

// direct maximises the log posterior of equation 2.3 over one way's memberships
// at a time, then B, then σ². No step lowers it. B is less the table's mean until finish.
type direct struct {
	*model
	t         *table
	u         *unfolding
	penalties []penalty
	o         Options
	// normBound is the largest sum of squares that B may have.
	normBound float64
	// Given the memberships π of the unfolded way, these sums over each fibre's
	// cells, Σ π·π′ and Σ y·π, are all that the other ways and B need of the table.
	fibreGram, fibreCross []float64
	means                 []float64
	design                design
	mix                   mixture
	grams, crosses        []float64
}

// newDirect returns a fit with even memberships, given a first estimate of σ².
func newDirect(t *table, o Options, sigma2 float64) *direct {
	d := &direct{model: newModel(t, o), t: t, u: t.unfolded, o: o, normBound: normBound(t, o)}
	d.sigma2 = t.noiseVariance(o, sigma2)
	for w := range t.Ways {
		d.penalties = append(d.penalties, newPenalty(&d.priors[w], t.resolution(w, d.sigma2)))
	}
	k, fibres := d.k[d.u.way], len(d.u.byFibre)
	d.fibreGram, d.fibreCross, d.means = make([]float64, fibres*k*k), make([]float64, fibres*k), make([]float64, fibres*k)
	return d
}

// startDirect begins a fit from k-means.
func startDirect(t *table, o Options, p *lowRankFit, random *rand.Rand) *direct {
	d := newDirect(t, o, p.sigma2)
	p.assign(d.model, random)
	d.sumFibres()
	d.updateB()
	return d
}

// extend begins a fit of the whole table from d, which is of a sample of its unfolded way.
func (d *direct) extend(whole *table, o Options, sigma2 float64) *direct {
	e := newDirect(whole, o, sigma2)
	for w := range d.k {
		if w != e.u.way {
			e.memberships[w] = d.memberships[w]
		}
	}
	copy(e.b, d.b)
	floats.AddConst(d.t.mean-whole.mean, e.b)
	e.boundNorm()
	return e
}

func (d *direct) run(ctx context.Context, until stoppingRule, step func(done float64)) {
	if d.t.source != nil {
		runTogether(ctx, []*direct{d}, until, step)
		return
	}
	for round := 0; round < until.rounds && ctx.Err() == nil; round++ {
		d.updateUnfoldedWay()
		d.sumFibres()
		if d.finishRound(until) {
			return
		}
		step(float64(round+1) / float64(until.rounds))
	}
}

// finishRound does all that needs only the sums over fibres, and says whether the fit has settled.
func (d *direct) finishRound(until stoppingRule) bool {
	for w := range d.k {
		if w != d.u.way {
			d.updateWay(w)
		}
	}
	cells, residual := float64(d.t.cells), d.updateB()
	d.sigma2 = d.t.noiseVariance(d.o, residual/cells)
	objective := normalLogLikelihood(residual, cells, d.sigma2) - dot(d.b, d.b)/(2*d.blockVariance())
	for w := range d.k {
		objective -= d.penalties[w].total(d.memberships[w])
	}
	return d.record(objective, until.gain*cells)
}

// finish returns the model, after which the fit cannot go on.
func (d *direct) finish() *model {
	floats.AddConst(d.t.mean, d.b)
	for w := range d.k {
		d.priors[w].estimateFromMemberships(d.memberships[w])
	}
	return d.model
}

// blockVariance is that of the Normal prior on the entries of B. It is tight
// because a wider B with more even memberships always fits as well, and the
// prior must say that the pure groups lie no further out than they need to.
func (d *direct) blockVariance() float64 { return d.t.variance / 10 }

func normalLogLikelihood(residual, cells, sigma2 float64) float64 {
	return -(residual/sigma2 + cells*math.Log(2*math.Pi*sigma2)) / 2
}

// fibreMeans sets means to what b gives along a fibre for each pure group of the
// unfolded way, and leaves the fibre's mixture in d.mix.
func (d *direct) fibreMeans(means, b []float64, f int) {
	d.mix.ofCell(d.model, d.u.fibres[f], d.u.way, -1)
	for g := range means {
		means[g] = d.mix.weigh(b[g*d.stride[d.u.way]:])
	}
}

// predictFibres makes the design that of the unfolded way's memberships.
func (d *direct) predictFibres(lines []line) {
	k := d.k[d.u.way]
	for f := range d.u.byFibre {
		d.fibreMeans(row(d.means, f, k), d.b, f)
	}
	d.design.set(d.means, k, lines)
}

func (d *direct) updateUnfoldedWay() {
	w, k := d.u.way, d.k[d.u.way]
	if k == 1 {
		return
	}
	d.predictFibres(d.u.byLevel)
	for level := range d.u.byLevel {
		gram, cross := d.design.moments(level)
		d.penalties[w].descend(level, d.membership(w, level), gram, cross, d.sigma2)
	}
}

func (d *direct) sumFibres() {
	k := d.k[d.u.way]
	d.design.set(d.memberships[d.u.way], k, d.u.byFibre)
	for f := range d.u.byFibre {
		gram, cross := d.design.moments(f)
		copy(row(d.fibreGram, f, k*k), gram)
		copy(row(d.fibreCross, f, k), cross)
	}
}

// updateWay updates a way other than the unfolded one, from the sums over fibres.
func (d *direct) updateWay(w int) {
	k, long := d.k[w], d.k[d.u.way]
	if k == 1 {
		return
	}
	d.grams, d.crosses = resize(d.grams, d.t.levels[w]*k*k), resize(d.crosses, d.t.levels[w]*k)
	clear(d.grams)
	clear(d.crosses)
	slice, weighted := make([]float64, k*long), make([]float64, long)
	for f := range d.u.byFibre {
		cell := d.u.fibres[f]
		d.mix.ofCell(d.model, cell, d.u.way, w)
		gram, cross := row(d.grams, int(cell[w]), k*k), row(d.crosses, int(cell[w]), k)
		for h := range k {
			means := row(slice, h, long)
			for g := range means {
				means[g] = d.mix.weigh(d.b[h*d.stride[w]+g*d.stride[d.u.way]:])
			}
			cross[h] += dot(means, row(d.fibreCross, f, long))
			d.timesFibreGram(weighted, means, f)
			for other := range h + 1 {
				gram[h*k+other] += dot(weighted, row(slice, other, long))
				gram[other*k+h] = gram[h*k+other]
			}
		}
	}
	for level := range d.t.levels[w] {
		d.penalties[w].descend(level, d.membership(w, level), row(d.grams, level, k*k), row(d.crosses, level, k), d.sigma2)
	}
}

func (d *direct) timesFibreGram(product, x []float64, f int) {
	k := len(x)
	gram := row(d.fibreGram, f, k*k)
	for g := range product {
		product[g] = dot(x, gram[g*k:])
	}
}
