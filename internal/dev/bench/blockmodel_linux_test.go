package bench

import (
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"biview/internal/dev/testenv"
)

// BenchmarkBlockmodel times the whole command at k = 8×8 and finds its peak memory: on yeast-brem with
// the HTML report, and on 200 simulated samples at the usual size and with ten times the correlations.
func BenchmarkBlockmodel(b *testing.B) {
	testenv.Long(b)
	measure := func(b *testing.B, args ...string) {
		var kilobytes int64
		alternate(b, timed("biview", func() {
			command := exec.Command(testenv.Binary(b), append([]string{"blockmodel", "--k", "8x8", "--json"}, args...)...)
			b.ReportMetric(decodeOutput[struct{ Explained float64 }](b, command).Explained, "explained")
			kilobytes = max(kilobytes, command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
		}))
		b.ReportMetric(float64(kilobytes)/1024, "MB")
	}
	b.Run("yeast", func(b *testing.B) {
		testenv.Binary(b)
		x, y := testenv.Shared(b, "data", "yeast-brem", "x.csv"), testenv.Shared(b, "data", "yeast-brem", "y.csv.gz")
		measure(b, x, y, "--out", b.TempDir(), "--force", "--formats", "html")
	})
	for _, size := range []struct{ name, x, y string }{{"usual", "10000", "2000"}, {"tenfold", "31623", "6325"}} {
		b.Run(size.name, func(b *testing.B) {
			dir := b.TempDir()
			must(b, exec.Command(testenv.Binary(b), "simulate", "joined", "--x-features", size.x, "--y-features", size.y, "--out", dir).Run())
			measure(b, filepath.Join(dir, "x.tsv"), filepath.Join(dir, "y.tsv"))
		})
	}
}
