package svd

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func products(a *mat.Dense) Matrix {
	times := func(m mat.Matrix) func(dst, v []float64) {
		return func(dst, v []float64) { mat.NewVecDense(len(dst), dst).MulVec(m, mat.NewVecDense(len(v), v)) }
	}
	rows, columns := a.Dims()
	return Matrix{rows, columns, times(a), times(a.T())}
}

func filled(rows, columns int, cell func(i, j int) float64) *mat.Dense {
	a := mat.NewDense(rows, columns, nil)
	a.Apply(func(i, j int, _ float64) float64 { return cell(i, j) }, a)
	return a
}

func TestAgreesWithTheDenseDecomposition(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	noise := func(int, int) float64 { return random.NormFloat64() }
	cases := map[string]struct {
		matrix     *mat.Dense
		rank, want int
	}{
		"tall":       {filled(200, 120, noise), 10, 10},
		"wide":       {filled(40, 150, noise), 12, 12},
		"every one":  {filled(7, 5, noise), 9, 5},
		"one cell":   {filled(1, 1, noise), 3, 1},
		"rank one":   {filled(30, 20, func(i, j int) float64 { return float64((i + 1) * (j + 2)) }), 4, 1},
		"zero":       {mat.NewDense(6, 4, nil), 2, 0},
		"six copies": {filled(120, 90, func(i, j int) float64 { return 1 - min(1, math.Abs(float64(i/20-j/15))) }), 8, 6},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			m := products(c.matrix)
			got, err := Truncated(t.Context(), m, c.rank)
			if err != nil || len(got.Values) != c.want {
				t.Fatalf("got %d values and error %v, want %d", len(got.Values), err, c.want)
			}
			var dense mat.SVD
			dense.Factorize(c.matrix, mat.SVDNone)
			if want := dense.Values(nil)[:c.want]; !floats.EqualApprox(got.Values, want, 1e-7) {
				t.Errorf("values %v, want %v", got.Values, want)
			}
			back := make([]float64, m.Columns)
			for i, value := range got.Values {
				m.TransposedTimes(back, got.Left[i])
				floats.AddScaled(back, -value, got.Right[i])
				if residual := floats.Norm(back, 2) / value; residual > 1e-4 {
					t.Errorf("triplet %d has residual %g", i, residual)
				}
				if overlap := floats.Dot(got.Right[i], got.Right[0]); i > 0 && math.Abs(overlap) > 1e-9 {
					t.Errorf("vector %d overlaps the first by %g", i, overlap)
				}
			}
		})
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Truncated(ctx, products(mat.NewDense(3, 3, nil)), 2); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAnAnswerDoesNotDependOnEarlierOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	m := products(filled(130, 170, func(int, int) float64 { return random.NormFloat64() }))
	solver := NewSolver(m)
	for _, rank := range []int{4, 16, 2} {
		got, err := solver.Triplets(t.Context(), rank, nil)
		if want, _ := Truncated(t.Context(), m, rank); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("rank %d differs from a fresh solver's (error %v)", rank, err)
		}
	}
}

func TestSparseProductsAreThoseOfTheDenseMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	start, columns, values := []int{0}, []int32{}, []float64{}
	dense := products(filled(23, 14, func(i, j int) (value float64) {
		if random.IntN(23) < i {
			value = float64(1 + random.IntN(9))
			columns, values = append(columns, int32(j)), append(values, value)
		}
		if j == 13 {
			start = append(start, len(values))
		}
		return value
	}))
	// Whole numbers make the order of the sums immaterial.
	chain := func(m Matrix) []float64 {
		v, image := floats.Span(make([]float64, 14), 1, 14), floats.Span(make([]float64, 23), 1, 23)
		m.Times(image, v)
		m.TransposedTimes(v, image)
		return append(v, image...)
	}
	if got, want := chain(Sparse(14, start, columns, values)), chain(dense); !floats.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
