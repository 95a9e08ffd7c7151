// Package source opens a file and takes off its wrapping: compression, a workbook,
// Parquet, an encoding. What is left is a stream of text, or of PLINK's bytes.
package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"biview/internal/base/lazyregexp"
	"biview/internal/base/memory"
	"biview/loaders/internal/pgen"
)

const (
	// maxBytes limits a file's size after decompression.
	maxBytes = 1e12
	// maxLayers allows for a download that was compressed twice.
	maxLayers  = 2
	bufferSize = 16 << 10
)

// Config says how to open a file.
type Config struct {
	// Sheet picks a workbook's sheet by name or number.
	Sheet string
	// Encoding names the encoding of a file that has no byte-order mark.
	Encoding string
	// Memory limits what a workbook may unpack to.
	Memory int64
	// Tee, if not nil, is given the bytes as stored.
	Tee io.Writer
}

// Format is what kind of content a file has.
type Format int

// The formats. Those up to Parquet come as lines of text.
const (
	Text Format = iota
	// Parquet comes as a header and rows, with tabs between the cells.
	Parquet
	JSON
	PLINK1
	PLINK2
)

// Source is the content of an open file.
type Source struct {
	// Sheet is the name of the sheet read, if the file is a workbook. Its cells come separated by tabs.
	Sheet  string
	Format Format
	// Categorical marks the columns that the file declares to be labels, if it can.
	Categorical []bool
	// Notices tell what was skipped, and Warnings what may be wrong.
	Notices, Warnings []string

	stored  *storedReader
	first   *bufio.Reader
	content *bufio.Reader
	given   int64
	// total, if set, gives the size of a content that was made from the file.
	total   func() int64
	blocked bool
	closers []func()
}

// Open opens path, or standard input for "-". Its errors do not name the file.
func Open(ctx context.Context, path string, config Config) (*Source, error) {
	s := &Source{stored: &storedReader{file: os.Stdin, tee: config.Tee}}
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, withoutPath(err)
		}
		s.stored.file = file
		s.closers = append(s.closers, func() { _ = file.Close() }) // Nothing was written, so nothing can be lost.
	}
	if err := s.unwrap(ctx, config); err != nil {
		s.Close()
		return nil, explain(err)
	}
	return s, nil
}

func (s *Source) unwrap(ctx context.Context, config Config) error {
	info, err := s.stored.file.Stat()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("this is a folder; name the file in it")
	case info.Mode().IsRegular():
		s.stored.size = info.Size()
	}
	s.first = bufio.NewReaderSize(s.stored, bufferSize)
	s.content = s.first
	for range maxLayers {
		if err := s.decompress(); err != nil {
			return err
		}
	}
	start, err := s.content.Peek(1024)
	switch {
	case len(start) == 0 && !errors.Is(err, io.EOF):
		return err
	case bytes.HasPrefix(start, []byte("PK\x03\x04")):
		return s.openWorkbook(ctx, config)
	case bytes.HasPrefix(start, []byte("\x6c\x1b\x01")):
		s.Format = PLINK1
		return nil
	case len(start) > 2 && string(start[:2]) == pgen.Magic && pgen.IsMode(start[2]):
		s.Format = PLINK2
		return nil
	case isParquet(start):
		return s.openParquet(ctx, config)
	}
	if advice := foreignFormat(start); advice != "" {
		return errors.New(advice)
	}
	if err := s.decode(start, config.Encoding); err != nil {
		return err
	}
	if start, _ = s.content.Peek(1024); jsonObject().Match(start) { // An error will come again on reading.
		s.Format = JSON
	}
	return nil
}

var jsonObject = lazyregexp.New(`^\s*\{\s*"[^"]*"\s*:`)

func (s *Source) decompress() error {
	start, err := s.content.Peek(14)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	var inner io.Reader
	switch {
	case bytes.HasPrefix(start, []byte("\x1f\x8b")):
		s.blocked = s.blocked || s.content == s.first && len(start) == 14 && start[3]&4 != 0 && string(start[12:]) == "BC"
		if inner, err = gzip.NewReader(s.content); err != nil {
			return err
		}
	case bytes.HasPrefix(start, []byte("\x28\xb5\x2f\xfd")), bytes.HasPrefix(start, []byte("\x50\x2a\x4d\x18")):
		decoder, err := zstd.NewReader(s.content, zstd.WithDecoderConcurrency(1))
		if err != nil {
			return err
		}
		inner, s.closers = decoder, append(s.closers, decoder.Close)
	case len(start) == 14 && string(start[:3]) == "BZh" && string(start[4:10]) == "1AY&SY":
		inner = bzip2.NewReader(s.content)
	case bytes.HasPrefix(start, []byte("\xfd7zXZ\x00")):
		if inner, err = openXZ(s.content); err != nil {
			return err
		}
	default:
		return nil
	}
	s.content = bufio.NewReaderSize(inner, bufferSize)
	return nil
}

// Read implements io.Reader.
func (s *Source) Read(p []byte) (int, error) {
	n, err := s.content.Read(p)
	if s.given += int64(n); s.given > maxBytes {
		return n, fmt.Errorf("the content is over the limit of %s", memory.Describe(maxBytes))
	}
	if err == nil || errors.Is(err, io.EOF) {
		return n, err
	}
	return n, explain(err)
}

// ExpectedSize estimates the size of the whole content from the part read so far. It is 0 for a pipe.
func (s *Source) ExpectedSize() int64 {
	used := s.stored.count - int64(s.first.Buffered())
	if s.total != nil {
		return s.total()
	} else if used <= 0 {
		return 0
	}
	return int64(float64(s.stored.size) * float64(s.given) / float64(used))
}

// LacksEndMark reports whether a file that has been read to its end was written
// by bgzip and is without the empty block that closes it.
func (s *Source) LacksEndMark() bool {
	return s.blocked && string(s.stored.last) != "\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"
}

// Close releases the file.
func (s *Source) Close() {
	for _, release := range s.closers {
		release()
	}
}

func explain(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the compressed data stop short, so the file is truncated; copy or download it again")
	}
	if _, corrupt := errors.AsType[flate.CorruptInputError](err); corrupt || errors.Is(err, gzip.ErrChecksum) || errors.Is(err, zstd.ErrCRCMismatch) {
		return corrupted(err)
	}
	return withoutPath(err)
}

func corrupted(cause error) error {
	return fmt.Errorf("the compressed data are damaged (%w); copy or download the file again", cause)
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// storedReader reads the bytes of a file as they are stored, and keeps count.
type storedReader struct {
	file        *os.File
	tee         io.Writer
	size, count int64
	// last holds the last ten bytes read.
	last []byte
}

func (r *storedReader) Read(p []byte) (int, error) {
	const kept = 10
	n, err := r.file.Read(p)
	r.count += int64(n)
	r.last = append(r.last, p[max(0, n-kept):n]...)
	r.last = r.last[max(0, len(r.last)-kept):]
	if r.tee != nil {
		if _, err := r.tee.Write(p[:n]); err != nil {
			return n, err
		}
	}
	return n, err
}
