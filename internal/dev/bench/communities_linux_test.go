package bench

import (
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/cpu"

	"biview/internal/dev/testenv"
)

// threadSettings are the quickest ways to share the cores between scikit-learn's OpenMP and OpenBLAS. Left
// alone, each has a thread for every core, and those of one spin while those of the other work.
func threadSettings() []string {
	cores := strconv.Itoa(runtime.GOMAXPROCS(0))
	return []string{
		"OMP_NUM_THREADS=" + cores + " OPENBLAS_NUM_THREADS=1 OMP_WAIT_POLICY=active",
		"OMP_NUM_THREADS=" + cores + " OPENBLAS_NUM_THREADS=" + cores + " OMP_WAIT_POLICY=passive OPENBLAS_THREAD_TIMEOUT=16",
	}
}

// spectralBaseline times the SciPy pipeline with some more variables in its environment.
func spectralBaseline(b *testing.B, edges, variables string) float64 {
	// Freed arrays are kept for reuse, as fresh pages can cost more than the work done on them.
	variables += " MALLOC_TRIM_THRESHOLD_=4000000000 MALLOC_MMAP_THRESHOLD_=1000000000"
	if cpu.X86.HasAVX512F {
		// OpenBLAS 0.3.21 does not recognise newer processors.
		variables += " OPENBLAS_CORETYPE=SkylakeX OPENBLAS_L2_SIZE="
	}
	for variable := range strings.FieldsSeq(variables) {
		name, value, _ := strings.Cut(variable, "=")
		b.Setenv(name, value)
		defer func() { must(b, os.Unsetenv(name)) }()
	}
	return testenv.Baseline(b, "/usr/bin/python3", "spectral.py", edges, "80", "60", "50")
}

// BenchmarkCommunities times the whole command on the paper's largest network, 12,000 × 9,000 nodes, against
// the baseline's time without reading or a test. It finds the baseline's best setting, then alternates the two.
func BenchmarkCommunities(b *testing.B) {
	testenv.Long(b)
	edges, _ := simulateNetwork(b, "--k", "80x60")
	settings, trials := threadSettings(), []float64{}
	for _, setting := range settings {
		trials = append(trials, spectralBaseline(b, edges, setting))
		b.Logf("%.1f s with %s", trials[len(trials)-1], setting)
	}
	var (
		best      = settings[slices.Index(trials, slices.Min(trials))]
		found     grouping
		kilobytes int64
	)
	medians := alternate(b, timed("biview", func() {
		command := communitiesCommand(b, edges, "--k", "80x60", "--restarts", "50")
		found = decodeOutput[grouping](b, command)
		kilobytes = max(kilobytes, command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	}), contender{"scipy", func() float64 { return spectralBaseline(b, edges, best) }})
	b.ReportMetric(medians[1]/medians[0], "times-faster")
	b.ReportMetric(float64(kilobytes)/1024, "MB")
	b.ReportMetric(found.Comodularity, "comodularity")
}
