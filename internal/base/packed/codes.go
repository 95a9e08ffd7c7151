package packed

import (
	"context"
	"encoding/binary"
	"math"
	"math/bits"

	"biview/internal/base/memory"
	"biview/internal/base/parallel"
)

const (
	// Missing is the code of a missing value. Any other code is the value itself.
	Missing = math.MaxUint8
	// MostNarrow is the greatest value that two bits hold beside [Missing].
	MostNarrow = 2
)

// Levels gives each code a value.
type Levels [Missing + 1]float64

// Whole makes each code its own value.
var Whole = func() (levels Levels) {
	for code := range levels {
		levels[code] = float64(code)
	}
	levels[Missing] = math.NaN()
	return levels
}()

// quads unpacks a byte of four narrow codes.
var quads = func() (table [256]uint32) {
	for b := range table {
		for k, codes := 0, [4]uint32{0, 1, 2, Missing}; k < 4; k++ {
			table[b] |= codes[b>>(2*k)&3] << (8 * k)
		}
	}
	return table
}()

// Codes is a matrix of whole numbers from 0 to 254, with a byte for each, or two bits if it is narrow.
type Codes struct {
	rows, columns, stride int
	narrow                bool
	data                  []byte
}

// CodeBytes is the memory that [NewCodes] takes.
func CodeBytes(rows, columns int, narrow bool) int64 {
	if narrow {
		columns = (columns + 3) / 4
	}
	return int64(rows) * int64(columns)
}

// NewCodes returns zeros. A narrow matrix holds nothing over [MostNarrow].
func NewCodes(rows, columns int, narrow bool) *Codes {
	stride := int(CodeBytes(1, columns, narrow))
	return &Codes{rows, columns, stride, narrow, memory.Block[byte](rows * stride)}
}

// Size is as in [Matrix].
func (c *Codes) Size() (rows, columns int) { return c.rows, c.columns }

// Bytes is as in [Matrix].
func (c *Codes) Bytes() int64 { return int64(len(c.data)) }

// Narrow reports whether a value takes two bits.
func (c *Codes) Narrow() bool { return c.narrow }

// Stored returns the bytes of some rows. A narrow row starts a byte, its
// first code is in the lowest bits, 3 stands for [Missing], and spare bits are 0.
func (c *Codes) Stored(first, count int) []byte { return c.data[first*c.stride:][:count*c.stride] }

// SetRow is for building the matrix. Different rows may be set at once.
func (c *Codes) SetRow(row int, codes []uint8) {
	to := c.Stored(row, 1)
	if !c.narrow {
		copy(to, codes)
		return
	}
	for i := range len(codes) / 4 {
		four := binary.LittleEndian.Uint32(codes[4*i:]) & 0x03030303
		to[i] = byte(four | four>>6 | four>>12 | four>>18)
	}
	if rest := codes[len(codes)&^3:]; len(rest) > 0 {
		to[len(to)-1] = 0
		for k, code := range rest {
			to[len(to)-1] |= code & 3 << (2 * k)
		}
	}
}

// Codes writes a row's codes to dst, which has a place for each column.
func (c *Codes) Codes(dst []uint8, row int) {
	from := c.Stored(row, 1)
	if !c.narrow {
		copy(dst, from)
		return
	}
	for i, b := range from[:c.columns/4] {
		binary.LittleEndian.PutUint32(dst[4*i:], quads[b])
	}
	for column := c.columns &^ 3; column < c.columns; column++ {
		dst[column] = c.code(row, column)
	}
}

// Counts has a number for each code.
type Counts [Missing + 1]int

// Count adds a row's codes to counts.
func (c *Codes) Count(counts *Counts, row int) {
	from := c.Stored(row, 1)
	if !c.narrow {
		for _, code := range from {
			counts[code]++
		}
		return
	}
	const lowBits = 0x5555555555555555
	var low, high, both int
	for len(from) > 0 {
		var eight [8]byte
		from = from[copy(eight[:], from):]
		word := binary.LittleEndian.Uint64(eight[:])
		low, high, both = low+bits.OnesCount64(word&lowBits), high+bits.OnesCount64(word>>1&lowBits), both+bits.OnesCount64(word&(word>>1)&lowBits)
	}
	counts[0] += c.columns - low - high + both
	counts[1] += low - both
	counts[2] += high - both
	counts[Missing] += both
}

func (c *Codes) code(row, column int) uint8 {
	if c.narrow {
		return uint8(quads[c.data[row*c.stride+column/4]] >> (column % 4 * 8))
	}
	return c.data[row*c.stride+column]
}

// At is as in [Matrix].
func (c *Codes) At(row, column int) float64 { return Whole[c.code(row, column)] }

// Row is as in [Matrix].
func (c *Codes) Row(dst []float64, row int) { c.LookUp(dst, row, &Whole) }

// LookUp writes to dst the level of each code in a row.
func (c *Codes) LookUp(dst []float64, row int, levels *Levels) {
	if c.narrow {
		c.LookUpNarrow(dst, row, &[4]float64{levels[0], levels[1], levels[2], levels[Missing]})
		return
	}
	dst = dst[:c.columns]
	for column, code := range c.Stored(row, 1)[:len(dst)] {
		dst[column] = levels[code]
	}
}

// LookUpNarrow is [Codes.LookUp] for a narrow matrix. The last level is that of [Missing].
func (c *Codes) LookUpNarrow(dst []float64, row int, levels *[4]float64) {
	from := c.Stored(row, 1)
	lookUpBytes(dst[:c.columns&^3], from[:c.columns/4], levels)
	for column := c.columns &^ 3; column < c.columns; column++ {
		dst[column] = levels[from[column/4]>>(column%4*2)&3]
	}
}

// lookUpBytesGo writes the levels of the four codes in each byte.
func lookUpBytesGo(dst []float64, from []byte, levels *[4]float64) {
	for i, b := range from {
		to := (*[4]float64)(dst[4*i:])
		to[0], to[1], to[2], to[3] = levels[b&3], levels[b>>2&3], levels[b>>4&3], levels[b>>6]
	}
}

// Pick is as in [Matrix].
func (c *Codes) Pick(rows, columns []int) Matrix {
	rows, columns = nilIfAll(rows, c.rows), nilIfAll(columns, c.columns)
	if rows == nil && columns == nil {
		return c
	}
	picked := NewCodes(pickedCount(rows, c.rows), pickedCount(columns, c.columns), c.narrow)
	picked.fill(func() func([]uint8, int) {
		all := make([]uint8, c.columns)
		return func(dst []uint8, row int) {
			if columns == nil {
				c.Codes(dst, pickedAt(rows, row))
				return
			}
			c.Codes(all, pickedAt(rows, row))
			for to, from := range columns {
				dst[to] = all[from]
			}
		}
	})
	return picked
}

// Transposed is as in [Matrix].
func (c *Codes) Transposed() Matrix {
	transposed := NewCodes(c.columns, c.rows, c.narrow)
	transposed.fill(func() func([]uint8, int) {
		return func(dst []uint8, column int) {
			for row := range dst {
				dst[row] = c.code(row, column)
			}
		}
	})
	return transposed
}

// fill sets every row, with one writer for each goroutine.
func (c *Codes) fill(newWriter func() func(dst []uint8, row int)) {
	const batch = 256
	_ = parallel.ForEach(context.Background(), (c.rows+batch-1)/batch, func() func(int) {
		write, codes := newWriter(), make([]uint8, c.columns)
		return func(b int) {
			for row := b * batch; row < min(c.rows, (b+1)*batch); row++ {
				write(codes, row)
				c.SetRow(row, codes)
			}
		}
	})
}
