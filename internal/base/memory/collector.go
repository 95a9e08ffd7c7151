package memory

import (
	"runtime/debug"
	"runtime/metrics"
)

// KeepCollectorSettings returns a function that puts the garbage collector's
// settings back as they are now. Work on large data changes them.
func KeepCollectorSettings() (restore func()) {
	settings := []metrics.Sample{{Name: "/gc/gogc:percent"}, {Name: "/gc/gomemlimit:bytes"}}
	metrics.Read(settings)
	return func() {
		debug.SetGCPercent(int(settings[0].Value.Uint64()))
		debug.SetMemoryLimit(int64(settings[1].Value.Uint64()))
	}
}
