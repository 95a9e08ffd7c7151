package memory

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
)

// StayWithinLimits has garbage collected sooner as the process nears a limit of its job. GOMEMLIMIT overrides it.
func StayWithinLimits() {
	room := allowed()
	if room == math.MaxInt64 || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	used := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}
	metrics.Read(used)
	// The rest is for gaps in the heap, and for what is allocated while a collection runs.
	debug.SetMemoryLimit(int64(used[0].Value.Uint64()-used[1].Value.Uint64()-used[2].Value.Uint64()) + room/4*3)
}

// ShortageError says that some work needs more memory than there is.
type ShortageError struct {
	Work, Remedy      string
	Needed, Available int64
}

func (e *ShortageError) Error() string {
	return fmt.Sprintf("%s needs about %s of memory, and %s is available; %s", e.Work, Describe(e.Needed), Describe(e.Available), e.Remedy)
}

// Check returns a [*ShortageError] if so many more bytes cannot be had.
func Check(work string, bytes float64, remedy string) error {
	// Asking the system takes longer than so little work.
	const trifle = 1 << 20
	if bytes < trifle || bytes <= float64(Available()) {
		return nil
	}
	debug.FreeOSMemory()
	if free := Available(); bytes > float64(free) {
		return &ShortageError{work, remedy, int64(min(bytes, 1<<62)), free}
	}
	return nil
}
