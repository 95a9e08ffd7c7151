//go:build !amd64.v3

package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// At GOAMD64=v3 the compiler fuses the arithmetic of math.Atanh, which changes its last bit.
func TestFisherMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 14))
	values := []float64{0, 1, -1.5, 0.999, 1e-300}
	// These are where the formula changes.
	for _, edge := range []float64{0x1p-28, 0.5, 3 - 2*math.Sqrt2, 1.0 / 3, 0.6, 7.0 / 9, (9 - 4*math.Sqrt2) / 7} {
		for step := range uint64(101) {
			values = append(values, math.Float64frombits(math.Float64bits(edge)+step-50))
		}
	}
	for i := range 200_001 {
		values = append(values, math.Ldexp(2*random.Float64()-1, -max(0, i%80-40)))
	}
	got, want := slices.Clone(values), slices.Clone(values)
	Fisher(got[1:len(got)-1], 0.999)
	fisherGo(want[1:len(got)-1], 0.999)
	for i, r := range values {
		if got[i] != want[i] {
			t.Fatalf("at %v Fisher gives %v, and its twin %v", r, got[i], want[i])
		}
	}
}
