package blockmodel

import (
	"cmp"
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
	levels         []int
	mean, variance float64
	// extremity is, for each way, the 95th percentile of its levels' mean squares over the variance, or 1 if that is more.
	extremity []float64
	unfolded  *unfolding
}

func newTable(t *engine.Tensor) (*table, error) {
	if err := checkShape(t); err != nil {
		return nil, err
	}
	tab := &table{Tensor: t}
	for _, way := range t.Ways {
		tab.levels = append(tab.levels, len(way.Levels))
	}
	varies := false
	for c, y := range t.Values {
		if !(math.Abs(y) <= largestValue) {
			return nil, fmt.Errorf("the cell at %q is %g: make it missing, or rescale the table", tab.cellName(c), y)
		}
		tab.mean += y
		varies = varies || y != t.Values[0]
	}
	tab.mean /= float64(len(t.Values))
	for _, y := range t.Values {
		tab.variance += (y - tab.mean) * (y - tab.mean)
	}
	if tab.variance /= float64(len(t.Values)); !varies || tab.variance < 1/largestValue {
		return nil, fmt.Errorf("every cell of the table is %.3g, so there are no blocks to find", tab.mean)
	}
	for w := range t.Ways {
		tab.extremity = append(tab.extremity, tab.extremityOf(w))
	}
	var err error
	tab.unfolded, err = unfold(tab)
	return tab, err
}

func (t *table) extremityOf(w int) float64 {
	squares, cells := make([]float64, t.levels[w]), make([]float64, t.levels[w])
	for c, y := range t.Values {
		level := t.Index[c*len(t.Ways)+w]
		squares[level] += (y - t.mean) * (y - t.mean)
		cells[level]++
	}
	for level, n := range cells {
		squares[level] /= max(n, 1)
	}
	slices.Sort(squares)
	return max(squares[len(squares)*95/100]/t.variance, 1)
}

func checkShape(t *engine.Tensor) error {
	switch {
	case t == nil || len(t.Ways) < 2:
		return errors.New("a blockmodel needs a table with at least two ways")
	case len(t.Values) == 0:
		return errors.New("the table has no observed cells")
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
	return math.Sqrt(sigma2 / t.variance * float64(t.levels[w]) / float64(len(t.Values)))
}
