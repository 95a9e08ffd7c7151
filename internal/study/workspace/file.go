package workspace

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"biview/internal/base/version"
	"biview/internal/output"
)

// format rises only when an older biview would misread a file, not when a field is added.
const format = 1

// maxBytes bounds a workspace once unpacked. It is a variable for the sake of tests.
var maxBytes int64 = 2 << 30

// header is the part of a file that is the same in every format.
type header struct {
	Format  int    `json:"biview_workspace"`
	Version string `json:"version"`
}

// file is the JSON object that a .biview file holds, gzipped.
type file struct {
	header
	Origin origin `json:"origin"`
	Workspace
}

// Save writes the workspace whole or not at all. Unless replace is set, a
// different file at path is an [*output.ExistsError].
func (w *Workspace) Save(path string, replace bool) error {
	return output.WriteFile(path, replace, w.File(path).Write)
}

// File returns the workspace as one file of an export, which will be at path.
func (w *Workspace) File(path string) output.File {
	return output.File{Name: filepath.Base(path), Write: func(out io.Writer) error {
		packed := gzip.NewWriter(out)
		stored := file{header{format, version.String()}, originFor(path), *w}
		return errors.Join(encode(packed, &stored), packed.Close())
	}}
}

// Open reads a workspace and looks for its inputs, without reading them unless
// several files could be the one. Its paths then hold from the current folder.
// Before using the inputs, call [Workspace.Load].
func Open(path string) (*Workspace, error) {
	text, err := unpack(path)
	if err != nil {
		return nil, err
	}
	var stored file
	err = unmarshal(text, &stored.header)
	switch {
	case stored.Format > format:
		return nil, fmt.Errorf("%s was saved by a newer biview (%q, workspace format %d; this one reads up to %d): update biview to open it",
			path, stored.Version, stored.Format, format)
	case stored.Format < 1:
		return nil, notAWorkspace(path)
	case err == nil:
		err = decode(text, &stored)
	}
	if err == nil {
		err = stored.validate()
	}
	if err != nil {
		if stored.Version != version.String() {
			return nil, fmt.Errorf("%s is damaged, or uses something that biview %s lacks (it was saved by %q): %w", path, version.String(), stored.Version, err)
		}
		return nil, damaged(path, err)
	}
	stored.relocate(path, stored.Origin)
	return &stored.Workspace, nil
}

var errNotAWorkspace = errors.New("is not a biview workspace, or is damaged; :save and --out write workspaces")

func notAWorkspace(path string) error { return fmt.Errorf("%s %w", path, errNotAWorkspace) }

func damaged(path string, cause error) error {
	return fmt.Errorf("%s is damaged (%w): copy it again from where it was saved, or repeat the analysis", path, cause)
}

// unpack returns the JSON of a file, checked against gzip's checksum.
func unpack(path string) ([]byte, error) {
	packed, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = packed.Close() }()
	unpacked, err := gzip.NewReader(bufio.NewReader(packed))
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return nil, err
	} else if err != nil {
		return nil, notAWorkspace(path)
	}
	var text bytes.Buffer
	// Looking at the first byte spares unpacking a large table given by mistake.
	if _, err = io.CopyN(&text, unpacked, 1); err == nil && text.Bytes()[0] != '{' {
		return nil, notAWorkspace(path)
	}
	if err == nil {
		_, err = text.ReadFrom(io.LimitReader(unpacked, maxBytes))
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return nil, damaged(path, errors.New("it is cut short"))
	case err != nil:
		return nil, damaged(path, err)
	case int64(text.Len()) > maxBytes:
		return nil, fmt.Errorf("%s unpacks to more than the %d MB that a workspace may hold", path, maxBytes>>20)
	}
	return text.Bytes(), nil
}
