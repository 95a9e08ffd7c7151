package blockmodel

import (
	"context"
	"slices"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/lanes"
)

// summarise is [newTable] with no cell kept. It takes its sums in the same order.
func (c *CorrelationTable) summarise(ctx context.Context, progress engine.Progress) (*table, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.summary != nil {
		return c.summary, nil
	}
	t := c.emptyTable()
	if err := c.eachRow(ctx, everyLevel, progress.Span(0, 0.5), func(_ int, _ int32, _ []int32, values []float64) {
		sum := t.mean
		for _, z := range values {
			sum += z
		}
		t.mean = sum
	}); err != nil {
		return nil, err
	}
	t.mean /= float64(t.cells)
	total, squares, ofStrata := 0.0, t.perLevel(), make([]float64, len(c.layers))
	if err := c.eachRow(ctx, everyLevel, progress.Span(0.5, 1), func(stratum int, x int32, ys []int32, values []float64) {
		all, ofX, ofY, ofStratum, mean := total, squares[0][x], squares[1], ofStrata[stratum], t.mean
		for j, z := range values {
			square := (z - mean) * (z - mean)
			all, ofX, ofStratum = all+square, ofX+square, ofStratum+square
			ofY[ys[j]] += square
		}
		total, squares[0][x], ofStrata[stratum] = all, ofX, ofStratum
	}); err != nil {
		return nil, err
	}
	if len(squares) > 2 {
		squares[2] = ofStrata
	}
	c.countCells(t.cellsAt)
	// Equal cells differ from their mean only by the rounding of its sum.
	if err := t.setSpread(total > 1e-14*t.mean*t.mean*float64(t.cells), total, squares); err != nil {
		return nil, err
	}
	t.unfolded = c.unfold(t)
	c.summary = t
	return t, nil
}

func (c *CorrelationTable) countCells(cellsAt [][]float64) {
	for s, l := range c.layers {
		for w, side := range l.sides {
			for _, level := range side.varying {
				cellsAt[w][level] += float64(len(l.sides[1-w].varying))
			}
		}
		if len(cellsAt) > 2 {
			cellsAt[2][s] = float64(len(l.sides[0].varying) * len(l.sides[1].varying))
		}
	}
}

// unfold gives lines with their places but no values. The fibres are those of one stratum after another.
func (c *CorrelationTable) unfold(t *table) *unfolding {
	u := t.emptyUnfolding()
	var stratumOf []int
	for s, l := range c.layers {
		ofStratum := lineWhere(t.levels[u.way], func(level int) bool { return l.sides[u.way].varies(int32(level)) })
		for _, level := range l.fibres(u.way) {
			cell := []int32{level, level, int32(s)}
			u.fibres, u.byFibre, stratumOf = append(u.fibres, cell[:len(t.levels)]), append(u.byFibre, ofStratum), append(stratumOf, s)
		}
	}
	// Levels that vary in the same strata share their places.
	byPattern, varies := map[string]line{}, make([]byte, len(c.layers))
	for level := range t.levels[u.way] {
		for s, l := range c.layers {
			if varies[s] = 0; l.sides[u.way].varies(int32(level)) {
				varies[s] = 1
			}
		}
		shared, ok := byPattern[string(varies)]
		if !ok {
			shared = lineWhere(len(u.fibres), func(f int) bool { return varies[stratumOf[f]] == 1 })
			byPattern[string(varies)] = shared
		}
		u.byLevel = append(u.byLevel, shared)
	}
	return u
}

// fibres lists the levels of the other side that have any cell along a way.
func (l *layer) fibres(way int) []int32 {
	if len(l.sides[way].varying) == 0 {
		return nil
	}
	return l.sides[1-way].varying
}

func lineWhere(length int, observed func(place int) bool) line {
	gaps := slices.DeleteFunc(kernel.Sequence(length), func(place int32) bool { return observed(int(place)) })
	if 2*len(gaps) <= length {
		return line{dense: true, places: slices.Clone(gaps)}
	}
	return line{places: slices.DeleteFunc(kernel.Sequence(length), func(place int32) bool { return !observed(int(place)) })}
}

// residual is [Result.residual] of the tensor. It is unfinished if ctx ends.
func (c *CorrelationTable) residual(ctx context.Context, r *Result, progress engine.Progress) (total float64) {
	var (
		pure      kernel.Vectors
		predicted []float64
		ofStratum = -1
		groups    = kernel.Sequence(r.K[0])
	)
	_ = c.eachRow(ctx, everyLevel, progress, func(stratum int, x int32, ys []int32, values []float64) {
		if stratum != ofStratum && len(ys) > 0 {
			// These are the means of a level of X that is wholly in each group.
			pure, ofStratum = kernel.NewVectors(r.K[0], len(ys)), stratum
			for g, means := range pure {
				for j, y := range ys {
					means[j] = r.predict(row(r.B, g, len(r.B)/r.K[0]), []int32{y, int32(stratum)}[:len(r.K)-1])
				}
			}
		}
		if predicted = resize(predicted, len(ys)); len(ys) == 0 {
			return
		}
		clear(predicted)
		lanes.AddRows(predicted, pure, 0, groups, r.Memberships[0][x])
		sum := total
		for j, z := range values {
			sum += (z - predicted[j]) * (z - predicted[j])
		}
		total = sum
	})
	return total
}
