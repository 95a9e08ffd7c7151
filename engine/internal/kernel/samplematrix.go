package kernel

import "slices"

// mostKeptSamples is the most samples for which M is kept between calls, in 1 MiB.
const mostKeptSamples = 512

// SampleMatrix computes complete [SampleSums], reusing its storage and, where it
// can, its work between calls.
type SampleMatrix struct {
	// lower is M's lower triangle for the last call's vectors, if kept, in rows padded to whole tiles.
	lower   []float64
	kept    bool
	scratch []float64
}

// Sums returns those of v.
func (m *SampleMatrix) Sums(v Vectors) SampleSums {
	a, n := len(v), len(v[0])
	if m.kept = n <= mostKeptSamples && a*a > n/4; m.kept {
		m.lower = Resize(m.lower, n*padded(n))
		clear(m.lower)
		m.addOuterProducts(v, nil, n)
		return m.keptSums(n)
	}
	d := make(diagonal, n)
	d.add(v, 1)
	sums := d.centre(d)
	sums.Complete = true
	if a*a < 3*n {
		m.addByFeature(&sums, v, d)
	} else {
		m.addBySample(&sums, v, d)
	}
	return sums
}

// Amend returns the sums of v, which are the vectors of the last call with some
// joining and others leaving. It is quicker than Sums if those are few.
func (m *SampleMatrix) Amend(v, joining, leaving Vectors) SampleSums {
	if !m.kept || len(joining)+len(leaving) >= len(v) {
		return m.Sums(v)
	}
	m.addOuterProducts(joining, leaving, len(v[0]))
	return m.keptSums(len(v[0]))
}

// addOuterProducts adds z·z′ to M for each joining vector z, and subtracts it for each leaving one.
func (m *SampleMatrix) addOuterProducts(joining, leaving Vectors, n int) {
	// The vectors are copied for the sake of padding. Each row takes them all while it is in the cache.
	stride, count := padded(n), padded(len(joining)+len(leaving))
	m.scratch = Resize(m.scratch, count*stride)
	clear(m.scratch)
	for k, vector := range slices.Concat(joining, leaving) {
		copy(m.scratch[k*stride:], vector)
	}
	var factors [4]float64
	for i := range n {
		row := m.lower[i*stride:][:padded(i+1)]
		for first := 0; first < count; first += len(factors) {
			for k := range factors {
				if factors[k] = m.scratch[(first+k)*stride+i]; first+k >= len(joining) {
					factors[k] = -factors[k]
				}
			}
			active.addFour(row, m.scratch[first*stride:], stride, &factors)
		}
	}
}

func (m *SampleMatrix) keptSums(n int) SampleSums {
	stride, d := padded(n), make(diagonal, n)
	for i := range d {
		d[i] = m.lower[i*stride+i]
	}
	sums := d.centre(d)
	sums.Complete = true
	for i := range d {
		sums.addRow(m.lower[i*stride:][:i+1], d)
	}
	return sums
}

// addByFeature takes a³n/6 products for a vectors of length n, since
//
//	Σ Mᵢⱼ³ = Σₖₗₘ (Σᵢ vₖᵢ vₗᵢ vₘᵢ)²        Σ dᵢ·Mᵢⱼ² = Σₖₗ (vₖ·vₗ)(Σᵢ dᵢ vₖᵢ vₗᵢ)
func (m *SampleMatrix) addByFeature(sums *SampleSums, v Vectors, d []float64) {
	n := len(d)
	m.scratch = Resize(m.scratch, (len(v)+1)*n)
	products, dots := Split(m.scratch, n), make([]float64, (len(v)+2)*len(v))
	Dots(dots, Vectors{d}, v)
	sums.Products = SumSquares(dots[:len(v)])
	for k, last := range v {
		// The rows are vₖ∘vₗ for l ≤ k, then vₖ∘d, then vₖ itself.
		for l, other := range append(v[:k+1:k+1], d) {
			product := products[l][:len(last)]
			for i, x := range other[:len(last)] {
				product[i] = x * last[i]
			}
		}
		Dots(dots, append(products[:k+2:k+2], last), v[:k+1])
		rows := Split(dots[:(k+3)*(k+1)], k+1)
		// A triple whose largest index is k has three places for it, unless k recurs.
		for l, row := range rows[:k] {
			for _, x := range row {
				sums.Cubes += float64(3 * x * x)
			}
			sums.Squares += float64(2 * rows[k+1][l] * rows[k+2][l])
		}
		sums.Cubes += float64(rows[k][k] * rows[k][k])
		sums.Squares += float64(rows[k+1][k] * rows[k+2][k])
	}
}

// addBySample takes an²/2 products, a few rows of M at a time.
func (m *SampleMatrix) addBySample(sums *SampleSums, v Vectors, d []float64) {
	const strip = 16 * dotRows
	n := len(d)
	v = padWithZeros(v)
	m.scratch = Resize(m.scratch, (len(v)+strip)*n)
	samples, rows := v.Transpose(m.scratch), m.scratch[len(v)*n:]
	for from := 0; from < n; from += strip {
		to := min(n, from+strip)
		Dots(rows, samples[from:to], samples[:to])
		for i := from; i < to; i++ {
			sums.addRow(rows[(i-from)*to:][:i+1], d)
		}
	}
}

// padWithZeros adds vectors of zeros to make whole tiles, which are faster.
func padWithZeros(v Vectors) Vectors {
	zero := make([]float64, len(v[0]))
	return append(slices.Clip(v), Vectors{zero, zero, zero}[:padded(len(v))-len(v)]...)
}
