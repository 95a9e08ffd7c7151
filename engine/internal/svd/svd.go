// Package svd finds the largest singular values of a matrix, and their vectors,
// from products with it alone, so that a sparse matrix stays sparse.
package svd

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// settled is the change in the squared values, relative to the largest and
	// over checkEvery steps, below which they count as converged.
	settled    = 1e-9
	checkEvery = 8
	// negligible is the share of the largest squared value that is only rounding.
	negligible = 1e-12
)

var errDiverged = errors.New("the singular value decomposition did not converge")

// Matrix is known by its products, each of which overwrites dst.
type Matrix struct {
	Rows, Columns          int
	Times, TransposedTimes func(dst, v []float64)
}

// Result holds singular values, the largest first, and a unit vector on each
// side for each. Values that are zero but for rounding are left out.
type Result struct {
	Values      []float64
	Left, Right [][]float64
}

// Truncated is [Solver.Triplets] for a matrix that is asked only once.
func Truncated(ctx context.Context, m Matrix, rank int) (Result, error) {
	return NewSolver(m).Triplets(ctx, rank, nil)
}

// Solver keeps the steps that it has taken, since those for a rank begin with those for any lower one.
// It is not safe for concurrent use.
type Solver struct {
	lanczos
	transposed bool
}

// NewSolver takes no step yet.
func NewSolver(m Matrix) *Solver {
	if m.Rows < m.Columns {
		return &Solver{newLanczos(Matrix{m.Columns, m.Rows, m.TransposedTimes, m.Times}), true}
	}
	return &Solver{newLanczos(m), false}
}

// Triplets returns up to rank singular triplets, by the Lanczos method with
// full reorthogonalisation on the Gram matrix of the shorter side. It stops when
// the values settle or after 4·rank + 60 steps; only values in a tight crowd,
// such as those of noise, are then still inexact. The result does not depend on
// earlier calls. progress, which may be nil, is given the share of those steps taken.
func (s *Solver) Triplets(ctx context.Context, rank int, progress func(done float64)) (Result, error) {
	rank = min(rank, s.matrix.Columns)
	var previous []float64
	steps, most := 0, min(s.matrix.Columns, 4*rank+60)
	for steps < most {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		if steps++; steps > len(s.basis) {
			s.step()
		}
		if progress != nil {
			progress(float64(steps) / float64(most))
		}
		if steps >= 2*rank && steps%checkEvery == 0 {
			values := s.largest(steps, rank)
			if previous != nil && floats.Distance(values, previous, math.Inf(1)) <= settled*values[rank-1] {
				break
			}
			previous = values
		}
	}
	r, err := s.triplets(ctx, steps, rank)
	if s.transposed {
		r.Left, r.Right = r.Right, r.Left
	}
	return r, err
}
