package hugeheap

import (
	"math"
	"runtime"
	"runtime/debug"
	"syscall"
	"unsafe"
)

// Neither of these takes memory until it is written.
const blockBytes, ballastBytes = 256 << 20, 32 << 20

// ballast is never written. It counts as live, which spares a small run its garbage collections. It also parts the
// block from the rest of the heap: Go clears the whole of an allocation that starts in memory it has used before.
var ballast []byte

func init() {
	if math.MaxInt == math.MaxInt32 || isLimited(syscall.RLIMIT_AS) || isLimited(syscall.RLIMIT_DATA) {
		return
	}
	percent := debug.SetGCPercent(-1)
	ballast = make([]byte, blockBytes)
	advise(ballast)
	ballast = make([]byte, ballastBytes)
	runtime.GC()
	debug.SetGCPercent(percent)
}

// advise asks for huge pages in a block, and at once for the one that it shares with the heap so far. The system may refuse.
func advise(block []byte) {
	const hugePage, madviseCollapse = 2 << 20, 25
	start := uintptr(unsafe.Pointer(&block[0]))
	first := start &^ (hugePage - 1)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, first, start-first+uintptr(len(block)), syscall.MADV_HUGEPAGE)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, first, hugePage, madviseCollapse)
}

// isLimited reports whether addresses count against a limit, written or not.
func isLimited(resource int) bool {
	var limit syscall.Rlimit
	return syscall.Getrlimit(resource, &limit) != nil || limit.Cur != math.MaxUint64
}
