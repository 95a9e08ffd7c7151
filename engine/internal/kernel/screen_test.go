package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// centredVectors returns count centred vectors of length 1, whose values are drawn.
func centredVectors(count, n int, draw func() float64) []float64 {
	values := make([]float64, count*n)
	for _, v := range Split(values, n) {
		for k := range v {
			v[k] = draw()
		}
		v[0], v[1] = 0, 2
		floats.AddConst(-floats.Sum(v)/float64(n), v)
		floats.Scale(1/floats.Norm(v, 2), v)
	}
	return values
}

func genotype(rng *rand.Rand) func() float64 {
	return func() float64 { return float64(rng.IntN(10)/9 + rng.IntN(10)/9) }
}

func mustCoarsen(t testing.TB, source, unadjusted Source) *Coarse {
	if active.byteSquares == nil {
		t.Skip("this kernel has no screen of bytes")
	}
	c, err := Coarsen(t.Context(), source, unadjusted)
	if c == nil {
		t.Fatalf("%d samples were not rounded: %v", source.Samples(), err)
	}
	return c
}

// checkScreen compares a screen of all of x with the true correlations, which its ranges must hold within width.
func checkScreen(t *testing.T, s Screen, x, y Vectors, width float64) {
	t.Helper()
	s.Load(Sequence(len(x)), len(x))
	b, rows := s.Bounds(len(x)), make([]Row, len(x))
	cut := b.Possible(1/float64(len(x[0])), 1)
	for j, column := range y {
		s.Squares(rows, j/TileColumns)
		hits, truth, sum := s.Hits(nil, j/TileColumns, cut), 0.0, int32(0)
		if slices.ContainsFunc(hits, func(h Hit) bool { return int(h.Row) >= len(x) || int(h.Column) >= len(y) }) {
			t.Fatalf("hits in the padding: %v", hits)
		}
		for i, row := range x {
			r, square := floats.Dot(row, column), rows[i][j%TileColumns]
			truth, sum = truth+r*r, sum+square
			if low, high := b.Range(square); r*r < low || r*r > high || math.Sqrt(high)-math.Sqrt(low) > width {
				t.Fatalf("n = %d: r² = %g, range %g to %g", len(row), r*r, low, high)
			}
			if sum <= b.Possible(truth, i+1) || sum > b.Certain(math.Nextafter(truth, math.Inf(1)), i+1) {
				t.Fatalf("n = %d: the sum %d of %d terms is outside the cuts for %g", len(row), sum, i+1, truth)
			}
			if slices.Contains(hits, Hit{int32(i), int32(j), square}) != (square > cut) {
				t.Fatalf("n = %d: the square %d and the cut %d disagree with the hits", len(row), square, cut)
			}
		}
	}
}

func TestBoundsHoldTheTrueSums(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range []int{3, 40, 575} {
			x, y := unitVectors(rng, 20, n), unitVectors(rng, 70, n)
			checkScreen(t, mustPack(t, x, n).Screen(mustPack(t, y, n)), Split(x, n), Split(y, n), 0.004)
		}
	})
}

func TestCoarseBoundsHoldTheTrueSums(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for _, c := range []struct {
			n     int
			x, y  func() float64
			width float64
		}{
			{3, rng.NormFloat64, rng.NormFloat64, 0.02},
			{41, rng.ExpFloat64, rng.NormFloat64, 0.05},
			{202, rng.NormFloat64, rng.NormFloat64, 0.05},
			{575, genotype(rng), rng.NormFloat64, 0.025},
			{575, genotype(rng), genotype(rng), 0.004},
		} {
			x, y := centredVectors(20, c.n, c.x), centredVectors(70, c.n, c.y)
			copy(y, x[:c.n])
			left, right := mustCoarsen(t, Dense{x, c.n}, nil), mustCoarsen(t, Dense{y, c.n}, nil)
			checkScreen(t, left.Screen(right), Split(x, c.n), Split(y, c.n), c.width)
			checkScreen(t, right.Screen(left), Split(y, c.n), Split(x, c.n), c.width)
		}
	})
}

func TestCoarseBoundsHoldForUnadjustedGenotypes(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		const n = 301
		raw, y := centredVectors(20, n, genotype(rng)), centredVectors(70, n, rng.NormFloat64)
		// The covariate all but explains the first feature, which is then better rounded as adjusted.
		covariate := centredVectors(1, n, rng.NormFloat64)
		floats.AddScaled(covariate, 5, raw[:n])
		floats.Scale(1/floats.Norm(covariate, 2), covariate)
		x := slices.Clone(raw)
		for i, v := range slices.Concat(Split(x, n), Split(y, n)) {
			floats.AddScaled(v, -floats.Dot(v, covariate), covariate)
			scale := 1 / floats.Norm(v, 2)
			if floats.Scale(scale, v); i < 20 {
				floats.Scale(scale, raw[i*n:][:n])
			}
		}
		right := mustCoarsen(t, Dense{y, n}, nil)
		checkScreen(t, mustCoarsen(t, Dense{x, n}, Dense{raw, n}).Screen(right), Split(x, n), Split(y, n), 0.05)
		checkScreen(t, mustCoarsen(t, Dense{x[n:], n}, Dense{raw[n:], n}).Screen(right), Split(x[n:], n), Split(y, n), 0.025)
	})
}

func TestBytesAreRefusedWhereTheyAreTooCoarse(t *testing.T) {
	defer Use("go")()
	rng := rand.New(rand.NewPCG(1, 2))
	for name, source := range map[string]Dense{
		"many samples": {centredVectors(5, 5000, rng.NormFloat64), 5000},
		"not centred":  {unitVectors(rng, 7, 50), 50},
	} {
		if c, err := Coarsen(t.Context(), source, nil); c != nil || err != nil {
			t.Errorf("%s: got %v, %v", name, c != nil, err)
		}
	}
}

func TestByteSquaresMatchTheGoTwin(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for n := 3; n < 80; n += 3 {
			s := &coarseScreen{
				left:  mustCoarsen(t, Dense{centredVectors(groupRows, n, rng.NormFloat64), n}, nil),
				right: mustCoarsen(t, Dense{centredVectors(TileColumns, n, rng.ExpFloat64), n}, nil),
			}
			s.Load(Sequence(groupRows), 1)
			got, want := new(group).reset(), new(group).reset()
			s.group(got, 0, 0, 20000)
			byteSquaresGo(want, &s.codes[0], &s.right.codes[0], s.right.quads, 0, &s.terms[0], &s.right.terms[0], 20000)
			if got.own != want.own || got.above != want.above {
				t.Fatalf("n = %d: got %x %v, want %x %v", n, got.above, got.own, want.above, want.own)
			}
		}
	})
}
