package blockmodel

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"biview/engine"
	"biview/engine/internal/bounds"
	"biview/engine/internal/kernel"
	"biview/internal/base/memory"
	"biview/internal/base/naming"
)

// CorrelationTable is the table of [Correlations] in memory that grows with the views, not with their
// product: the cells of a large one are worked out whenever they are needed. It is safe for concurrent use.
type CorrelationTable struct {
	// Ways may be renamed before any method is called.
	Ways    []engine.Way
	Notices []string
	layers  []*layer
	// mu guards summary, which the first fit works out.
	mu      sync.Mutex
	summary *table
}

// NewCorrelationTable takes the arguments of [Correlations]. It keeps the dataset, which must not change.
func NewCorrelationTable(ctx context.Context, d *engine.Dataset, x, y []int32, strata []Stratum, progress engine.Progress) (*CorrelationTable, error) {
	if err := checkSelection(d, x, y, strata); err != nil {
		return nil, err
	}
	if x == nil {
		x = kernel.Sequence(len(d.X.Features))
	}
	if y == nil {
		y = kernel.Sequence(len(d.Y.Features))
	}
	c := &CorrelationTable{Ways: []engine.Way{{Name: "x", Levels: naming.Pick(d.X.Features, x)}, {Name: "y", Levels: naming.Pick(d.Y.Features, y)}}}
	if len(strata) == 0 {
		strata = []Stratum{{Name: "all", Samples: identity(len(d.Samples))}}
	} else if len(strata) > 1 {
		c.Ways = append(c.Ways, engine.Way{Name: "stratum"})
	}
	hold := isHeld([]int{len(x), len(y), len(strata)}, len(d.Samples))
	for s, stratum := range strata {
		if len(stratum.Samples) < fewestSamples {
			return nil, fmt.Errorf("%q has %d samples, and correlations need at least %d", stratum.Name, len(stratum.Samples), fewestSamples)
		}
		if len(strata) > 1 {
			c.Ways[2].Levels = append(c.Ways[2].Levels, stratum.Name)
		}
		l, err := newLayer(ctx, d, [2][]int32{x, y}, stratum.Samples, hold, progress.Span(float64(s)/float64(len(strata)), float64(s+1)/float64(len(strata))))
		if err != nil {
			return nil, err
		}
		c.layers = append(c.layers, l)
	}
	if missing := len(x)*len(y)*len(strata) - c.Cells(); missing > 0 {
		c.Notices = append(c.Notices, fmt.Sprintf("%d correlations are missing, as a feature is constant among the samples compared", missing))
	}
	return c, nil
}

// Cells counts the observed cells.
func (c *CorrelationTable) Cells() (cells int) {
	for _, l := range c.layers {
		cells += len(l.sides[0].varying) * len(l.sides[1].varying)
	}
	return cells
}

// Fill sets dst[i][j] to the cell at levels x[i] and y[j] in a stratum, which is 0 if there are two ways, or to NaN if it is missing.
func (c *CorrelationTable) Fill(ctx context.Context, dst [][]float64, x, y []int32, stratum int) error {
	err := cmp.Or(bounds.Check(x, len(c.Ways[0].Levels), "features of X"), bounds.Check(y, len(c.Ways[1].Levels), "features of Y"), bounds.Check([]int{stratum}, len(c.layers), "strata"))
	if err != nil {
		return err
	}
	if len(dst) != len(x) || slices.ContainsFunc(dst, func(row []float64) bool { return len(row) != len(y) }) {
		return fmt.Errorf("the room given is not for %d by %d cells", len(x), len(y))
	}
	return c.layers[stratum].fill(ctx, dst, 0, 0, x, y, math.NaN())
}

// Only returns the table with just one level of its third way, or nil if it has no such level.
func (c *CorrelationTable) Only(stratum int) *CorrelationTable {
	if len(c.Ways) < 3 || stratum < 0 || stratum >= len(c.layers) {
		return nil
	}
	only := &CorrelationTable{Ways: slices.Clone(c.Ways), Notices: c.Notices, layers: c.layers[stratum:][:1]}
	only.Ways[2].Levels = c.Ways[2].Levels[stratum:][:1]
	return only
}

// Tensor lists every observed cell, in 16 bytes or more for each.
func (c *CorrelationTable) Tensor(ctx context.Context, progress engine.Progress) (*engine.Tensor, error) {
	return c.tensorOf(ctx, everyLevel, progress)
}

// tensorOf lists the cells at the levels of X and Y that keep picks from those that vary in a stratum.
func (c *CorrelationTable) tensorOf(ctx context.Context, keep func(w int, varying []int32) []int32, progress engine.Progress) (*engine.Tensor, error) {
	t, cells := &engine.Tensor{Ways: slices.Clone(c.Ways), Notices: c.Notices}, 0
	for _, l := range c.layers {
		cells += len(keep(0, l.sides[0].varying)) * len(keep(1, l.sides[1].varying))
	}
	if err := memory.Check("listing every correlation", float64(cells)*float64(8+4*len(t.Ways)), "take fewer features"); err != nil {
		return nil, err
	}
	t.Index, t.Values = make([]int32, 0, cells*len(t.Ways)), make([]float64, 0, cells)
	err := c.eachRow(ctx, keep, progress, func(stratum int, x int32, ys []int32, values []float64) {
		for _, y := range ys {
			if t.Index = append(t.Index, x, y); len(t.Ways) > 2 {
				t.Index = append(t.Index, int32(stratum))
			}
		}
		t.Values = append(t.Values, values...)
	})
	if err != nil {
		return nil, err
	}
	return t, nil
}

func everyLevel(_ int, varying []int32) []int32 { return varying }

// eachRow visits observed cells in the order of the tensor, a level of X at a time.
func (c *CorrelationTable) eachRow(ctx context.Context, keep func(w int, varying []int32) []int32, progress engine.Progress, visit func(stratum int, x int32, ys []int32, values []float64)) error {
	var room band
	for s, l := range c.layers {
		xs, ys := keep(0, l.sides[0].varying), keep(1, l.sides[1].varying)
		done := 0
		for part := range slices.Chunk(xs, bandHeight(len(ys))) {
			rows := room.sized(len(part), len(ys))
			if err := l.fill(ctx, rows, 0, 0, part, ys, 0); err != nil {
				return err
			}
			for i, x := range part {
				visit(s, x, ys, rows[i])
			}
			done += len(part)
			progress.Report((float64(s) + float64(done)/float64(len(xs))) / float64(len(c.layers)))
		}
	}
	return nil
}
