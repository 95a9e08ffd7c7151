package bench

import (
	"os/exec"
	"syscall"
	"testing"

	"biview/internal/dev/testenv"
)

// BenchmarkCells runs the whole command, with its defaults, on 20,000 genes at 3% density against 200 proteins.
// The cell types join in one bimodule: of their 500 marker genes, or in a giant of thousands.
func BenchmarkCells(b *testing.B) {
	const genes, density = 20_000, 0.03
	for _, c := range []struct {
		name    string
		cells   int
		markers markerGenes
	}{
		{"10000", 10_000, fewMarkers},
		{"100000", 100_000, fewMarkers},
		{"giant-10000", 10_000, manyMarkers},
		{"giant-100000", 100_000, manyMarkers},
	} {
		b.Run(c.name, func(b *testing.B) {
			testenv.Long(b)
			program := testenv.Binary(b)
			x, y := writeCellsWith(b, b.TempDir(), c.cells, genes, c.markers)
			var peak float64
			for b.Loop() {
				peak = max(peak, peakOfBimodules(b, program, x, y))
			}
			b.ReportMetric(peak/1e6, "MB")
			b.ReportMetric(seconds(b)*1e9/(density*genes*float64(c.cells)), "ns/non-zero")
		})
	}
}

// peakOfBimodules runs the command and returns its resident peak in bytes.
func peakOfBimodules(b *testing.B, program, x, y string) float64 {
	command := exec.CommandContext(b.Context(), program, "bimodules", x, y)
	if out, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	return 1024 * float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
}
