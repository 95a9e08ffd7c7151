package svd

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"biview/engine/internal/kernel"
	"biview/engine/internal/lanes"
)

// lanczos is an orthonormal basis in which the Gram matrix is tridiagonal.
type lanczos struct {
	matrix                Matrix
	basis                 [][]float64
	diagonal, offDiagonal []float64
	next, image           []float64
	random                *rand.Rand
}

func newLanczos(m Matrix) lanczos {
	return lanczos{matrix: m, next: make([]float64, m.Columns), image: make([]float64, m.Rows), random: rand.New(rand.NewPCG(1, 1))}
}

func (l *lanczos) step() {
	v := slices.Clone(l.next)
	length := floats.Norm(v, 2)
	if len(l.basis) == 0 || length <= negligible*slices.Max(l.diagonal) {
		// The basis spans an invariant subspace. Going on from a new direction
		// finds repeated values, as identical components of a network have.
		for i := range v {
			v[i] = l.random.NormFloat64()
		}
		l.orthogonalise(v)
		floats.Scale(1/floats.Norm(v, 2), v)
		length = 0
	} else {
		floats.Scale(1/length, v)
	}
	l.matrix.Times(l.image, v)
	l.matrix.TransposedTimes(l.next, l.image)
	if n := len(l.basis); n > 0 {
		l.offDiagonal = append(l.offDiagonal, length)
		floats.AddScaled(l.next, -length, l.basis[n-1])
	}
	along := floats.Dot(l.next, v)
	floats.AddScaled(l.next, -along, v)
	l.basis, l.diagonal = append(l.basis, v), append(l.diagonal, along)
	l.orthogonalise(l.next)
}

// orthogonalise removes the basis from v, twice if the first pass took most of it.
func (l *lanczos) orthogonalise(v []float64) {
	if len(l.basis) == 0 {
		return
	}
	last := len(l.basis) - 1
	for range 2 {
		before, along := floats.Dot(v, v), floats.Dot(v, l.basis[0])
		for i, b := range l.basis[:last] {
			along = lanes.AddThenDot(v, -along, b, l.basis[i+1])
		}
		floats.AddScaled(v, -along, l.basis[last])
		if floats.Dot(v, v) > before/2 {
			return
		}
	}
}

// largest returns the top estimates of the squared singular values after some steps, ascending.
func (l *lanczos) largest(steps, rank int) []float64 {
	values := slices.Clone(l.diagonal[:steps])
	gonum.Implementation{}.Dsterf(steps, values, slices.Clone(l.offDiagonal[:steps-1]))
	return values[steps-rank:]
}

// triplets returns the estimates after n steps.
func (l *lanczos) triplets(ctx context.Context, n, rank int) (Result, error) {
	squares, vectors := slices.Clone(l.diagonal[:n]), make([]float64, n*n)
	if !(gonum.Implementation{}).Dsteqr(lapack.EVTridiag, n, squares, slices.Clone(l.offDiagonal[:n-1]), vectors, n, make([]float64, 2*n)) {
		return Result{}, errDiverged
	}
	var r Result
	for c := n - 1; c >= n-rank && squares[c] > negligible*squares[n-1]; c-- {
		r.Values = append(r.Values, math.Sqrt(squares[c]))
	}
	rank = len(r.Values)
	weights := kernel.Split(vectors, n).Transpose(make([]float64, n*n))
	room := make([]float64, rank*(l.matrix.Rows+l.matrix.Columns))
	r.Left, r.Right = kernel.Split(room[:rank*l.matrix.Rows], l.matrix.Rows), kernel.Split(room[rank*l.matrix.Rows:], l.matrix.Columns)
	// A narrow band of the basis stays in the cache while all the vectors are summed from it.
	all := kernel.Sequence(n)
	for from := 0; from < l.matrix.Columns && ctx.Err() == nil; from += lanes.Width {
		for i, right := range r.Right {
			lanes.AddRows(right[from:min(from+lanes.Width, len(right))], l.basis, from, all, weights[n-1-i])
		}
	}
	for i, value := range r.Values {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		l.matrix.Times(r.Left[i], r.Right[i])
		floats.Scale(1/value, r.Left[i])
	}
	return r, nil
}
