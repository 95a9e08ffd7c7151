package blockmodel

import "biview/engine/internal/kernel"

// design regresses lines on k predictors for each place.
type design struct {
	k                        int
	lines                    []line
	rows, columns            []float64
	gram, scratch            []float64
	dense                    kernel.Vectors
	crosses, crossesOfSparse []float64
}

// set takes the predictors, one place after another, and the lines. It keeps both.
func (d *design) set(rows []float64, k int, lines []line) {
	d.k, d.rows, d.lines = k, rows, lines
	d.columns, d.gram, d.scratch = resize(d.columns, len(rows)), resize(d.gram, k*k), resize(d.scratch, k*k)
	n := len(rows) / k
	for i := range n {
		for g, v := range row(rows, i, k) {
			d.columns[g*n+i] = v
		}
	}
	columns := kernel.Split(d.columns, n)
	kernel.Dots(d.gram, columns, columns)
	d.dense = d.dense[:0]
	for i := range lines {
		if lines[i].dense {
			d.dense = append(d.dense, lines[i].values)
		}
	}
	d.crosses, d.crossesOfSparse = resize(d.crosses, len(d.dense)*k), resize(d.crossesOfSparse, k)
	kernel.Dots(d.crosses, d.dense, columns)
}

// moments returns Σ v·v′ and Σ y·v over the observed places of line i. They are
// good until the next call, and the first must not be changed.
func (d *design) moments(i int) (gram, cross []float64) {
	l := &d.lines[i]
	if l.dense {
		return d.gramOf(l, d.scratch), row(d.crosses, l.rank, d.k)
	}
	clear(d.crossesOfSparse)
	for i, at := range l.places {
		addScaled(d.crossesOfSparse, l.values[i], row(d.rows, int(at), d.k))
	}
	return d.gramOf(l, d.scratch), d.crossesOfSparse
}

// gramOf returns Σ v·v′ over the observed places of a line, in gram unless it has no gaps.
func (d *design) gramOf(l *line, gram []float64) []float64 {
	k, sign := d.k, 1.0
	switch {
	case !l.dense:
		clear(gram)
	case len(l.places) == 0:
		return d.gram
	default:
		copy(gram, d.gram)
		sign = -1
	}
	for _, at := range l.places {
		v := row(d.rows, int(at), k)
		for g, vg := range v {
			if vg != 0 {
				addScaled(gram[g*k+g:(g+1)*k], sign*vg, v[g:])
			}
		}
	}
	for g := range k {
		for h := range g {
			gram[g*k+h] = gram[h*k+g]
		}
	}
	return gram
}
