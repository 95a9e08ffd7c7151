package null

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/engine/internal/stats"
)

func TestBoundsHoldForIncompleteSets(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	var gram kernel.Gram
	for range 300 {
		n := 8 + rng.IntN(60)
		x, y := logNormalFeatures(rng, 1+rng.IntN(n), n), logNormalFeatures(rng, 1+rng.IntN(3), n)
		shared := 3 * rng.Float64()
		for _, feature := range x[1:] {
			floats.AddScaled(feature, shared, x[0])
			standardised(feature)
		}
		p, a, b := NewPermutations(n, n-1-rng.IntN(3)), Describe(x, &gram), Describe(y, &gram)
		bounded, complete := p.Set(a.Traces, a.sums), p.completeSet(a)
		for i, exact := range complete.most {
			if slack := 1e-9 * a.Cube; exact < bounded.least[i]-slack || exact > bounded.most[i]+slack {
				t.Fatalf("invariant %d is %g, outside %g to %g", i, exact, bounded.least[i], bounded.most[i])
			}
		}
		sum := rng.Float64() * a.Size * b.Size
		if bound, exact := p.Between(bounded, p.Set(b.Traces, b.sums)).LogTailBound(sum), guardBetween(a, b, int(p.f)).LogTail(sum); a.Size > 1 && bound < exact {
			t.Fatalf("the log tail is %g, above its bound %g", exact, bound)
		}
	}
}

// The moments alone give far too small a p-value on some of these tables.
func TestBinaryPairsFollowFishersExactTest(t *testing.T) {
	for _, table := range []struct{ n, a, b, both int }{{400, 40, 40, 16}, {400, 12, 12, 6}, {1000, 10, 100, 8}, {100, 10, 10, 7}, {300, 60, 45, 24}, {5000, 50, 50, 8}} {
		x, y := make([]float64, table.n), make([]float64, table.n)
		floats.AddConst(1, x[:table.a])
		floats.AddConst(1, y[table.a-table.both:][:table.b])
		r := floats.Dot(standardised(x), standardised(y))
		got := LogPBetween(kernel.Vectors{x}, kernel.Vectors{y}, r*r, table.n-1)
		// A continuous tail should lie between those with and without the table itself.
		with, without := stats.LogHypergeometricTail(table.both, table.n, table.a, table.b), stats.LogHypergeometricTail(table.both+1, table.n, table.a, table.b)
		if got > with || got < without {
			t.Errorf("%+v: log p is %.1f, and Fisher's runs from %.1f to %.1f", table, got, without, with)
		}
	}
}

func TestCopiesOfAPairHaveItsExactTail(t *testing.T) {
	for _, r2 := range []float64{0.05, 0.5, 0.99} {
		got, want := Bounded(Traces{3, 9, 27}, Traces{2, 4, 8}, 111).LogTail(6*r2), stats.LogCorrelationTail(r2, 111)
		if math.Abs(got/want-1) > 1e-9 {
			t.Errorf("r² = %g: log p is %g, want %g", r2, got, want)
		}
	}
}
