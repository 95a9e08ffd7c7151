// Package spill holds in a temporary file what is too large to hold in memory.
package spill

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// File is written from its start to its end, and read anywhere. It stays in
// memory until it outgrows its Memory. Its zero value is empty and ready to use.
type File struct {
	// Memory is how many bytes it may hold without a temporary file.
	Memory int64

	pages [][]byte
	disk  *os.File
	// named is set where an open file cannot be removed, as on Windows.
	named bool
	size  int64
}

// pageSize bytes are held together, so that growing copies little.
const pageSize = 1 << 20

// Size is the number of bytes written.
func (f *File) Size() int64 { return f.size }

func (f *File) Write(p []byte) (int, error) {
	if f.disk == nil && f.size+int64(len(p)) <= f.Memory {
		f.hold(p)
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

func (f *File) hold(p []byte) {
	for len(p) > 0 {
		if f.size%pageSize == 0 {
			// The first page grows by itself, since most files are small.
			f.pages = append(f.pages, make([]byte, 0, min(f.size, pageSize)))
		}
		page := &f.pages[len(f.pages)-1]
		taken := min(len(p), pageSize-len(*page))
		*page, p, f.size = append(*page, p[:taken]...), p[taken:], f.size+int64(taken)
	}
}

func (f *File) moveToDisk() (err error) {
	if f.disk, err = os.CreateTemp("", "biview-*"); err != nil {
		return err
	}
	// With no name, it is gone however the process ends.
	f.named = os.Remove(f.disk.Name()) != nil
	for _, page := range f.pages {
		if _, err := f.disk.Write(page); err != nil {
			return err
		}
	}
	f.pages = nil
	return nil
}

// ReadAt may be called from several goroutines, once the writing is done.
func (f *File) ReadAt(p []byte, offset int64) (n int, err error) {
	if f.disk != nil {
		return f.disk.ReadAt(p, offset)
	}
	for at := offset; n < len(p); at = offset + int64(n) {
		if at < 0 || at >= f.size {
			return n, io.EOF
		}
		n += copy(p[n:], f.pages[at/pageSize][at%pageSize:])
	}
	return n, nil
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
