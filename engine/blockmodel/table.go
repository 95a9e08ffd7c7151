package blockmodel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"biview/engine"
)

// largestValue keeps sums of squares far from overflow.
const largestValue = 1e100

// table is a checked tensor, with what every fit of it shares.
type table struct {
	*engine.Tensor
	// source is nil, or gives the cells in place of the tensor, which then has only its ways.
	source *CorrelationTable
	levels []int
	// cells counts the observed cells, and cellsAt those at each level of each way.
	cells          int
	cellsAt        [][]float64
	mean, variance float64
	// extremity is, for each way, the 95th percentile of its levels' mean squares over the variance, or 1 if that is more.
	extremity []float64
	unfolded  *unfolding
}

func newTable(ctx context.Context, t *engine.Tensor) (*table, error) {
	if err := checkShape(t); err != nil {
		return nil, err
	}
	tab := emptyTable(t, len(t.Values))
	varies := false
	for c, y := range t.Values {
		if !(math.Abs(y) <= largestValue) {
			return nil, fmt.Errorf("the cell at %q is %g: make it missing, or rescale the table", tab.cellName(c), y)
		}
		tab.mean += y
		varies = varies || y != t.Values[0]
	}
	tab.mean /= float64(tab.cells)
	sum, squares := 0.0, tab.perLevel()
	for c, y := range t.Values {
		square := (y - tab.mean) * (y - tab.mean)
		sum += square
		for w, level := range cellAt(t, c) {
			squares[w][level] += square
			tab.cellsAt[w][level]++
		}
	}
	err := tab.setSpread(varies, sum, squares)
	if err == nil {
		tab.unfolded, err = unfold(ctx, tab)
	}
	return tab, err
}

func emptyTable(t *engine.Tensor, cells int) *table {
	tab := &table{Tensor: t, levels: levelsOf(t.Ways), cells: cells}
	tab.cellsAt = tab.perLevel()
	return tab
}

func levelsOf(ways []engine.Way) (levels []int) {
	for _, way := range ways {
		levels = append(levels, len(way.Levels))
	}
	return levels
}

// longest is the first of the ways with the most levels.
func longest(levels []int) int { return slices.Index(levels, slices.Max(levels)) }

// perLevel returns a zero for each level of each way.
func (t *table) perLevel() (zeros [][]float64) {
	for _, n := range t.levels {
		zeros = append(zeros, make([]float64, n))
	}
	return zeros
}

// setSpread takes the sum of squares about the mean, in all and at each level. It overwrites the latter.
func (t *table) setSpread(varies bool, sum float64, byWay [][]float64) error {
	if t.variance = sum / float64(t.cells); !varies || t.variance < 1/largestValue {
		return fmt.Errorf("every cell of the table is %.3g, so there are no blocks to find", t.mean)
	}
	for w, squares := range byWay {
		for level, n := range t.cellsAt[w] {
			squares[level] /= max(n, 1)
		}
		slices.Sort(squares)
		t.extremity = append(t.extremity, max(squares[len(squares)*95/100]/t.variance, 1))
	}
	return nil
}

var errNoCells = errors.New("the table has no observed cells")

func checkShape(t *engine.Tensor) error {
	switch {
	case t == nil || len(t.Ways) < 2:
		return errors.New("a blockmodel needs a table with at least two ways")
	case len(t.Values) == 0:
		return errNoCells
	case len(t.Values) > math.MaxInt32:
		return fmt.Errorf("the table has more than %d cells", math.MaxInt32)
	}
	return checkIndex(t)
}

func checkIndex(t *engine.Tensor) error {
	if len(t.Index) != len(t.Values)*len(t.Ways) {
		return fmt.Errorf("the table has %d indices for %d cells in %d ways", len(t.Index), len(t.Values), len(t.Ways))
	}
	for w, way := range t.Ways {
		for i := w; i < len(t.Index); i += len(t.Ways) {
			if level := int(t.Index[i]); level < 0 || level >= len(way.Levels) {
				return fmt.Errorf("a cell is at level %d of %q, which has %d", level, way.Name, len(way.Levels))
			}
		}
	}
	return nil
}

func cellAt(t *engine.Tensor, c int) []int32 {
	return t.Index[c*len(t.Ways) : (c+1)*len(t.Ways)]
}

func (t *table) cellName(c int) []string {
	var names []string
	for w, level := range cellAt(t.Tensor, c) {
		names = append(names, t.Ways[w].Levels[level])
	}
	return names
}

// noiseVariance is σ² given an estimate of it. It stays positive when the model fits exactly.
func (t *table) noiseVariance(o Options, estimate float64) float64 {
	return cmp.Or(o.Sigma2, max(estimate, o.MinSigma2, 1e-8*t.variance))
}

// resolution is about the standard error of a membership in way w, given the variance of the noise.
func (t *table) resolution(w int, sigma2 float64) float64 {
	return math.Sqrt(sigma2 / t.variance * float64(t.levels[w]) / float64(t.cells))
}
