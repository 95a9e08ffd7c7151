package packed

import (
	"context"
	"math"

	"biview/internal/base/parallel"
)

// Rows is some rows of numbers: a [Matrix], or a [Dense].
type Rows interface {
	Size() (rows, columns int)
	// Row writes a row to dst, which has a place for each column.
	Row(dst []float64, row int)
	// Bytes is the memory that the cells take.
	Bytes() int64
	// count adds the cells to c. It may stop once c is settled.
	count(c *census)
}

// Dense is rows that lie end to end.
type Dense struct {
	Width  int
	Values []float64
}

// Size is as in [Rows].
func (d Dense) Size() (rows, columns int) { return len(d.Values) / d.Width, d.Width }

// Row is as in [Rows].
func (d Dense) Row(dst []float64, row int) { copy(dst, d.Values[row*d.Width:][:d.Width]) }

// Bytes is as in [Rows].
func (d Dense) Bytes() int64 { return 8 * int64(len(d.Values)) }

// census is what decides how a table is best held.
type census struct {
	cells, nonZeros int
	// most is the greatest value, or Missing if any is not a code.
	most uint8
}

// MaybeSparse reports whether so few cells that are not zero can make a table sparse.
func MaybeSparse(nonZeros, cells int) bool { return nonZeros <= cells/4 }

func (c *census) isDense() bool { return c.most == Missing && !MaybeSparse(c.nonZeros, c.cells) }

// isSparse allows a list a little more memory than codes would take, since work on it skips the zeros.
func (c *census) isSparse() bool {
	switch {
	case c.most <= MostNarrow:
		return c.nonZeros <= c.cells/32
	case c.most < Missing:
		return c.nonZeros <= c.cells/8
	}
	return !c.isDense()
}

func (c *census) add(values []float64) {
	const batch = 4096
	for ; len(values) > 0 && !c.isDense(); values = values[min(batch, len(values)):] {
		nonZeros, most := 0, c.most
		for _, value := range values[:min(batch, len(values))] {
			if math.Float64bits(value)<<1 != 0 {
				nonZeros++
			}
			if code := uint8(int32(value)); float64(code) == value {
				most = max(most, code)
			} else if !math.IsNaN(value) {
				most = Missing
			}
		}
		c.nonZeros, c.most = c.nonZeros+nonZeros, most
	}
}

func (d Dense) count(c *census)   { c.add(d.Values) }
func (s *Sparse) count(c *census) { c.add(s.Values) }

func (c *Codes) count(all *census) {
	var counts Counts
	for row := range c.rows {
		c.Count(&counts, row)
	}
	for code, count := range counts[1:] {
		if all.nonZeros += count; count > 0 && code+1 != Missing {
			all.most = max(all.most, uint8(code+1))
		}
	}
}

// Pack joins some rows of one width in the form that suits their values, which does
// not depend on how they are divided. It returns nil if they are best left dense.
func Pack(pieces ...Rows) Matrix {
	rows, columns := size(pieces)
	c := census{cells: rows * columns}
	for _, piece := range pieces {
		piece.count(&c)
	}
	switch {
	case c.isDense():
		return nil
	case c.isSparse():
		return joinSparse(pieces, c.nonZeros)
	}
	return joinCodes(pieces, c.most <= MostNarrow)
}

func size(pieces []Rows) (rows, columns int) {
	for _, piece := range pieces {
		own, width := piece.Size()
		rows, columns = rows+own, width
	}
	return rows, columns
}

// ToSparse lists the cells of rows, of which about so many are not zero.
func ToSparse(rows Rows, nonZeros int) *Sparse { return joinSparse([]Rows{rows}, nonZeros) }

func joinSparse(pieces []Rows, nonZeros int) *Sparse {
	if only, ok := pieces[0].(*Sparse); ok && len(pieces) == 1 {
		return only
	}
	_, columns := size(pieces)
	all, values := newSparse([]int{nonZeros}, columns), make([]float64, columns)
	all.Starts, all.Columns, all.Values = all.Starts[:1], all.Columns[:0], all.Values[:0]
	for _, piece := range pieces {
		if s, ok := piece.(*Sparse); ok {
			for _, end := range s.Starts[1:] {
				all.Starts = append(all.Starts, len(all.Values)+end)
			}
			all.Columns, all.Values = append(all.Columns, s.Columns...), append(all.Values, s.Values...)
			continue
		}
		for row, rows := 0, first(piece.Size()); row < rows; row++ {
			piece.Row(values, row)
			all.AppendRow(values)
		}
	}
	return all
}

func first(rows, _ int) int { return rows }

func joinCodes(pieces []Rows, narrow bool) *Codes {
	rows, columns := size(pieces)
	all, values, codes, at := NewCodes(rows, columns, narrow), make([]float64, columns), make([]uint8, columns), 0
	for _, piece := range pieces {
		if c, ok := piece.(*Codes); ok && c.narrow == narrow {
			copy(all.Stored(at, c.rows), c.data)
			at += c.rows
			continue
		}
		for row := range first(piece.Size()) {
			piece.Row(values, row)
			for column, value := range values {
				if codes[column] = uint8(int32(value)); math.IsNaN(value) {
					codes[column] = Missing
				}
			}
			all.SetRow(at, codes)
			at++
		}
	}
	return all
}

// Expand writes the rows of the pieces end to end in dst.
func Expand(ctx context.Context, dst []float64, pieces ...Rows) error {
	for _, piece := range pieces {
		const batch = 64
		rows, columns := piece.Size()
		err := parallel.For(ctx, (rows+batch-1)/batch, func(b int) {
			for row := b * batch; row < min(rows, (b+1)*batch); row++ {
				piece.Row(dst[row*columns:][:columns], row)
			}
		})
		if dst = dst[rows*columns:]; err != nil {
			return err
		}
	}
	return nil
}
