package blockmodel

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/engine/internal/lanes"
	"biview/internal/base/parallel"
)

// runTogether is [direct.run] for some fits of one table of correlations. A round works out each
// band of cells once, and in it every fit updates the band's memberships and adds to its sums over fibres.
func runTogether(ctx context.Context, fits []*direct, until stoppingRule, step func(done float64)) {
	p := &bandPass{t: fits[0].t}
	for _, d := range fits {
		p.fits = append(p.fits, &bandFit{direct: d, sums: kernel.NewVectors(dotLanes*d.k[d.u.way], len(d.u.fibres))})
	}
	for round := 0; round < until.rounds && len(p.fits) > 0; round++ {
		if p.run(ctx, func(done float64) { step((float64(round) + done) / float64(until.rounds)) }) != nil {
			return
		}
		if parallel.For(ctx, len(p.fits), func(i int) { p.fits[i].finishRound(until) }) != nil {
			return
		}
		p.fits = slices.DeleteFunc(p.fits, func(f *bandFit) bool { return f.converged })
	}
}

// dotLanes is how many interleaved sums [kernel.Dots] keeps. Sums over levels are kept
// in the same way here, so that a fit is to the last bit that of the tensor.
const dotLanes = 4

// bandFit is a fit with its sums so far of Σ y·π, for each group and lane in turn, at every fibre.
type bandFit struct {
	*direct
	sums kernel.Vectors
	// rows and weights list, in the same order, the terms that the band adds.
	rows    [][]int32
	weights [][]float64
}

// bandPass goes once through a table of correlations, by levels of the unfolded way.
type bandPass struct {
	t    *table
	fits []*bandFit
	room band
	// cells are those of the band less the table's mean, with zeros in the gaps, and first is its first level.
	cells kernel.Vectors
	first int
}

func (p *bandPass) run(ctx context.Context, step func(done float64)) error {
	u := p.t.unfolded
	err := parallel.For(ctx, len(p.fits), func(i int) {
		p.fits[i].predictFibres(nil)
		for _, sum := range p.fits[i].sums {
			clear(sum)
		}
	})
	all := kernel.Sequence(len(u.byLevel))
	for levels := range slices.Chunk(all, bandHeight(len(u.fibres))) {
		if err != nil {
			return err
		}
		err = p.takeBand(ctx, levels)
		step(float64(p.first+len(levels)) / float64(len(all)))
	}
	if err != nil {
		return err
	}
	return parallel.For(ctx, len(p.fits), func(i int) { p.fits[i].finishSums(p.cells) })
}

func (p *bandPass) takeBand(ctx context.Context, levels []int32) error {
	const levelsAtOnce, fibresAtOnce = 12, 4 * lanes.Width
	u, from := p.t.unfolded, 0
	p.cells, p.first = p.room.sized(len(levels), len(u.fibres)), int(levels[0])
	for _, l := range p.t.source.layers {
		if err := l.fill(ctx, p.cells, from, u.way, levels, l.fibres(u.way), 0); err != nil {
			return err
		}
		from += len(l.fibres(u.way))
	}
	if err := parallel.For(ctx, (len(levels)+levelsAtOnce-1)/levelsAtOnce, func(i int) {
		top := i * levelsAtOnce
		rows := p.cells[top:min(top+levelsAtOnce, len(levels))]
		p.centre(rows, p.first+top)
		for _, f := range p.fits {
			f.updateLevels(rows, p.first+top)
		}
	}); err != nil {
		return err
	}
	for _, f := range p.fits {
		f.listTerms(p.first, len(levels)&^(dotLanes-1))
	}
	return parallel.For(ctx, (len(u.fibres)+fibresAtOnce-1)/fibresAtOnce, func(i int) {
		left := i * fibresAtOnce
		for _, f := range p.fits {
			for n, sum := range f.sums {
				lanes.FuseRows(sum[left:min(left+fibresAtOnce, len(sum))], p.cells, left, f.rows[n], f.weights[n])
			}
		}
	})
}

// centre takes the mean from the observed cells of some levels.
func (p *bandPass) centre(rows kernel.Vectors, first int) {
	way := p.t.unfolded.way
	for i, cells := range rows {
		for _, l := range p.t.source.layers {
			width := len(l.fibres(way))
			if l.sides[way].varies(int32(first + i)) {
				floats.AddConst(-p.t.mean, cells[:width])
			}
			cells = cells[width:]
		}
	}
}

// updateLevels is [direct.updateUnfoldedWay] for some levels. Others may be updated meanwhile.
func (f *bandFit) updateLevels(rows kernel.Vectors, first int) {
	w, k := f.u.way, f.k[f.u.way]
	if k == 1 {
		return
	}
	crosses, gram := make([]float64, len(rows)*k), make([]float64, k*k)
	kernel.Dots(crosses, rows, kernel.Split(f.design.columns, len(f.u.fibres)))
	own := f.penalties[w]
	own.gram = make([]float64, k*k)
	for i := range rows {
		level := first + i
		own.descend(level, f.membership(w, level), f.design.gramOf(&f.u.byLevel[level], gram), row(crosses, i, k), f.sigma2)
	}
}

func (f *bandFit) listTerms(first, count int) {
	if f.rows == nil {
		f.rows, f.weights = make([][]int32, len(f.sums)), make([][]float64, len(f.sums))
	}
	for n := range f.rows {
		f.rows[n], f.weights[n] = f.rows[n][:0], f.weights[n][:0]
	}
	for i := range count {
		for g, weight := range f.membership(f.u.way, first+i) {
			if n := g*dotLanes + i%dotLanes; weight != 0 {
				f.rows[n], f.weights[n] = append(f.rows[n], int32(i)), append(f.weights[n], weight)
			}
		}
	}
}

// finishSums is the rest of [direct.sumFibres], given the last band, whose last few rows are yet to be added.
func (f *bandFit) finishSums(last kernel.Vectors) {
	w, k := f.u.way, f.k[f.u.way]
	rest := last[len(last)&^(dotLanes-1):]
	f.design.set(f.memberships[w], k, nil)
	var gram []float64
	for fibre, cell := range f.u.fibres {
		// The fibres of a stratum have the same gaps.
		if fibre == 0 || !slices.Equal(cell[2:], f.u.fibres[fibre-1][2:]) {
			gram = f.design.gramOf(&f.u.byFibre[fibre], f.design.scratch)
		}
		copy(row(f.fibreGram, fibre, k*k), gram)
		for g := range k {
			s := f.sums[g*dotLanes:]
			sum := (s[0][fibre] + s[1][fibre]) + (s[2][fibre] + s[3][fibre])
			for i, cells := range rest {
				sum = math.FMA(cells[fibre], f.membership(w, len(f.u.byLevel)-len(rest)+i)[g], sum)
			}
			f.fibreCross[fibre*k+g] = sum
		}
	}
}
