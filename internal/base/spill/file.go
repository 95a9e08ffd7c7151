// Package spill holds in a temporary file what is too large to hold in memory.
package spill

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// File is written from its start to its end, and read anywhere. It stays in
// memory until it outgrows its Memory. Its zero value is empty and ready to use.
type File struct {
	// Memory is how many bytes it may hold without a temporary file.
	Memory int

	held []byte
	disk *os.File
	// named is set where an open file cannot be removed, as on Windows.
	named bool
	size  int64
}

// Size is the number of bytes written.
func (f *File) Size() int64 { return f.size }

func (f *File) Write(p []byte) (int, error) {
	if f.disk == nil && len(f.held)+len(p) <= f.Memory {
		f.held, f.size = append(f.held, p...), f.size+int64(len(p))
		return len(p), nil
	}
	if f.disk == nil {
		if err := f.moveToDisk(); err != nil {
			return 0, explained(err)
		}
	}
	n, err := f.disk.Write(p)
	f.size += int64(n)
	return n, explained(err)
}

func (f *File) moveToDisk() (err error) {
	if f.disk, err = os.CreateTemp("", "biview-*"); err != nil {
		return err
	}
	// With no name, it is gone however the process ends.
	f.named = os.Remove(f.disk.Name()) != nil
	_, err = f.disk.Write(f.held)
	f.held = nil
	return err
}

// ReadAt may be called from several goroutines, once the writing is done.
func (f *File) ReadAt(p []byte, offset int64) (int, error) {
	if f.disk == nil {
		return bytes.NewReader(f.held).ReadAt(p, offset)
	}
	return f.disk.ReadAt(p, offset)
}

// Close gives up the contents.
func (f *File) Close() (err error) {
	if f.disk != nil {
		if err = f.disk.Close(); f.named {
			err = errors.Join(err, os.Remove(f.disk.Name()))
		}
	}
	*f = File{Memory: f.Memory}
	return err
}

// explained wraps no [fs.PathError], lest a caller report it as a fault of its own file.
func explained(err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot keep a temporary file in %s: %w; set TMPDIR to a folder with room", os.TempDir(), err)
}
