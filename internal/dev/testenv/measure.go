package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"
)

// Baseline runs a script of the shared baselines folder, and returns the seconds
// that it prints last.
func Baseline(t testing.TB, interpreter, script string, args ...string) float64 {
	t.Helper()
	command := exec.CommandContext(t.Context(), Tool(t, interpreter), append([]string{Shared(t, "baselines", script)}, args...)...)
	command.Stderr = os.Stderr
	out, err := command.Output()
	words := strings.Fields(string(out))
	if err != nil || len(words) == 0 {
		t.Fatalf("%s: %v\n%s", script, err, out)
	}
	seconds, err := strconv.ParseFloat(words[len(words)-1], 64)
	if err != nil {
		t.Fatalf("%s: %v", script, err)
	}
	return seconds
}

// Pass returns the seconds that OpenBLAS needs for all p×q correlations on n samples, in float32.
func Pass(t testing.TB, n, p, q int) float64 {
	t.Helper()
	return Baseline(t, "/usr/bin/python3", "sgemm.py", strconv.Itoa(n), strconv.Itoa(p), strconv.Itoa(q))
}

// WatchMemory returns a function that gives the most megabytes that this process
// has had resident since the call. It needs Linux.
func WatchMemory(t testing.TB) (peak func() float64) {
	t.Helper()
	debug.FreeOSMemory()
	if err := os.WriteFile("/proc/self/clear_refs", []byte("5"), 0); err != nil {
		t.Skipf("cannot reset the peak of resident memory: %v", err)
	}
	return func() float64 {
		status, err := os.ReadFile("/proc/self/status")
		if err != nil {
			t.Fatal(err)
		}
		_, value, _ := strings.Cut(string(status), "VmHWM:")
		var kibibytes float64
		if _, err := fmt.Sscan(value, &kibibytes); err != nil {
			t.Fatal(err)
		}
		return kibibytes * 1024 / 1e6
	}
}
