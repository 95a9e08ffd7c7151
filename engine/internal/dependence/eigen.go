package dependence

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// eigen decomposes a symmetric matrix, which it overwrites, by Householder
// reduction and the implicit QL method (Golub and Van Loan, section 8.3).
// gonum's EigenSym turns columns of a row-major matrix on one core, which is
// several times slower on a large kinship, and cannot be cancelled.
func eigen(ctx context.Context, a kernel.Vectors) (values []float64, vectors kernel.Vectors, err error) {
	n := len(a)
	values, beside, err := tridiagonalise(ctx, a)
	if err != nil {
		return nil, nil, err
	}
	// Each band of the vectors' entries is turned alone, within a core's cache.
	const band = 32
	bands := make([]kernel.Vectors, (n+band-1)/band)
	err = parallel.For(ctx, len(bands), func(b int) {
		rows := kernel.NewVectors(min(band, n-b*band), n)
		for r, row := range rows {
			row[b*band+r] = 1
		}
		for k := range n - 2 {
			mirror := a[k][k+1:]
			for _, row := range rows {
				floats.AddScaled(row[k+1:], -floats.Dot(row[k+1:], mirror), mirror)
			}
		}
		bands[b] = rows.Transpose(make([]float64, len(rows)*n))
	})
	if err != nil {
		return nil, nil, err
	}
	err = diagonalise(values, beside, func(turns []turn) error {
		return parallel.For(ctx, len(bands), func(b int) {
			for _, t := range turns {
				t.apply(bands[b][t.row], bands[b][t.row+1])
			}
		})
	})
	for i, vector := range a {
		for b := range bands {
			copy(vector[b*band:], bands[b][i])
		}
	}
	return values, a, err
}

// tridiagonalise returns the diagonal of HᵀAH and the entries beside it. It leaves
// in each row of a, right of the diagonal, the v of that row's reflection I − vvᵀ.
func tridiagonalise(ctx context.Context, a kernel.Vectors) (diagonal, beside []float64, err error) {
	n := len(a)
	diagonal, beside = make([]float64, n), make([]float64, n)
	for k := 0; k < n && ctx.Err() == nil; k++ {
		diagonal[k] = a[k][k]
		v := a[k][k+1:]
		if len(v) == 1 {
			beside[k] = v[0]
		}
		length := math.Sqrt(floats.Dot(v, v))
		if len(v) < 2 || length < 1e-100 {
			continue
		}
		beside[k] = -math.Copysign(length, v[0])
		v[0] -= beside[k]
		floats.Scale(1/math.Sqrt(length*math.Abs(v[0])), v)
		// Only the upper triangle is kept up to date.
		w := make([]float64, len(v))
		for i := range v {
			row := a[k+1+i][k+1+i:]
			w[i] += floats.Dot(row, v[i:])
			floats.AddScaled(w[i+1:], v[i], row[1:])
		}
		floats.AddScaled(w, -floats.Dot(w, v)/2, v)
		for i := range v {
			row := a[k+1+i][k+1+i:]
			floats.AddScaled(row, -v[i], w[i:])
			floats.AddScaled(row, -w[i], v[i:])
		}
	}
	return diagonal, beside, ctx.Err()
}

// turn is a plane rotation of one eigenvector and the next.
type turn struct {
	row      int
	cos, sin float64
}

func (t turn) apply(first, second []float64) {
	second = second[:len(first)]
	for i, a := range first {
		b := second[i]
		first[i], second[i] = float64(t.cos*a)-float64(t.sin*b), float64(t.sin*a)+float64(t.cos*b)
	}
}

// diagonalise leaves a tridiagonal matrix's eigenvalues in d, and passes on the turns that it makes, many at a time.
func diagonalise(d, e []float64, apply func([]turn) error) error {
	const turnsAtOnce, mostSweeps = 1 << 16, 100
	negligible := 0x1p-53 * (floats.Norm(d, math.Inf(1)) + floats.Norm(e, math.Inf(1)))
	var turns []turn
	for first, sweeps := 0, 0; first < len(d); {
		last := first + slices.IndexFunc(e[first:], func(v float64) bool { return !(math.Abs(v) > negligible) })
		if last == first {
			first, sweeps = first+1, 0
			continue
		}
		if sweeps++; sweeps > mostSweeps {
			return errors.New("the eigenvalues of the kinship did not converge")
		}
		if turns = sweep(d, e, first, last, turns); len(turns) >= turnsAtOnce {
			if err := apply(turns); err != nil {
				return err
			}
			turns = turns[:0]
		}
	}
	return apply(turns)
}

// sweep is one QL step with Wilkinson's shift on the rows from first to last.
func sweep(d, e []float64, first, last int, turns []turn) []turn {
	g := (d[first+1] - d[first]) / (2 * e[first])
	g = d[last] - d[first] + e[first]/(g+math.Copysign(math.Hypot(g, 1), g))
	sin, cos, moved := 1.0, 1.0, 0.0
	for i := last - 1; i >= first; i-- {
		bulge, b := sin*e[i], cos*e[i]
		r := math.Hypot(bulge, g)
		if e[i+1] = r; r == 0 {
			d[i+1] -= moved
			e[last] = 0
			return turns
		}
		sin, cos = bulge/r, g/r
		g = d[i+1] - moved
		r = float64((d[i]-g)*sin) + float64(2*cos*b)
		moved = float64(sin * r)
		d[i+1], g = g+moved, float64(cos*r)-b
		turns = append(turns, turn{i, cos, sin})
	}
	d[first] -= moved
	e[first], e[last] = g, 0
	return turns
}
