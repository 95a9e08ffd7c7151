package output

import (
	"context"
	"path/filepath"
	"time"
)

// TryLock claims a file for this caller until release is called or the process ends, and reports whether nobody else had.
// Where a file system has no locks, every claim succeeds.
func TryLock(path string) (release func(), claimed bool) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	folder, name := filepath.Split(path)
	if prepareFolder(filepath.Clean(folder)) != nil {
		// Writing the file will fail too, and say why.
		return func() {}, true
	}
	return tryLock(filepath.Join(folder, "."+name+".lock"))
}

// Lock waits for its turn at a file.
func Lock(ctx context.Context, path string) (release func(), err error) {
	for {
		if release, claimed := TryLock(path); claimed {
			return release, nil
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(20 * time.Millisecond):
		}
	}
}
