package source

import (
	"bytes"
	"errors"
	"io"
	"io/fs"

	"github.com/ulikunitz/xz"
)

// xzReader checks what the library does not: it takes a file that stops between two blocks for a whole one.
type xzReader struct {
	unpacked io.Reader
	// last holds the last two bytes read that were not padding.
	last [2]byte
}

func openXZ(packed io.Reader) (io.Reader, error) {
	r := &xzReader{}
	var err error
	r.unpacked, err = xz.NewReader(&xzTail{packed, &r.last})
	return r, r.explain(err)
}

func (r *xzReader) Read(p []byte) (int, error) {
	n, err := r.unpacked.Read(p)
	return n, r.explain(err)
}

func (r *xzReader) explain(err error) error {
	_, unreadable := errors.AsType[*fs.PathError](err)
	switch {
	case errors.Is(err, io.EOF) && string(r.last[:]) != "YZ":
		return io.ErrUnexpectedEOF
	case err == nil, unreadable, errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return err
	}
	return corrupted(err)
}

// xzTail passes the packed bytes on, and notes the last two before any zeros.
type xzTail struct {
	packed io.Reader
	last   *[2]byte
}

func (t *xzTail) Read(p []byte) (int, error) {
	n, err := t.packed.Read(p)
	read := bytes.TrimRight(p[:n], "\x00")
	for _, b := range read[max(0, len(read)-2):] {
		*t.last = [2]byte{t.last[1], b}
	}
	return n, err
}
