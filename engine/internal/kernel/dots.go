package kernel

import (
	"math"
	"sync"
)

const (
	dotRows               = 3
	dotColumns            = 4
	wideRows, wideColumns = 2 * dotRows, 2 * dotColumns
	// blockBytes of the right operand stay in the second-level cache.
	blockBytes = 192 << 10
)

// Vectors is a list of vectors of one length.
type Vectors [][]float64

// Select lists the vectors of length n at the given indices of values.
func Select(values []float64, n int, indices []int32) Vectors {
	v := make(Vectors, len(indices))
	for i, index := range indices {
		v[i] = values[int(index)*n:][:n:n]
	}
	return v
}

// NewVectors returns count vectors of zeros, which lie end to end.
func NewVectors(count, length int) Vectors { return Split(make([]float64, count*length), length) }

// Split lists all the vectors of length n in values.
func Split(values []float64, n int) Vectors {
	v := make(Vectors, len(values)/n)
	for i := range v {
		v[i] = values[i*n:][:n:n]
	}
	return v
}

// Transpose stores v's first elements, then its second, and so on in dst.
func (v Vectors) Transpose(dst []float64) Vectors {
	n, i := len(v[0]), 0
	for ; i+4 <= len(v); i += 4 {
		b, c, d := v[i+1][:n], v[i+2][:n], v[i+3][:n]
		for k, a := range v[i][:n] {
			to := (*[4]float64)(dst[k*len(v)+i:])
			to[0], to[1], to[2], to[3] = a, b[k], c[k], d[k]
		}
	}
	for ; i < len(v); i++ {
		for k, a := range v[i] {
			dst[k*len(v)+i] = a
		}
	}
	return Split(dst[:len(v)*len(v[0])], len(v))
}

// Dots sets dst[i·len(b)+j] to aᵢ·bⱼ. A product does not depend on where its
// vectors stand in the lists, so equal features always tie exactly.
func Dots(dst []float64, a, b Vectors) {
	if len(a) == 0 || len(b) == 0 {
		return
	}
	n := len(a[0])
	a.mustHaveLength(n)
	b.mustHaveLength(n)
	t := tiles.Get().(*tile)
	defer tiles.Put(t)
	for from, width := 0, blockColumns(n, 2*wideColumns); from < len(b); from += width {
		for i := 0; i < len(a); i += wideRows {
			t.strip(dst[i*len(b)+from:], len(b), a[i:min(len(a), i+wideRows)], b[from:min(len(b), from+width)], n, n)
		}
	}
}

// strip stores the products of up to wideRows vectors with b, in rows that are stride apart. They are
// taken over n elements, of which b's first vector may have only the first so many that are not zero,
// and each later vector one more.
func (t *tile) strip(dst []float64, stride int, a, b Vectors, n, first int) {
	j := 0
	if active.wideDots != nil && len(a) > dotRows && n >= 4 {
		rows := (*[wideRows][]float64)(firstFew(a, wideRows, &t.a))
		for ; len(b)-j > dotColumns; j += wideColumns {
			t.multiplyWide(dst[j:], stride, rows, len(a), b[j:], min(n, padded(first+j+wideColumns)))
		}
	}
	for i := 0; i < len(a); i += dotRows {
		for j := j; j < len(b); j += dotColumns {
			t.multiply(a[i:], b[j:], min(n, padded(first+j+dotColumns)))
			t.store(dst[i*stride+j:], stride, len(a)-i, len(b)-j)
		}
	}
}

// multiplyWide stores the products of so many rows with the first few vectors of b.
func (t *tile) multiplyWide(dst []float64, stride int, rows *[wideRows][]float64, count int, b Vectors, n int) {
	to, step, whole := dst, stride, count == wideRows && len(b) >= wideColumns
	if !whole {
		to, step = t.wide[:], wideColumns
	}
	columns := (*[wideColumns][]float64)(firstFew(b, wideColumns, &t.b))
	_ = to[(wideRows-1)*step+wideColumns-1]
	active.wideDots(&to[0], step, rows, columns, n)
	if !whole {
		for i := range count {
			copy(dst[i*stride:], to[i*step:][:min(wideColumns, len(b))])
		}
	}
}

// Dot is one product as [Dots] computes it.
func Dot(a, b []float64) float64 {
	if len(a) != len(b) {
		panic("kernel: vectors differ in length")
	}
	t := tiles.Get().(*tile)
	defer tiles.Put(t)
	t.a[wideColumns-1], t.b[wideColumns-1] = a, b
	t.multiply(t.a[wideColumns-1:], t.b[wideColumns-1:], len(a))
	return t.products[0][0]
}

// SumSquares is Σ v².
func SumSquares(values []float64) float64 { return Dot(values, values) }

// blockColumns is how many vectors of length n to take at a time from the right, in whole tiles of a width.
func blockColumns(n, tileWidth int) int {
	return max(1, blockBytes/(8*tileWidth*max(1, n))) * tileWidth
}

// mustHaveLength guards the assembly, which checks no bounds.
func (v Vectors) mustHaveLength(n int) {
	for _, vector := range v {
		if len(vector) != n {
			panic("kernel: vectors differ in length")
		}
	}
}

// tile holds the result of one call to the dots routine, and room to pad its arguments.
type tile struct {
	products [dotRows][dotColumns]float64
	wide     [wideRows * wideColumns]float64
	a, b     [wideColumns][]float64
}

// tiles spares each product an allocation, as the routines' arguments escape.
var tiles = sync.Pool{New: func() any { return new(tile) }}

// firstFew returns at least count vectors: v itself, or if it is short a copy
// in padding with its last vector repeated.
func firstFew(v Vectors, count int, padding *[wideColumns][]float64) Vectors {
	if len(v) >= count {
		return v
	}
	for i := range count {
		padding[i] = v[min(i, len(v)-1)]
	}
	return padding[:]
}

// multiply takes the products of the first few vectors of a and b, over their first n elements.
func (t *tile) multiply(a, b Vectors, n int) {
	rows, columns := (*[dotRows][]float64)(firstFew(a, dotRows, &t.a)), (*[dotColumns][]float64)(firstFew(b, dotColumns, &t.b))
	if n < 4 {
		t.products = [dotRows][dotColumns]float64{}
	} else {
		active.dots(&t.products, rows, columns, n/4)
	}
	for k := n &^ 3; k < n; k++ {
		y0, y1, y2, y3 := columns[0][k], columns[1][k], columns[2][k], columns[3][k]
		for i := range rows {
			x, p := rows[i][k], &t.products[i]
			p[0], p[1], p[2], p[3] = math.FMA(x, y0, p[0]), math.FMA(x, y1, p[1]), math.FMA(x, y2, p[2]), math.FMA(x, y3, p[3])
		}
	}
}

func (t *tile) store(dst []float64, stride, rows, columns int) {
	for i := range min(rows, dotRows) {
		if columns >= dotColumns {
			to, p := (*[dotColumns]float64)(dst[i*stride:]), &t.products[i]
			to[0], to[1], to[2], to[3] = p[0], p[1], p[2], p[3]
		} else {
			copy(dst[i*stride:], t.products[i][:columns])
		}
	}
}

// Sequence lists the indices below n.
func Sequence(n int) []int32 {
	indices := make([]int32, n)
	for i := range indices {
		indices[i] = int32(i)
	}
	return indices
}
