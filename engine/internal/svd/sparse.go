package svd

import (
	"slices"

	"biview/engine/internal/lanes"
)

// Sparse returns the matrix whose row i has values[start[i]:start[i+1]], at the same stretch of columns.
func Sparse(columnCount int, start []int, columns []int32, values []float64) Matrix {
	rowCount := len(start) - 1
	rowSizes, columnSizes := make([]int, rowCount), make([]int, columnCount)
	for i := range rowSizes {
		rowSizes[i] = start[i+1] - start[i]
	}
	for _, j := range columns {
		columnSizes[j]++
	}
	byRow, rowSlots := newInterleaved(rowSizes, columnCount)
	byColumn, columnSlots := newInterleaved(columnSizes, rowCount)
	for i := range rowCount {
		for e := start[i]; e < start[i+1]; e++ {
			byRow.put(&rowSlots[i], columns[e], values[e])
			byColumn.put(&columnSlots[columns[e]], int32(i), values[e])
		}
	}
	return Matrix{rowCount, columnCount, byRow.times, byColumn.times}
}

const bundleRows = lanes.EntryRows

// interleaved is a sparse matrix in bundles of rows of about one length, whose
// sums are taken side by side so that none waits for its own last addition.
type interleaved struct {
	width   int
	bundles []bundle
	entries []lanes.Entries
}

// bundle has the entries up to end. Its shorter rows are padded with zeros, and a row that it lacks is −1.
type bundle struct {
	rows [bundleRows]int32
	end  int
}

// newInterleaved makes room for rows of the given sizes, and returns where the first entry of each goes.
func newInterleaved(sizes []int, width int) (m *interleaved, slots []int) {
	// The size is in the high bits, so that sorting needs no comparison function.
	order := make([]uint64, len(sizes))
	for i, size := range sizes {
		order[i] = uint64(size)<<32 | uint64(i)
	}
	slices.Sort(order)
	m, slots = &interleaved{width: width}, make([]int, len(sizes))
	end := 0
	for keys := range slices.Chunk(order, bundleRows) {
		b := bundle{[bundleRows]int32{-1, -1, -1, -1}, end + int(keys[len(keys)-1]>>32)}
		for n, key := range keys {
			b.rows[n], slots[int32(key)] = int32(key), end*bundleRows+n
		}
		m.bundles, end = append(m.bundles, b), b.end
	}
	m.entries = make([]lanes.Entries, end)
	return m, slots
}

func (m *interleaved) put(slot *int, column int32, value float64) {
	at := &m.entries[*slot/bundleRows]
	at.Values[*slot%bundleRows], at.Columns[*slot%bundleRows] = value, uint32(column)
	*slot += bundleRows
}

func (m *interleaved) times(dst, v []float64) {
	var sums [bundleRows]float64
	from, v := 0, v[:m.width]
	for _, b := range m.bundles {
		lanes.SparseDots(&sums, m.entries[from:b.end], v)
		for n, sum := range &sums {
			if b.rows[n] >= 0 {
				dst[b.rows[n]] = sum
			}
		}
		from = b.end
	}
}
