package engine

import "testing"

// TreatAsLarge makes every sparse view too large to be weighted by depth, for the rest of a test.
func TreatAsLarge(t testing.TB) {
	usual := mostWeighted
	mostWeighted = 0
	t.Cleanup(func() { mostWeighted = usual })
}
