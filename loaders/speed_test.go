package loaders

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"biview/internal/dev/testenv"
)

// BenchmarkYeast reads the two files of the main real example, one of them gzipped.
func BenchmarkYeast(b *testing.B) {
	x, y := testenv.Shared(b, "data", "yeast-brem", "x.csv"), testenv.Shared(b, "data", "yeast-brem", "y.csv.gz")
	for b.Loop() {
		must(ReadTable(b.Context(), x, Options{}))
		must(ReadTable(b.Context(), y, Options{}))
	}
}

// BenchmarkEdgeList reads a million edges in no order.
func BenchmarkEdgeList(b *testing.B) {
	file, random := []byte("from\tto\n"), rand.New(rand.NewPCG(1, 2))
	for range 1_000_000 {
		file = fmt.Appendf(file, "x%d\ty%d\n", random.IntN(12_000), random.IntN(9_000))
	}
	path := write(b, b.TempDir(), "edges.tsv", string(file))
	for b.Loop() {
		must(ReadNetwork(b.Context(), path, Options{}))
	}
}
