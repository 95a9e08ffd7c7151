package bench

import (
	"syscall"
	"testing"

	"biview/internal/dev/testenv"
)

// BenchmarkCommunities times the whole command on the paper's largest network,
// 12,000 × 9,000 nodes, against the baseline's time without reading or a test.
func BenchmarkCommunities(b *testing.B) {
	testenv.Long(b)
	edges, _ := simulateNetwork(b, "--k", "80x60")
	var (
		found     grouping
		kilobytes int64
	)
	for b.Loop() {
		command := communitiesCommand(b, edges, "--k", "80x60", "--restarts", "50")
		found = decodeOutput[grouping](b, command)
		kilobytes = max(kilobytes, command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	}
	baseline := testenv.Baseline(b, "/usr/bin/python3", "spectral.py", edges, "80", "60", "50")
	b.ReportMetric(baseline, "baseline-s")
	b.ReportMetric(baseline/seconds(b), "times-faster")
	b.ReportMetric(float64(kilobytes)/1024, "MB")
	b.ReportMetric(found.Comodularity, "comodularity")
}
