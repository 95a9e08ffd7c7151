package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExceedingMarksTheSquaresOverTheCut(t *testing.T) {
	const cut, guard = -1, 12345
	rng, rows := rand.New(rand.NewPCG(1, 1)), make([]Row, 7)
	want := append(make([]uint64, len(rows)), guard)
	for i := range rows {
		for j := range rows[i] {
			if rows[i][j] = rng.Int32N(7) - 4; rows[i][j] > cut {
				want[i] |= 1 << j
			}
		}
	}
	for _, name := range Names() {
		restore, got := Use(name), slices.Repeat([]uint64{guard}, len(want))
		Exceeding(got, rows, cut)
		if restore(); !slices.Equal(got, want) {
			t.Errorf("%s: got %x, want %x", name, got, want)
		}
	}
}
