package kernel

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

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
	// square and cube are the last traces.
	square, cube float64
	strip        []float64
	stripRows    [wideRows][]float64
}

// Traces returns the traces for v.
func (g *Gram) Traces(v Vectors) (square, cube float64) {
	g.size = min(len(v), len(v[0]))
	g.matrix = Resize(g.matrix, g.size*padded(g.size))
	clear(g.matrix)
	g.sampleDiagonal = Resize(g.sampleDiagonal, len(v[0]))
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
	if len(joining)+len(leaving) == 0 {
		return g.square, g.cube
	}
	// Each vector that changes costs size² products, and fresh traces a sixth of size³.
	few := 8*(len(joining)+len(leaving)) < g.size
	if few {
		g.amendTraces(slices.Concat(joining, leaving), len(joining))
	}
	g.addTransposed(joining, 1)
	g.addTransposed(leaving, -1)
	if few {
		return g.square, g.cube
	}
	return g.traces()
}

// amendTraces finds those of G + D, where D = Σ sₖ zₖ zₖ′ and sₖ is 1 for the first so many vectors and −1
// for the rest. With wₖ = G zₖ, Kₖₗ = sₖ zₖ·zₗ and Lₖₗ = sₖ zₖ·wₗ, they grow by
//
//	2 tr L + tr K²        3 Σ sₖ wₖ·wₖ + 3 tr KL + tr K³
func (g *Gram) amendTraces(z Vectors, joining int) {
	count, n := len(z), g.size
	g.transposed = Resize(g.transposed, count*n+2*count*count)
	w, products := Split(g.transposed[:count*n], n), g.transposed[count*n:]
	Dots(g.transposed, z, g.symmetric())
	Dots(products, z, slices.Concat(z, w))
	rows := Split(products, 2*count) // K beside L
	for _, row := range rows[min(joining, len(rows)):] {
		floats.Scale(-1, row)
	}
	for k, row := range rows {
		length := SumSquares(w[k])
		if k >= joining {
			length = -length
		}
		g.square, g.cube = g.square+2*row[count+k], g.cube+float64(3*length)
		for l, other := range rows {
			twice := 0.0
			for m, third := range rows {
				twice += float64(other[m] * third[k])
			}
			g.square += float64(row[l] * other[k])
			g.cube += float64(row[l] * (float64(3*other[count+k]) + twice))
		}
	}
}

// symmetric fills in G's upper triangle, a block at a time for the cache's sake, and returns its rows.
func (g *Gram) symmetric() Vectors {
	const block = 8
	rows := Split(g.matrix, padded(g.size))
	for from := 0; from < g.size; from += block {
		some := rows[from:min(g.size, from+block)]
		for j := range from + len(some) {
			to := rows[j][from:][:len(some)]
			for i := max(0, j+1-from); i < len(to); i++ {
				to[i] = some[i][j]
			}
		}
	}
	for i := range rows {
		rows[i] = rows[i][:g.size]
	}
	return rows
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
	g.size, g.matrix, g.lower = len(v), Resize(g.lower, len(v)*stride), old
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
	g.transposed = Resize(g.transposed, len(fresh)*len(v))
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
		g.transposed = Resize(g.transposed, len(some)*g.size)
		g.add(some.Transpose(g.transposed), sign)
	}
}

func (g *Gram) add(v Vectors, sign float64) {
	stride := padded(g.size)
	g.lowerStrips(v, false, func(products Vectors, i, j int) {
		for r, row := range products {
			floats.AddScaled(g.matrix[(i+r)*stride+j:][:len(row)], sign, row)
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
	g.lowerStrips(lower, true, func(products Vectors, i, from int) {
		for band := range slices.Chunk(products, dotRows) {
			for j := 0; j < len(band[0]) && from+j < i+dotRows; j += dotColumns {
				for r, row := range band {
					l, p := (*[dotColumns]float64)(lower[i+r][from+j:]), (*[dotColumns]float64)(row[j:j+dotColumns])
					cube += 6 * (l[0]*p[0] + l[1]*p[1] + l[2]*p[2] + l[3]*p[3])
				}
			}
			i += dotRows
		}
	})
	g.square, g.cube = square, cube
	return square, cube
}

// lowerStrips visits strips that cover vᵢ·vⱼ for j ≤ i, each with the i and j of its first
// product. Its rows are padded to whole tiles. If v is triangular, vⱼ is zero from element j on.
func (g *Gram) lowerStrips(v Vectors, triangular bool, visit func(products Vectors, i, j int)) {
	t, n := tiles.Get().(*tile), len(v[0])
	defer tiles.Put(t)
	v.mustHaveLength(n)
	width := blockColumns(n, 2*wideColumns)
	if triangular {
		// This width fixes the order of the cube's sum, and so its last bits.
		width = blockColumns(n, dotColumns)
	}
	stride := padded(min(width, len(v)))
	g.strip = Resize(g.strip, wideRows*stride)
	clear(g.strip)
	for from := 0; from < len(v); from += width {
		first := n
		if triangular {
			first = from
		}
		for i := from; i < len(v); i += wideRows {
			rows, columns := v[i:min(len(v), i+wideRows)], v[from:min(len(v), from+width, padded(i+wideRows))]
			t.strip(g.strip, stride, rows, columns, n, first)
			for r := range rows {
				g.stripRows[r] = g.strip[r*stride:][:padded(len(columns))]
			}
			visit(g.stripRows[:len(rows)], i, from)
		}
	}
}

func padded(n int) int { return (n + dotColumns - 1) / dotColumns * dotColumns }

// Resize returns room for n elements, in s if they fit. It keeps none of them.
func Resize[T int16 | uint8 | float64 | Row](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n, max(n, 2*cap(s)))
}
