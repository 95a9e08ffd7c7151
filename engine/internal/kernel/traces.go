package kernel

import "slices"

// Gram computes tr G² and tr G³ for the Gram matrix G of some vectors, reusing
// its storage between calls. A matrix and its transpose share these traces, so
// it works with whichever Gram matrix is smaller.
type Gram struct {
	// matrix holds G's lower triangle, in rows padded to whole tiles.
	matrix, lower, transposed []float64
	size                      int
	// bySample says that G is the matrix of products between samples, whose diagonal is kept either way.
	bySample       bool
	sampleDiagonal diagonal
}

// Traces returns the traces for v.
func (g *Gram) Traces(v Vectors) (square, cube float64) {
	g.size = min(len(v), len(v[0]))
	g.matrix = resize(g.matrix, g.size*padded(g.size))
	clear(g.matrix)
	g.sampleDiagonal = resize(g.sampleDiagonal, len(v[0]))
	clear(g.sampleDiagonal)
	g.sampleDiagonal.add(v, 1)
	if g.bySample = len(v) > g.size; g.bySample {
		g.addTransposed(v, 1)
	} else {
		g.add(v, 1)
	}
	return g.traces()
}

// Amend returns the traces after some vectors join and others leave those of the
// last call, which must have outnumbered their own length.
func (g *Gram) Amend(joining, leaving Vectors) (square, cube float64) {
	g.amendDiagonal(joining, leaving)
	g.addTransposed(joining, 1)
	g.addTransposed(leaving, -1)
	return g.traces()
}

func (g *Gram) amendDiagonal(joining, leaving Vectors) {
	g.sampleDiagonal.add(joining, 1)
	g.sampleDiagonal.add(leaving, -1)
}

// Revise is [Gram.Traces], to the bit, for vectors that were mostly in the last
// call too. earlier gives each one's place then, in ascending order, or −1, and leaving
// are those that are gone. Neither call may have more vectors than their length.
func (g *Gram) Revise(v Vectors, earlier []int, leaving Vectors) (square, cube float64) {
	old, oldStride, stride := g.matrix, padded(g.size), padded(len(v))
	g.size, g.matrix, g.lower = len(v), resize(g.lower, len(v)*stride), old
	var fresh Vectors
	for i, place := range earlier {
		if place < 0 {
			fresh = append(fresh, v[i])
			continue
		}
		for j, other := range earlier[:i+1] {
			if other >= 0 {
				g.matrix[i*stride+j] = old[place*oldStride+other]
			}
		}
	}
	g.amendDiagonal(fresh, leaving)
	g.transposed = resize(g.transposed, len(fresh)*len(v))
	Dots(g.transposed, fresh, v)
	products := g.transposed
	for i, place := range earlier {
		if place < 0 {
			for j, product := range products[:len(v)] {
				g.matrix[max(i, j)*stride+min(i, j)] = product
			}
			products = products[len(v):]
		}
	}
	return g.traces()
}

// addTransposed takes the vectors in chunks that fit the cache.
func (g *Gram) addTransposed(v Vectors, sign float64) {
	const chunk = 360
	for some := range slices.Chunk(v, chunk) {
		some = padWithZeros(some)
		g.transposed = resize(g.transposed, len(some)*g.size)
		g.add(some.Transpose(g.transposed), sign)
	}
}

func (g *Gram) add(v Vectors, sign float64) {
	stride := padded(g.size)
	lowerTiles(v, func(int) int { return len(v[0]) }, func(t *tile, i, j int) {
		for r := range min(dotRows, len(v)-i) {
			to, p := (*[dotColumns]float64)(g.matrix[(i+r)*stride+j:]), &t.products[r]
			to[0], to[1], to[2], to[3] = to[0]+sign*p[0], to[1]+sign*p[1], to[2]+sign*p[2], to[3]+sign*p[3]
		}
	})
}

// traces splits G into D + L + L′, with D diagonal and L strictly lower. Then
// tr G³ = Σ dᵢ³ + 3 Σ (dᵢ+dⱼ) Lᵢⱼ² + 6 Σ Lᵢⱼ (Lᵢ·Lⱼ), a sixth of the work of G².
func (g *Gram) traces() (square, cube float64) {
	g.lower = append(g.lower[:0], g.matrix...)
	lower := Split(g.lower, padded(g.size))
	diagonal := make([]float64, g.size)
	for i, row := range lower {
		d := row[i]
		diagonal[i] = d
		clear(row[i:])
		var plain, weighted float64
		for j, l := range row[:i] {
			plain += l * l
			weighted += l * l * diagonal[j]
		}
		square += d*d + 2*plain
		cube += d*d*d + 3*(d*plain+weighted)
	}
	lowerTiles(lower, func(j int) int { return j + dotColumns }, func(t *tile, i, j int) {
		for r, row := range lower[i:min(len(lower), i+dotRows)] {
			l, p := (*[dotColumns]float64)(row[j:]), &t.products[r]
			cube += 6 * (l[0]*p[0] + l[1]*p[1] + l[2]*p[2] + l[3]*p[3])
		}
	})
	return square, cube
}

// lowerTiles visits the tiles that cover vᵢ·vⱼ for j ≤ i. The tile at column j
// takes the first length(j) elements.
func lowerTiles(v Vectors, length func(j int) int, visit func(t *tile, i, j int)) {
	var t tile
	v.mustHaveLength(len(v[0]))
	for from, width := 0, blockColumns(len(v[0])); from < len(v); from += width {
		for i := from; i < len(v); i += dotRows {
			for j := from; j < min(len(v), from+width, i+dotRows); j += dotColumns {
				t.multiply(v[i:], v[j:], length(j))
				visit(&t, i, j)
			}
		}
	}
}

func padded(n int) int { return (n + dotColumns - 1) / dotColumns * dotColumns }

func resize[T int16 | float64 | Row](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
