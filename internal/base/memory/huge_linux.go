package memory

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for 2 MB pages, which spares a fault for every 4 kB that is first written.
func preferHugePages(bytes []byte) {
	start := -uintptr(unsafe.Pointer(unsafe.SliceData(bytes))) % uintptr(os.Getpagesize())
	_ = unix.Madvise(bytes[start:], unix.MADV_HUGEPAGE) // It is only advice.
}
