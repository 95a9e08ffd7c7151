package memory

import (
	"math"

	"golang.org/x/sys/unix"
)

// Available is the physical memory, since macOS compresses other programs' pages to make room.
func Available() int64 {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return math.MaxInt64
	}
	return int64(size)
}
