package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func eachKernel(t *testing.T, test func(t *testing.T, rng *rand.Rand)) {
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			defer Use(name)()
			test(t, rand.New(rand.NewPCG(1, 2)))
		})
	}
}

// unitVectors returns count vectors of length 1, among them spikes and copies,
// which are the extremes for rounding and overflow.
func unitVectors(rng *rand.Rand, count, n int) []float64 {
	values := make([]float64, count*n)
	for i, v := range Split(values, n) {
		switch i % 7 {
		case 3:
			v[0] = float64(1 - 2*(i&1))
		case 5:
			floats.AddConst(1, v)
		default:
			for k := range v {
				v[k] = rng.NormFloat64()
			}
		}
		floats.Scale(1/floats.Norm(v, 2), v)
	}
	return values
}

func mustPack(t testing.TB, values []float64, n int) *Quantised {
	p, err := Quantise(t.Context(), Dense{values, n})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestSquaresMatchTheGoTwin(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for n := 1; n < 80; n += 3 {
			s := &quantisedScreen{left: mustPack(t, unitVectors(rng, groupRows, n), n), right: mustPack(t, unitVectors(rng, TileColumns, n), n)}
			s.Load(Sequence(groupRows), 1)
			var got, want [groupRows + 2]Row
			for j := range TileColumns {
				got[0][j], got[groupRows+1][j] = -1, -1
			}
			want = got
			const factor = 1000.0 / (unit * unit)
			active.squares((*[groupRows]Row)(got[1:]), &s.values[0], &s.right.values[0], s.right.pairs, factor)
			squaresGo((*[groupRows]Row)(want[1:]), &s.values[0], &s.right.values[0], s.right.pairs, factor)
			if got != want {
				t.Fatalf("n = %d: got %v, want %v", n, got, want)
			}
		}
	})
}

func TestAccumulateMatchesTheGoTwin(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		rows := make([]Row, 20)
		for i := range rows {
			for j := range rows[i] {
				rows[i][j] = rng.Int32N(50)
			}
		}
		for range 200 {
			plus, minus := Sequence(rng.IntN(5)), Sequence(20)[20-rng.IntN(3):]
			cut := rng.Int32N(150) - 20
			got := [3]Row(rows[7:])
			want := got
			gotMask := Accumulate(&got[1], &rows[10], rows, plus, minus, cut)
			wantMask := accumulateGo(&want[1], &rows[10], rows, plus, minus, cut)
			if got != want || gotMask != wantMask {
				t.Fatalf("got %x %v, want %x %v", gotMask, got, wantMask, want)
			}
		}
	})
}

func TestDotsAreRightAndTheSameOnEveryKernel(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range []int{1, 3, 4, 5, 6, 7, 8, 18, 19, 20, 63, 7001} {
			a, b := Split(unitVectors(rng, 1+rng.IntN(20), n), n), Split(unitVectors(rng, 1+rng.IntN(30), n), n)
			got := slices.Repeat([]float64{-7}, len(a)*len(b)+2)
			twin := slices.Clone(got)
			Dots(got[1:], a, b)
			restore := Use("go")
			Dots(twin[1:], a, b)
			restore()
			if !slices.Equal(got, twin) || got[0] != -7 || got[len(got)-1] != -7 {
				t.Fatalf("n = %d: got %v, the Go twin %v", n, got, twin)
			}
			for c, product := range got[1 : len(got)-1] {
				if want := floats.Dot(a[c/len(b)], b[c%len(b)]); math.Abs(product-want) > 1e-12 {
					t.Fatalf("n = %d: product %d is %g, want %g", n, c, product, want)
				}
			}
		}
	})
}

func TestTracesMatchMatrixPowers(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		var gram Gram
		for _, shape := range [][2]int{{1, 9}, {2, 3}, {7, 30}, {30, 7}, {41, 41}, {13, 3000}, {170, 165}, {5, 6}, {363, 9}} {
			values := unitVectors(rng, shape[0], shape[1])
			var g, power mat.Dense
			m := mat.NewDense(shape[0], shape[1], values)
			g.Mul(m, m.T())
			power.Pow(&g, 2)
			wantSquare := power.Trace()
			power.Pow(&g, 3)
			square, cube := gram.Traces(Split(values, shape[1]))
			if math.Abs(square/wantSquare-1) > 1e-12 || math.Abs(cube/power.Trace()-1) > 1e-12 {
				t.Errorf("%v: traces %g, %g; want %g, %g", shape, square, cube, wantSquare, power.Trace())
			}
		}
	})
}

func TestAmendedTracesMatchFreshOnes(t *testing.T) {
	v := Split(unitVectors(rand.New(rand.NewPCG(1, 2)), 90, 29), 29)
	var amended, fresh Gram
	amended.Traces(v[:30])
	for _, to := range [][4]int{{0, 30, 5, 41}, {5, 41, 6, 41}, {6, 41, 7, 43}, {7, 43, 7, 43}, {7, 43, 7, 45}, {7, 45, 7, 90}} {
		square, cube := amended.Amend(v[to[1]:to[3]], v[to[0]:to[2]])
		if wantSquare, wantCube := fresh.Traces(v[to[2]:to[3]]); math.Abs(square/wantSquare-1) > 1e-13 || math.Abs(cube/wantCube-1) > 1e-13 {
			t.Errorf("%v: traces %g, %g; want %g, %g", to, square, cube, wantSquare, wantCube)
		}
	}
}

func TestRevisedTracesEqualFreshOnes(t *testing.T) {
	const n = 43
	rng := rand.New(rand.NewPCG(1, 3))
	values := unitVectors(rng, 40, n)
	var revised, fresh Gram
	last := Sequence(9)
	revised.Traces(Select(values, n, last))
	for range 30 {
		next := slices.DeleteFunc(Sequence(40), func(i int32) bool { return i > 0 && rng.IntN(3) == 0 })
		var earlier []int
		for _, i := range next {
			earlier = append(earlier, slices.Index(last, i))
		}
		square, cube := revised.Revise(Select(values, n, next), earlier, nil)
		if wantSquare, wantCube := fresh.Traces(Select(values, n, next)); square != wantSquare || cube != wantCube {
			t.Errorf("from %v to %v: traces %g, %g; want %g, %g", last, next, square, cube, wantSquare, wantCube)
		}
		last = next
	}
}
