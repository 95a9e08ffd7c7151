package blockmodel

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kmeans"
)

const (
	lowRankRounds = 6
	// mostSlices bounds the coordinates of a level when there are three or more ways.
	mostSlices = 16
)

// lowRankFit is an unconstrained low-rank fit. It gives k-means a few coordinates for
// each level, free of most of the noise and of gaps.
type lowRankFit struct {
	points []kmeans.Points
	sigma2 float64
}

func newLowRankFit(ctx context.Context, t *table, k []int, random *rand.Rand) *lowRankFit {
	u := t.unfolded
	rank := min(k[u.way], newShape(k).blocks/k[u.way])
	levels, fibres := make([]float64, len(u.byLevel)*rank), make([]float64, len(u.byFibre)*rank)
	for i := range fibres {
		fibres[i] = random.NormFloat64() * math.Sqrt(math.Sqrt(t.variance))
	}
	// The ridge matters only to a line with few cells, which it keeps from running wild.
	ridge, explained := math.Sqrt(t.variance)/10, 0.0
	for round := 0; round < lowRankRounds && ctx.Err() == nil; round++ {
		regress(levels, u.byLevel, fibres, rank, ridge)
		explained = regress(fibres, u.byFibre, levels, rank, ridge)
	}
	cells := float64(len(t.Values))
	freedom := max(cells-float64(len(levels)+len(fibres)), cells/4)
	p := &lowRankFit{sigma2: (u.sumSquares - explained) / freedom}
	for w := range t.Ways {
		if w == u.way {
			p.points = append(p.points, inMetricOf(levels, fibres, rank))
		} else {
			p.points = append(p.points, gatherFibres(t, w, inMetricOf(fibres, levels, rank)))
		}
	}
	return p
}

// regress sets each line's coefficients on the predictors, and returns the sum of squares explained.
func regress(coefficients []float64, lines []line, predictors []float64, rank int, ridge float64) (explained float64) {
	var d design
	d.set(predictors, rank, lines)
	shared, own := make([]float64, rank*rank), make([]float64, rank*rank)
	cholesky(shared, d.gram, rank, ridge)
	for i := range lines {
		gram, cross := d.moments(i)
		lower := shared
		if !lines[i].dense || len(lines[i].places) > 0 {
			lower = own
			cholesky(lower, gram, rank, ridge)
		}
		x := row(coefficients, i, rank)
		copy(x, cross)
		solveCholesky(lower, x)
		explained += dot(x, cross) + ridge*dot(x, x)
	}
	return explained
}

// inMetricOf returns points whose distances are those between the rows of factor·other′.
func inMetricOf(factor, other []float64, rank int) kmeans.Points {
	var d design
	d.set(other, rank, nil)
	lower := make([]float64, rank*rank)
	cholesky(lower, d.gram, rank, 1e-12*floats.Max(d.gram)+math.SmallestNonzeroFloat64)
	points := kmeans.Points{Values: make([]float64, len(factor)), Dims: rank}
	for i := range points.Len() {
		for g, v := range row(factor, i, rank) {
			addScaled(points.At(i), v, row(lower, g, rank))
		}
	}
	return points
}

// gatherFibres gives each level of way w the coordinates of its fibres side by
// side. Past mostSlices of them they share places, with signs that keep distances
// about right (a count sketch).
func gatherFibres(t *table, w int, fibres kmeans.Points) kmeans.Points {
	u, count := t.unfolded, 1
	for other, levels := range t.levels {
		if other != w && other != u.way {
			count = min(count*levels, mostSlices)
		}
	}
	points := kmeans.Points{Values: make([]float64, t.levels[w]*count*fibres.Dims), Dims: count * fibres.Dims}
	for f, cell := range u.fibres {
		slice := uint64(0)
		for other, level := range cell {
			if other != w && other != u.way {
				slice = slice*uint64(t.levels[other]) + uint64(level)
			}
		}
		sign := 1 - 2*float64(rand.NewPCG(slice, 1).Uint64()&1)
		addScaled(row(points.At(int(cell[w])), int(slice%uint64(count)), fibres.Dims), sign, fibres.At(f))
	}
	return points
}
