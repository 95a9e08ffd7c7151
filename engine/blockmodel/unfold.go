package blockmodel

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// unfolding is the table, less its mean, as a matrix: the levels of the longest
// way against its fibres, which are the combinations of the other ways that occur.
// Least squares then needs two passes over the cells, however many ways there are.
type unfolding struct {
	way int
	// fibres has one cell of each fibre, which gives its levels in the other ways.
	fibres           [][]int32
	byLevel, byFibre []line
	sumSquares       float64
}

// line is a row or column of an unfolding. A mostly observed line holds every
// place, with zeros in its gaps; any other holds only the observed places.
type line struct {
	values []float64
	dense  bool
	// rank counts the dense lines before this one.
	rank int
	// places lists the gaps of a dense line, and the observed places of a sparse one.
	places []int32
}

func unfold(ctx context.Context, t *table) (u *unfolding, err error) {
	u = t.emptyUnfolding()
	level := t.column(u.way)
	fibre, firstCells := t.combinations(ctx, func(w int) bool { return w != u.way })
	for _, c := range firstCells {
		u.fibres = append(u.fibres, cellAt(t.Tensor, int(c)))
	}
	if u.byLevel, err = t.lines(ctx, level, fibre, t.levels[u.way], len(u.fibres)); err != nil {
		return nil, err
	}
	u.byFibre, err = t.lines(ctx, fibre, level, len(u.fibres), t.levels[u.way])
	return u, err
}

func (t *table) emptyUnfolding() *unfolding {
	return &unfolding{way: longest(t.levels), sumSquares: t.variance * float64(t.cells)}
}

// cancelled looks at ctx once in a great many cells.
func cancelled(ctx context.Context, cell int) bool { return cell%(1<<20) == 0 && ctx.Err() != nil }

// column is each cell's level in way w.
func (t *table) column(w int) []int32 {
	levels := make([]int32, len(t.Values))
	for c := range levels {
		levels[c] = t.Index[c*len(t.Ways)+w]
	}
	return levels
}

// combinations numbers the combinations of levels that occur in the chosen ways.
// It returns each cell's number, and the first cell of each combination.
func (t *table) combinations(ctx context.Context, chosen func(w int) bool) (number, firstCell []int32) {
	number, firstCell = make([]int32, len(t.Values)), []int32{0}
	for w := range t.Ways {
		if !chosen(w) {
			continue
		}
		seen := map[int64]int32{}
		firstCell = firstCell[:0]
		for c := 0; c < len(number) && !cancelled(ctx, c); c++ {
			key := int64(number[c])<<32 | int64(t.Index[c*len(t.Ways)+w])
			n, ok := seen[key]
			if !ok {
				n = int32(len(firstCell))
				seen[key], firstCell = n, append(firstCell, int32(c))
			}
			number[c] = n
		}
	}
	return number, firstCell
}

// lines deals the cells into count lines of the given length: cell c goes to
// place[c] of line owner[c].
func (t *table) lines(ctx context.Context, owner, place []int32, count, length int) ([]line, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	observed := make([]int, count)
	for _, i := range owner {
		observed[i]++
	}
	lines, dense := make([]line, count), 0
	for i, n := range observed {
		if 2*n >= length {
			lines[i] = line{values: slices.Repeat([]float64{math.NaN()}, length), dense: true, rank: dense}
			dense++
		} else {
			lines[i] = line{values: make([]float64, 0, n), places: make([]int32, 0, n)}
		}
	}
	for c, y := range t.Values {
		switch l := &lines[owner[c]]; {
		case cancelled(ctx, c):
			return nil, ctx.Err()
		case !l.dense:
			l.values, l.places = append(l.values, y-t.mean), append(l.places, place[c])
		case math.IsNaN(l.values[place[c]]):
			l.values[place[c]] = y - t.mean
		default:
			return nil, fmt.Errorf("the cell at %q is given twice", t.cellName(c))
		}
	}
	for i := range lines {
		l := &lines[i]
		for at, y := range l.values {
			if math.IsNaN(y) {
				l.values[at], l.places = 0, append(l.places, int32(at))
			}
		}
	}
	return lines, nil
}
