package output

import (
	"errors"

	"golang.org/x/sys/windows"
)

// tryLock opens a file that nobody else can open, and that goes when it is closed.
func tryLock(path string) (release func(), claimed bool) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return func() {}, true
	}
	handle, err := windows.CreateFile(name, windows.GENERIC_WRITE, 0, nil, windows.OPEN_ALWAYS, windows.FILE_FLAG_DELETE_ON_CLOSE, 0)
	if err != nil {
		return func() {}, !errors.Is(err, windows.ERROR_SHARING_VIOLATION)
	}
	return func() { _ = windows.CloseHandle(handle) }, true
}
