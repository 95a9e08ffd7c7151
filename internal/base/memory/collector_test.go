package memory

import (
	"runtime/debug"
	"testing"
)

func TestCollectorSettingsArePutBack(t *testing.T) {
	defer KeepCollectorSettings()()
	for _, percent := range []int{70, -1} {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(1 << 40)
		restore := KeepCollectorSettings()
		debug.SetGCPercent(10)
		debug.SetMemoryLimit(1 << 35)
		restore()
		if got, limit := debug.SetGCPercent(100), debug.SetMemoryLimit(-1); got != percent || limit != 1<<40 {
			t.Errorf("%d%% came back as %d%%, with a limit of %d", percent, got, limit)
		}
	}
}
