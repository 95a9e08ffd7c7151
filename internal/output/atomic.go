package output

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// ExistsError lists the files that a write would have replaced, unasked, by
// something different. It matches [fs.ErrExist].
type ExistsError struct{ Paths []string }

func (e *ExistsError) Error() string {
	const named = 3
	switch n := len(e.Paths); {
	case n == 1:
		return e.Paths[0] + " already exists"
	case n <= named:
		return strings.Join(e.Paths[:n-1], ", ") + " and " + e.Paths[n-1] + " already exist"
	default:
		return fmt.Sprintf("%s and %d more already exist", strings.Join(e.Paths[:named], ", "), n-named)
	}
}

func (e *ExistsError) Unwrap() error { return fs.ErrExist }

// WriteFile writes a file whole or not at all, making its folder if need be. A
// full disk, a failing write function or a kill leaves an earlier file as it
// was. Unless replace is set, an earlier file with other contents is an [*ExistsError].
func WriteFile(path string, replace bool, write func(io.Writer) error) error {
	d, err := newDraft(path, write)
	if err != nil {
		return err
	}
	defer d.discard()
	if !replace && d.clashes() {
		return &ExistsError{[]string{path}}
	}
	if err := d.publish(replace); err != nil {
		return err
	}
	syncFolder(filepath.Dir(d.path))
	return nil
}

// draft is a complete file that waits, under a hidden name, beside its place.
type draft struct {
	path, hidden string
	checksum     []byte
	// unchanged is set when the file at path is already the same.
	unchanged bool
}

func newDraft(path string, write func(io.Writer) error) (*draft, error) {
	d := &draft{path: path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		d.path = target
	}
	d.hidden = filepath.Join(filepath.Dir(d.path), partialName())
	if err := d.fill(write); err != nil {
		d.discard()
		return nil, cannotWrite(path, err)
	}
	return d, nil
}

func (d *draft) fill(write func(io.Writer) error) (err error) {
	earlier, statErr := os.Stat(d.path)
	if statErr == nil && !earlier.Mode().IsRegular() {
		return errors.New("it is not a plain file")
	}
	if err := prepareFolder(filepath.Dir(d.path)); err != nil {
		return err
	}
	file, err := os.OpenFile(d.hidden, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		if closeErr := file.Close(); err == nil {
			err = closeErr
		}
	}()
	if statErr == nil {
		_ = file.Chmod(earlier.Mode().Perm()) // Some file systems have no permissions to keep.
	}
	hash := sha256.New()
	buffered := bufio.NewWriterSize(io.MultiWriter(file, hash), 1<<16)
	if err := write(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	d.checksum = hash.Sum(nil)
	return file.Sync()
}

// clashes reports whether publishing would lose what is at the path now.
func (d *draft) clashes() bool {
	earlier, err := os.Open(d.path)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	defer func() { _ = earlier.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, earlier)
	d.unchanged = err == nil && bytes.Equal(hash.Sum(nil), d.checksum)
	return !d.unchanged
}

func (d *draft) publish(replace bool) error {
	if d.unchanged {
		return nil
	}
	if !replace {
		// Unlike a rename, a link fails if a file has appeared in the meantime.
		// Where links are not supported, the earlier check has to do.
		switch err := os.Link(d.hidden, d.path); {
		case err == nil:
			return nil
		case errors.Is(err, fs.ErrExist):
			return &ExistsError{[]string{d.path}}
		}
	}
	if err := os.Rename(d.hidden, d.path); err != nil {
		return cannotWrite(d.path, err)
	}
	return nil
}

// discard removes the hidden name, which is gone already after a rename.
func (d *draft) discard() { _ = os.Remove(d.hidden) }

// cannotWrite names the file that the user asked for in place of the hidden one.
func cannotWrite(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
