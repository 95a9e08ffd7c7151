// Package memory asks the system how much memory a run may use, and for large blocks of it.
package memory

import (
	"fmt"
	"unsafe"
)

// Describe writes a number of bytes for a message, such as "1.5 GB".
func Describe(bytes int64) string {
	size, units := float64(bytes), []string{"bytes", "kB", "MB", "GB", "TB", "PB", "EB"}
	for size >= 999.5 {
		size, units = size/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}

// Block is make([]T, n), but quicker to fill when n is large.
func Block[T any](n int) []T {
	const large = 4 << 20
	block := make([]T, n)
	if size := n * int(unsafe.Sizeof(block[0])); size >= large {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&block[0])), size))
	}
	return block
}
