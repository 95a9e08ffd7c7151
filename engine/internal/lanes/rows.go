package lanes

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

var (
	addRows    = addRowsGo
	fuseRows   = fuseRowsGo
	sparseDots = sparseDotsGo
	addThenDot = addThenDotGo
)

// AddRows adds to dst, in order, weights[n] times rows[indices[n]][from:].
func AddRows(dst []float64, rows [][]float64, from int, indices []int32, weights []float64) {
	sumRows(addRows, dst, rows, from, indices, weights)
}

// FuseRows is [AddRows] with fused multiply-adds.
func FuseRows(dst []float64, rows [][]float64, from int, indices []int32, weights []float64) {
	sumRows(fuseRows, dst, rows, from, indices, weights)
}

// A rowSum takes up to Width numbers in dst, and at least one index.
type rowSum func(dst []float64, rows [][]float64, from int, indices []int32, weights []float64)

func sumRows(sum rowSum, dst []float64, rows [][]float64, from int, indices []int32, weights []float64) {
	if len(indices) == 0 {
		return
	}
	_ = weights[len(indices)-1]
	for _, i := range indices {
		_ = rows[i][from : from+len(dst)]
	}
	for at := 0; at < len(dst); at += Width {
		sum(dst[at:min(at+Width, len(dst))], rows, from+at, indices, weights)
	}
}

func fuseRowsGo(dst []float64, rows [][]float64, from int, indices []int32, weights []float64) {
	for n, i := range indices {
		weight := weights[n]
		for j, v := range rows[i][from:][:len(dst)] {
			dst[j] = math.FMA(weight, v, dst[j])
		}
	}
}

func addRowsGo(dst []float64, rows [][]float64, from int, indices []int32, weights []float64) {
	for n, i := range indices {
		floats.AddScaled(dst, weights[n], rows[i][from:from+len(dst)])
	}
}

// AddThenDot adds factor·added to v and returns v·next, in one pass over the three.
func AddThenDot(v []float64, factor float64, added, next []float64) float64 {
	return addThenDot(v, factor, added[:len(v)], next[:len(v)])
}

func addThenDotGo(v []float64, factor float64, added, next []float64) float64 {
	floats.AddScaled(v, factor, added)
	return floats.Dot(v, next)
}

// EntryRows rows of a sparse matrix are multiplied side by side.
const EntryRows = 4

// Entries has one entry of each of those rows.
type Entries struct {
	Values  [EntryRows]float64
	Columns [EntryRows]uint32
}

// SparseDots sets dst to the products of the rows with v. It checks no column against v.
func SparseDots(dst *[EntryRows]float64, entries []Entries, v []float64) { sparseDots(dst, entries, v) }

func sparseDotsGo(dst *[EntryRows]float64, entries []Entries, v []float64) {
	var a, b, c, d float64
	for i := range entries {
		e := &entries[i]
		a += float64(e.Values[0] * v[e.Columns[0]])
		b += float64(e.Values[1] * v[e.Columns[1]])
		c += float64(e.Values[2] * v[e.Columns[2]])
		d += float64(e.Values[3] * v[e.Columns[3]])
	}
	*dst = [EntryRows]float64{a, b, c, d}
}
