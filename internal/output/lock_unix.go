//go:build unix

package output

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func tryLock(path string) (release func(), claimed bool) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return func() {}, true
	}
	if err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); errors.Is(err, unix.EWOULDBLOCK) {
		_ = file.Close()
		return nil, false
	}
	// The last holder may have removed the file between its opening and its locking here.
	held, err := file.Stat()
	if present, gone := os.Stat(path); err == nil && (gone != nil || !os.SameFile(held, present)) {
		_ = file.Close()
		return nil, false
	}
	return func() { _, _ = os.Remove(path), file.Close() }, true
}
