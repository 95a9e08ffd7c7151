package bimodule

import (
	"slices"
	"testing"
)

// Real data seldom cycles, so these trajectories follow a script. Each step from X to Y
// keeps the members, and each step back looks them up.
func TestTrajectoriesEndAsSectionA1Says(t *testing.T) {
	lookUp := func(table ...[]int32) func([]int32) []int32 {
		return func(from []int32) []int32 {
			for i := 0; i < len(table); i += 2 {
				if slices.Equal(table[i], from) {
					return table[i+1]
				}
			}
			return nil
		}
	}
	start, a, b, both := []int32{0}, []int32{1, 2}, []int32{2, 3}, []int32{2}
	c, d := []int32{2, 4}, []int32{2, 5}
	for name, test := range map[string]struct {
		back    func([]int32) []int32
		maxSize float64
		status  status
		rounds  int
	}{
		"a fixed point":              {lookUp(start, a, a, a), 9, converged, 3},
		"nothing":                    {lookUp(start, a), 9, emptied, 2},
		"over the cap":               {lookUp(start, a, a, a), 1.9, tooLarge, 2},
		"a cycle with a stable core": {lookUp(start, a, a, b, b, a, both, both), 9, converged, 5},
		"a cycle that returns":       {lookUp(start, c, c, d, d, c, both, c), 9, cycling, 7},
		"no end":                     {func(from []int32) []int32 { return []int32{from[0] + 1} }, 9, cycling, 21},
	} {
		w, rounds := trajectory{home: sideX, next: newSet(sideY, start)}, 0
		for ; w.status == running; rounds++ {
			if w.next.side == sideX {
				w.advance(newSet(sideY, w.next.members), test.maxSize)
			}
			w.advance(newSet(sideX, test.back(w.next.members)), test.maxSize)
		}
		if w.status != test.status || rounds != test.rounds {
			t.Errorf("%s: status %d after %d rounds, want %d after %d", name, w.status, rounds, test.status, test.rounds)
		}
	}
}
