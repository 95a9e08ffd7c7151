package bench

import (
	"testing"

	_ "biview/internal/base/hugeheap" // as in the command
	"biview/internal/dev/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func must(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// seconds is the mean time of the benchmark's finished loop.
func seconds(b *testing.B) float64 { return b.Elapsed().Seconds() / float64(b.N) }
