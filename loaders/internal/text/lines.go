// Package text cuts a stream of text into lines, and lines into cells.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unsafe"

	"biview/internal/base/memory"
)

const (
	// MaxLineBytes limits the length of a line.
	MaxLineBytes = 250e6
	// BlockBytes is about how much text a batch of lines holds. It fits in a core's cache.
	BlockBytes = 256 << 10
	// maxBlankLines stops an endless run of line ends, but allows a spreadsheet's million empty rows.
	maxBlankLines = 5_000_000
	// maxQuotedLines is how far a quoted cell may run before its quote counts as unclosed.
	maxQuotedLines = 100
)

// Line is a line that is not blank, without its line end. A quoted cell may make it span several.
type Line struct {
	Text string
	// Number counts from 1, as an editor does.
	Number int
}

// Buffer is the storage behind a batch of lines.
type Buffer struct {
	data  []byte
	lines []Line
}

// Scanner reads lines that end in LF, CRLF or a bare CR.
type Scanner struct {
	in      io.Reader
	maxLine int
	// rest is what has been read beyond the last line given.
	rest                      []byte
	number, blank, unfinished int
	afterCR                   bool
	err                       error
}

// NewScanner returns a Scanner that refuses lines longer than maxLine bytes.
func NewScanner(in io.Reader, maxLine int) *Scanner { return &Scanner{in: in, maxLine: maxLine} }

// Number is that of the last line scanned.
func (s *Scanner) Number() int { return s.number }

// Unfinished is the number of the last line if it has been scanned and has no line end, or 0.
func (s *Scanner) Unfinished() int { return s.unfinished }

// Batch returns the next lines, or io.EOF. Any other error belongs to the line after
// [Scanner.Number]. The lines lie in b, so they change when b is used again.
func (s *Scanner) Batch(b *Buffer) ([]Line, error) {
	b.data, b.lines = append(b.data[:0], s.rest...), b.lines[:0]
	for len(b.lines) == 0 {
		switch {
		case len(b.data) > s.maxLine:
			return nil, fmt.Errorf("the line is longer than the limit of %s", memory.Describe(int64(s.maxLine)))
		case s.blank > maxBlankLines:
			return nil, errors.New("millions of blank lines come before this one")
		case s.err != nil:
			return nil, s.err
		}
		b.data = s.fill(b.data, min(max(BlockBytes, len(b.data)/2), s.maxLine+1-len(b.data)))
		used := s.cut(unsafe.String(unsafe.SliceData(b.data), len(b.data)), b)
		if len(b.lines) > 0 {
			s.rest = append(s.rest[:0], b.data[used:]...)
		} else if s.rest = s.rest[:0]; used > 0 {
			b.data = b.data[:copy(b.data, b.data[used:])]
		}
	}
	return b.lines, nil
}

// fill appends up to n bytes to data, with every line end as LF.
func (s *Scanner) fill(data []byte, n int) []byte {
	const smallFile = 4 << 10
	for end := len(data) + n; len(data) < end && s.err == nil; {
		if len(data) < smallFile {
			data = slices.Grow(data, smallFile)
		} else {
			data = slices.Grow(data, end-len(data))
		}
		var read int
		read, s.err = s.in.Read(data[len(data):min(end, cap(data))])
		data = data[:len(data)+s.unifyLineEnds(data[len(data):len(data)+read])]
	}
	return data
}

// unifyLineEnds rewrites p in place and returns its new length.
func (s *Scanner) unifyLineEnds(p []byte) int {
	to := 0
	for from := 0; from < len(p); {
		if s.afterCR && p[from] == '\n' {
			from++
		}
		run := bytes.IndexByte(p[from:], '\r') + 1
		if s.afterCR = run > 0; s.afterCR {
			p[from+run-1] = '\n'
		} else {
			run = len(p) - from
		}
		if to != from {
			copy(p[to:], p[from:from+run])
		}
		from, to = from+run, to+run
	}
	return to
}

// cut adds the complete lines of data to b, and returns how many bytes they took.
func (s *Scanner) cut(data string, b *Buffer) (used int) {
	atEnd, quoted := errors.Is(s.err, io.EOF), strings.IndexByte(data, '"') >= 0
	for used < len(data) {
		rest := data[used:]
		length, breaks := strings.IndexByte(rest, '\n'), 0
		if length < 0 && !atEnd {
			break
		} else if length < 0 {
			length, s.unfinished = len(rest), s.number+1
		}
		if quoted && strings.Count(rest[:length], `"`)%2 == 1 && rest[0] != '#' && rest[0] != '!' {
			end, spanned := recordEnd(rest, atEnd)
			if end >= 0 {
				length, breaks = end, spanned
			} else if !atEnd && spanned < maxQuotedLines {
				break
			}
		}
		if s.blank++; strings.TrimLeft(rest[:length], " \t\x00\x1a") != "" {
			b.lines, s.blank = append(b.lines, Line{rest[:length], s.number + 1}), 0
		}
		s.number += 1 + breaks
		used = min(used+length+1, len(data))
	}
	return used
}

// recordEnd finds the first line end outside quotes, or -1, and counts those inside.
// The separator is not known yet, so a quote opens after any of the likely ones.
func recordEnd(data string, atEnd bool) (end, breaks int) {
	inside, atCellStart := false, true
	for i := 0; i < len(data) && breaks < maxQuotedLines; i++ {
		switch c := data[i]; {
		case c == '"' && (inside || atCellStart):
			// A doubled quote closes and at once reopens.
			inside, atCellStart = !inside, true
		case c == '\n' && !inside:
			return i, breaks
		case c == '\n':
			breaks++
		case c != ' ':
			atCellStart = c == ',' || c == ';' || c == '\t'
		}
	}
	if atEnd && !inside {
		return len(data), breaks
	}
	return -1, breaks
}
