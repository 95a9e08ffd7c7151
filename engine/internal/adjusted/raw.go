package adjusted

import "biview/internal/base/packed"

// Raw is a [*Coded] or a [*Sparse]: features in rows, transformed and with their gaps filled.
type Raw interface {
	// expand writes a row, with each value changed.
	expand(dst []float64, row int, change affine)
	size() (rows, samples int)
	bytes() int64
}

// affine is the steps of an adjustment that treat all samples alike, each rounded by itself.
type affine struct{ power, offset, centre, scale float64 }

var unchanged = affine{power: 1, scale: 1}

func (a affine) of(value float64) float64 {
	return (float64(value*a.power) + a.offset + a.centre) * a.scale
}

// Coded is features of small whole numbers.
type Coded struct {
	Matrix *packed.Codes
	// Most is the greatest of the numbers.
	Most int
	// Levels has, for each row, what the transform made of 0, 1 and so on. It is nil if there was none.
	Levels [][]float64
	// Fill has each row's value for its gaps.
	Fill []float64
}

func (c *Coded) size() (rows, samples int) { return c.Matrix.Size() }

func (c *Coded) bytes() int64 {
	bytes := c.Matrix.Bytes() + 8*int64(len(c.Fill))
	for _, levels := range c.Levels {
		bytes += 24 + 8*int64(len(levels))
	}
	return bytes
}

func (c *Coded) expand(dst []float64, row int, change affine) {
	raw := packed.Whole[:c.Most+1]
	if c.Levels != nil {
		raw = c.Levels[row]
	}
	if c.Matrix.Narrow() {
		levels := [4]float64{3: change.of(c.Fill[row])}
		for code, value := range raw {
			levels[code] = change.of(value)
		}
		c.Matrix.LookUpNarrow(dst, row, &levels)
		return
	}
	levels := packed.Levels{packed.Missing: change.of(c.Fill[row])}
	for code, value := range raw {
		levels[code] = change.of(value)
	}
	c.Matrix.LookUp(dst, row, &levels)
}

// Sparse is features that mostly have one value.
type Sparse struct {
	Matrix *packed.Sparse
	// Background has each row's value in the samples that it does not list.
	Background []float64
}

func (s *Sparse) size() (rows, samples int) { return s.Matrix.Size() }
func (s *Sparse) bytes() int64              { return s.Matrix.Bytes() + 8*int64(len(s.Background)) }

func (s *Sparse) expand(dst []float64, row int, change affine) {
	dst[0] = change.of(s.Background[row])
	for filled := 1; filled < len(dst); {
		// Copying from the start, which is in the cache, is quicker than a loop.
		filled += copy(dst[filled:], dst[:min(filled, 1024)])
	}
	samples, values := s.Matrix.Entries(row)
	for k, sample := range samples {
		dst[sample] = change.of(values[k])
	}
}
