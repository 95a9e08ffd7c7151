package blockmodel

import (
	"context"
	"errors"
	"slices"

	"biview/engine"
)

// leastBanded cells make it worth fitting in bands. It is a variable for the tests.
var leastBanded = 1e6

var errNoSample = errors.New("the table has no sample to start from")

// fitsInBands is false for the methods that keep something for every cell, and for a table too short to sample.
func fitsInBands(levels []int, cells float64, o Options) bool {
	return cells > leastBanded && slices.Max(levels) > fewestLevels && longest(levels) < 2 && (o.Method == "" || o.Method == Direct) && o.Response != Bernoulli
}

// Fit is [Fit] of the table. [Direct] takes a large one a band of rows at a time; [VEM] and [Gibbs] need its [CorrelationTable.Tensor].
func (c *CorrelationTable) Fit(ctx context.Context, o Options, progress engine.Progress) (*Result, error) {
	if fitsInBands(levelsOf(c.Ways), float64(c.Cells()), o) {
		if r, err := c.fitInBands(ctx, o, progress); !errors.Is(err, errNoSample) {
			return r, err
		}
	}
	tensor, err := c.Tensor(ctx, progress.Span(0, 0.02))
	if err != nil {
		return nil, err
	}
	return Fit(ctx, tensor, o, progress.Span(0.02, 1))
}

func (c *CorrelationTable) fitInBands(ctx context.Context, o Options, progress engine.Progress) (*Result, error) {
	ways := &engine.Tensor{Ways: c.Ways}
	o = realValued(o).withDefaults(ways)
	if err := o.check(ways); err != nil {
		return nil, err
	}
	t, err := c.summarise(ctx, progress.Span(0, 0.1))
	if err != nil {
		return nil, err
	}
	return t.fit(ctx, o, progress.Span(0.1, 1))
}

// realValued settles the response, which is otherwise judged from the cells.
func realValued(o Options) Options {
	if o.Response == "" {
		o.Response = Normal
	}
	return o
}

// Choose is [Choose] for the table, of which it works out only the sample that it needs.
func (c *CorrelationTable) Choose(ctx context.Context, o ChooseOptions, progress engine.Progress) (*Choice, error) {
	if fitsInBands(levelsOf(c.Ways), float64(c.Cells()), Options{Response: o.Response}) {
		o.Options = realValued(o.Options)
		return c.emptyTable().choose(ctx, o, progress)
	}
	tensor, err := c.Tensor(ctx, nil)
	if err != nil {
		return nil, err
	}
	return Choose(ctx, tensor, o, progress)
}

func (c *CorrelationTable) emptyTable() *table {
	t := emptyTable(&engine.Tensor{Ways: c.Ways}, c.Cells())
	t.source = c
	return t
}

// selectLevels is [SelectLevels] for X or Y. The table is empty if ctx ends.
func (c *CorrelationTable) selectLevels(ctx context.Context, way int, levels []int) *engine.Tensor {
	kept := make([]bool, len(c.Ways[way].Levels))
	for _, level := range levels {
		kept[level] = true
	}
	t, _ := c.tensorOf(ctx, func(w int, varying []int32) []int32 {
		return slices.DeleteFunc(slices.Clone(varying), func(level int32) bool { return w == way && !kept[level] })
	}, nil)
	return SelectLevels(t, way, levels)
}
