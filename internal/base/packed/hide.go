package packed

import (
	"math"
	"slices"
	"sync/atomic"
)

// Hidden is as in [Matrix].
func (c *Codes) Hidden(value float64) (Matrix, int) {
	code := slices.Index(Whole[:], value)
	if code < 0 || c.narrow && code > MostNarrow {
		return c, 0
	}
	var cells atomic.Int64
	hidden := NewCodes(c.rows, c.columns, c.narrow)
	hidden.fill(func() func([]uint8, int) {
		return func(dst []uint8, row int) {
			c.Codes(dst, row)
			found := 0
			for column := range dst {
				if int(dst[column]) == code {
					dst[column], found = Missing, found+1
				}
			}
			cells.Add(int64(found))
		}
	})
	return hidden, int(cells.Load())
}

// Hidden is as in [Matrix].
func (s *Sparse) Hidden(value float64) (Matrix, int) {
	if !slices.Contains(s.Values, value) {
		return s, 0
	}
	hidden, cells := &Sparse{s.Width, s.Starts, s.Columns, slices.Clone(s.Values)}, 0
	for k := range hidden.Values {
		if hidden.Values[k] == value {
			hidden.Values[k], cells = math.NaN(), cells+1
		}
	}
	return hidden, cells
}
