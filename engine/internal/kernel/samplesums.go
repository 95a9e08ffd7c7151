package kernel

import "math"

// SampleSums describe M = Σ v·v′, the matrix of products between the samples of
// some vectors, whose diagonal less its mean is d.
type SampleSums struct {
	// D2 is Σ dᵢ², D3 is Σ dᵢ³ and Widest is the largest |dᵢ|.
	D2, D3, Widest float64
	// Complete says that the sums below, which need all of M, are known.
	Complete bool
	// Cubes is Σ Mᵢⱼ³, Squares is Σ dᵢ·Mᵢⱼ² and Products is Σ dᵢ·Mᵢⱼ·dⱼ.
	Cubes, Squares, Products float64
}

// diagonal is that of M.
type diagonal []float64

func (d diagonal) add(v Vectors, sign float64) {
	for ; len(v) >= 4; v = v[4:] {
		a, b, c, e := v[0][:len(d)], v[1][:len(d)], v[2][:len(d)], v[3][:len(d)]
		for i := range d {
			d[i] += float64(sign * (float64(a[i]*a[i]) + float64(b[i]*b[i]) + (float64(c[i]*c[i]) + float64(e[i]*e[i]))))
		}
	}
	for _, vector := range v {
		for i, x := range vector[:len(d)] {
			d[i] += float64(sign * x * x)
		}
	}
}

// centre stores the diagonal less its mean in dst, and returns its sums.
func (d diagonal) centre(dst []float64) (sums SampleSums) {
	mean := 0.0
	for _, x := range d {
		mean += x
	}
	mean /= float64(len(d))
	for i, x := range d {
		x -= mean
		square := float64(x * x)
		dst[i], sums.D2, sums.D3 = x, sums.D2+square, sums.D3+float64(square*x)
		if math.Abs(x) > sums.Widest {
			sums.Widest = math.Abs(x)
		}
	}
	return sums
}

// addRow adds what a row of M up to the diagonal, and its mirror image, give to the sums.
func (s *SampleSums) addRow(row, d []float64) {
	i := len(row) - 1
	sums := active.powers(row[:i&^3], d)
	for j := i &^ 3; j < i; j++ {
		sums.add(row[j], d[j])
	}
	m, own := row[i], d[i]
	s.Cubes += float64(2*sums.cubes) + float64(m*m*m)
	s.Squares += float64(own*(sums.squares+float64(m*m))) + sums.weightedSquares
	s.Products += float64(own * (float64(2*sums.weighted) + float64(m*own)))
}

// powerSums are Σ m², Σ m³, Σ m·w and Σ m²·w.
type powerSums struct{ squares, cubes, weighted, weightedSquares float64 }

func (s *powerSums) add(m, w float64) {
	square := float64(m * m)
	s.squares += square
	s.cubes = math.FMA(square, m, s.cubes)
	s.weighted = math.FMA(m, w, s.weighted)
	s.weightedSquares = math.FMA(square, w, s.weightedSquares)
}

// SampleSums returns those of the vectors of the last call. They are complete if
// the vectors outnumber their length, since G is then M itself.
func (g *Gram) SampleSums() SampleSums {
	g.lower = Resize(g.lower, len(g.sampleDiagonal))
	sums := g.sampleDiagonal.centre(g.lower)
	if sums.Complete = g.bySample; sums.Complete {
		for i := range g.size {
			sums.addRow(g.matrix[i*padded(g.size):][:i+1], g.lower)
		}
	}
	return sums
}
