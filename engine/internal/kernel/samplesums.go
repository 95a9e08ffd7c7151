package kernel

// SampleSums describe M = Σ v·v′, the matrix of products between the samples of
// some vectors, whose diagonal less its mean is d.
type SampleSums struct {
	// D2 is Σ dᵢ² and D3 is Σ dᵢ³.
	D2, D3 float64
	// Cubes is Σ Mᵢⱼ³, Squares is Σ dᵢ·Mᵢⱼ² and Products is Σ dᵢ·Mᵢⱼ·dⱼ.
	Cubes, Squares, Products float64
}

// SampleSums returns those of v. It leaves the Gram matrix of the last call alone.
func (g *Gram) SampleSums(v Vectors) SampleSums {
	d := centredDiagonal(v)
	sums := diagonalSums(d)
	projections := make([]float64, len(v))
	Dots(projections, Vectors{d}, v)
	sums.Products = SumSquares(projections)
	if a, n := len(v), len(d); a*a < 4*n {
		sums.Cubes, sums.Squares = g.sumsByFeature(v, d)
	} else {
		sums.Cubes, sums.Squares = g.sumsBySample(v, d)
	}
	return sums
}

func centredDiagonal(v Vectors) []float64 {
	d := make([]float64, len(v[0]))
	for _, vector := range v {
		for i, x := range vector[:len(d)] {
			d[i] += float64(x * x)
		}
	}
	return centre(d)
}

func centre(d []float64) []float64 {
	total := 0.0
	for _, x := range d {
		total += x
	}
	for i := range d {
		d[i] -= total / float64(len(d))
	}
	return d
}

func diagonalSums(d []float64) (sums SampleSums) {
	for _, x := range d {
		square := float64(x * x)
		sums.D2 += square
		sums.D3 += float64(square * x)
	}
	return sums
}

// sumsByFeature takes a³n/6 products for a vectors of length n, since
//
//	Σ Mᵢⱼ³ = Σₖₗₘ (Σᵢ vₖᵢ vₗᵢ vₘᵢ)²        Σ dᵢ·Mᵢⱼ² = Σₖₗ (vₖ·vₗ)(Σᵢ dᵢ vₖᵢ vₗᵢ)
func (g *Gram) sumsByFeature(v Vectors, d []float64) (cubes, squares float64) {
	n := len(d)
	g.transposed = resize(g.transposed, (len(v)+1)*n)
	products, dots := Split(g.transposed, n), make([]float64, (len(v)+2)*len(v))
	for k, last := range v {
		// The rows are vₖ∘vₗ for l ≤ k, then vₖ∘d, then vₖ itself.
		for l, other := range append(v[:k+1:k+1], d) {
			for i, x := range other[:n] {
				products[l][i] = x * last[i]
			}
		}
		Dots(dots, append(products[:k+2:k+2], last), v[:k+1])
		rows := Split(dots[:(k+3)*(k+1)], k+1)
		for l, row := range rows[:k+1] {
			// A triple whose largest index is k has three places for it, unless k recurs.
			if l < k {
				cubes += float64(3*SumSquares(row[:k])) + float64(3*row[k]*row[k])
				squares += float64(2 * rows[k+1][l] * rows[k+2][l])
			} else {
				cubes += float64(row[k] * row[k])
				squares += float64(rows[k+1][k] * rows[k+2][k])
			}
		}
	}
	return cubes, squares
}

// sumsBySample takes an²/2 products, a few rows of M at a time.
func (g *Gram) sumsBySample(v Vectors, d []float64) (cubes, squares float64) {
	const strip = 8 * dotRows
	n, zero := len(d), make([]float64, len(d))
	v = append(v[:len(v):len(v)], Vectors{zero, zero, zero}[:padded(len(v))-len(v)]...)
	g.transposed = resize(g.transposed, (len(v)+strip)*n)
	samples, rows := v.Transpose(g.transposed), g.transposed[len(v)*n:]
	for from := 0; from < n; from += strip {
		to := min(n, from+strip)
		Dots(rows, samples[from:to], samples[:to])
		for i := from; i < to; i++ {
			c, s := lowerRowSums(rows[(i-from)*to:][:i+1], d)
			cubes, squares = cubes+c, squares+s
		}
	}
	return cubes, squares
}

// lowerRowSums is what a row of M up to the diagonal, and its mirror image, add to the sums.
func lowerRowSums(row, d []float64) (cubes, squares float64) {
	i := len(row) - 1
	own := d[i]
	for j, m := range row[:i] {
		square := float64(m * m)
		cubes += float64(square * m)
		squares += float64(square * (own + d[j]))
	}
	m := row[i]
	return float64(2*cubes) + float64(m*m*m), squares + float64(m*m*own)
}
