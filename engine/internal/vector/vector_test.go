package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestRoutinesMatchTheirTwinsBitForBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := range 40 {
		a, b := make([]float64, n+4), make([]float64, n+4)
		for i := range a {
			a[i], b[i] = random.NormFloat64(), random.NormFloat64()
		}
		var got, want [4]float64
		got[0], got[1], got[2], got[3] = dotQuads(a[:n&^3], b)
		want[0], want[1], want[2], want[3] = dotQuadsGo(a[:n&^3], b)
		if got != want || math.Abs(Dot(a[:n], b)-floats.Dot(a[:n], b[:n])) > 1e-12 {
			t.Errorf("the product of %d values has the sums %v, want %v", n, got, want)
		}
		twin := slices.Clone(a)
		AddScaled(a[:n], 0.3, b)
		Scale(a[:n], 1.7)
		addScaledQuadsGo(twin[:n], 0.3, b)
		scaleQuadsGo(twin[:n], 1.7)
		if !slices.Equal(a, twin) {
			t.Errorf("%d values became %v, want %v", n, a, twin)
		}
	}
}
