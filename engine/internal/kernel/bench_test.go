package kernel

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"biview/internal/base/parallel"
	"biview/internal/dev/testenv"
)

// BenchmarkPass screens all correlations on every core with each kernel, and
// gives its speed as a multiple of OpenBLAS's in float32.
func BenchmarkPass(b *testing.B) {
	const rows, columns = 1020, 16384
	for _, name := range Names() {
		for _, n := range []int{200, 574} {
			b.Run(fmt.Sprintf("%s/n=%d", name, n), func(b *testing.B) {
				defer Use(name)()
				rng := rand.New(rand.NewPCG(1, 2))
				var s Screen
				s.Load(mustPack(b, unitVectors(rng, rows, n), n), Sequence(rows), mustPack(b, unitVectors(rng, columns, n), n), 1)
				for b.Loop() {
					err := parallel.ForEach(b.Context(), s.right.Tiles(), func() func(int) {
						var squares []Row
						return func(tile int) { squares = s.Squares(squares, tile) }
					})
					if err != nil {
						b.Fatal(err)
					}
				}
				seconds := b.Elapsed().Seconds() / float64(b.N)
				b.ReportMetric(2e-9*rows*columns*float64(n)/seconds, "GOPS")
				b.ReportMetric(testenv.Pass(b, n, 8000, 8000)*rows*columns/(8000*8000)/seconds, "times-OpenBLAS")
			})
		}
	}
}
