package bench

import (
	"testing"

	"biview/internal/dev/testenv"
)

// BenchmarkPeakMemory runs the whole command, with its defaults, on data that are held compactly.
// It reports the resident peak, and that as a share of the first view's values at 8 bytes each.
func BenchmarkPeakMemory(b *testing.B) {
	for _, c := range []struct {
		name              string
		samples, features int
		write             func(b *testing.B, samples, features int) (x, y string)
	}{
		{"plink", 600, 300_000, func(b *testing.B, n, p int) (x, y string) { return writeGenotypes(b, b.TempDir(), n, p, 2000) }},
		{"cells", 10_000, 20_000, func(b *testing.B, n, p int) (x, y string) { return writeCells(b, b.TempDir(), n, p) }},
		{"gtex", 574, 556_304, func(b *testing.B, n, p int) (x, y string) { return writeGenotypes(b, b.TempDir(), n, p, 26_054) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			testenv.Long(b)
			program := testenv.Binary(b)
			x, y := c.write(b, c.samples, c.features)
			var peak float64
			for b.Loop() {
				peak = max(peak, peakOfBimodules(b, program, x, y))
			}
			b.ReportMetric(peak/1e6, "MB")
			b.ReportMetric(peak/float64(8*c.samples*c.features), "of-float64")
		})
	}
}
