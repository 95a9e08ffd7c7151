package packed

import (
	"math"
	"slices"
	"testing"
)

func TestLookUpMatchesTheGoTwin(t *testing.T) {
	every, levels := make([]byte, 256), [4]float64{-math.Pi, math.E, 1e-300, -1.0 / 3}
	for b := range every {
		every[b] = byte(b)
	}
	for _, from := range [][]byte{nil, every[27:28], every} {
		got := slices.Repeat([]float64{7}, 4*len(from)+2)
		want := slices.Clone(got)
		lookUpBytes(got[1:], from, &levels)
		lookUpBytesGo(want[1:], from, &levels)
		if !slices.Equal(got, want) {
			t.Errorf("%d bytes: got %v, want %v", len(from), got, want)
		}
	}
}
