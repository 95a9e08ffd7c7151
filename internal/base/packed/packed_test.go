package packed

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func same(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

func checkCells(t *testing.T, what string, m Matrix, rows, columns int, want func(row, column int) float64) {
	t.Helper()
	if r, c := m.Size(); r != rows || c != columns {
		t.Fatalf("%s is %d by %d, want %d by %d", what, r, c, rows, columns)
	}
	values := make([]float64, columns)
	for row := range rows {
		m.Row(values, row)
		for column, value := range values {
			if !same(value, want(row, column)) || !same(value, m.At(row, column)) {
				t.Fatalf("%s has %g at %d, %d, want %g", what, value, row, column, want(row, column))
			}
		}
	}
}

func TestEveryFormKeepsItsCells(t *testing.T) {
	const rows = 40
	random := rand.New(rand.NewPCG(1, 1))
	for _, choices := range [][]float64{{0, 1, 2, math.NaN()}, {0, 2, 3, 254, math.NaN()}, append(make([]float64, 60), 2, 255, -0.5, math.Inf(1), math.NaN())} {
		for columns := 31; columns <= 34; columns++ {
			dense := Dense{columns, make([]float64, rows*columns)}
			for i := range dense.Values {
				dense.Values[i] = choices[random.IntN(len(choices))]
			}
			at := func(row, column int) float64 { return dense.Values[row*columns+column] }
			m := Pack(Pack(Dense{columns, dense.Values[:20*columns]}), Dense{columns, dense.Values[20*columns:]})
			if whole := Pack(dense); m.Bytes() != whole.Bytes() || 4*m.Bytes() > dense.Bytes() {
				t.Errorf("%d bytes became %d in pieces and %d whole", dense.Bytes(), m.Bytes(), whole.Bytes())
			}
			checkCells(t, "the matrix", m, rows, columns, at)
			checkCells(t, "its transpose", m.Transposed(), columns, rows, func(column, row int) float64 { return at(row, column) })
			some, others := random.Perm(rows)[:9], random.Perm(columns)[:22]
			for range 2 {
				checkCells(t, "a part", m.Pick(some, others), len(some), len(others), func(i, j int) float64 { return at(some[i], others[j]) })
				slices.Sort(others)
			}
			hidden, _ := m.Hidden(2)
			checkCells(t, "it without twos", hidden, rows, columns, func(row, column int) float64 {
				if at(row, column) == 2 {
					return math.NaN()
				}
				return at(row, column)
			})
		}
	}
}
