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
	for _, name := range Names() {
		for _, n := range []int{200, 574} {
			rng := rand.New(rand.NewPCG(1, 2))
			x, y := centredVectors(rows, n, genotype(rng)), centredVectors(columns, n, rng.NormFloat64)
			b.Run(fmt.Sprintf("%s/16-bit/n=%d", name, n), func(b *testing.B) {
				defer Use(name)()
				timePass(b, mustPack(b, x, n).Screen(mustPack(b, y, n)), n)
			})
			b.Run(fmt.Sprintf("%s/8-bit/n=%d", name, n), func(b *testing.B) {
				defer Use(name)()
				timePass(b, mustCoarsen(b, Dense{x, n}, nil).Screen(mustCoarsen(b, Dense{y, n}, nil)), n)
			})
		}
	}
}

const rows, columns = 1020, 16384

func timePass(b *testing.B, s Screen, n int) {
	s.Load(Sequence(rows), 1)
	cut := s.Bounds(1).Possible(11/float64(n), 1)
	for b.Loop() {
		err := parallel.ForEach(b.Context(), Tiles(columns), func() func(int) {
			var hits []Hit
			return func(tile int) { hits = s.Hits(hits[:0], tile, cut) }
		})
		if err != nil {
			b.Fatal(err)
		}
	}
	seconds := b.Elapsed().Seconds() / float64(b.N)
	b.ReportMetric(2e-9*rows*columns*float64(n)/seconds, "GOPS")
	b.ReportMetric(testenv.Pass(b, n, 8000, 8000)*rows*columns/(8000*8000)/seconds, "times-OpenBLAS")
}

// BenchmarkTraces gives the rate of the float64 products behind a large set's traces, on one core.
func BenchmarkTraces(b *testing.B) {
	for _, n := range []int{200, 574} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			v := Split(unitVectors(rand.New(rand.NewPCG(1, 2)), 4*n, n), n)
			var gram Gram
			for b.Loop() {
				gram.Traces(v)
			}
			b.ReportMetric(2*(4.0/2+1.0/6)*float64(n*n*n*b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOPS")
		})
	}
}
