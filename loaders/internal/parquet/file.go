// Package parquet reads the flat columns of an Apache Parquet file as lines of tab-separated text, so that
// every rule for plain tables holds for it too.
//
// Only the decoding of Thrift comes from parquet-go. Its reader would add about 9 MB to the program, and
// allocates whatever a damaged page claims to need.
package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"biview/internal/base/memory"
)

// Magic starts and ends every Parquet file that is not encrypted.
const Magic = "PAR1"

// File is an open Parquet file.
type File struct {
	// Skipped names the columns of lists and maps, which are not read.
	Skipped []string

	data    io.ReaderAt
	size    int64
	groups  []rowGroup
	rows    int64
	columns []*column
	// held counts the bytes of the pages in use, which must stay within limit.
	held  atomic.Int64
	limit int64
}

// Open reads the footer. Reading the file will hold about limit bytes at most.
func Open(data io.ReaderAt, size, limit int64) (*File, error) {
	f := &File{data: data, size: size, limit: limit}
	about, err := f.readFooter()
	if err != nil {
		return nil, err
	}
	leaves, err := f.findColumns(about.Schema)
	if err != nil {
		return nil, err
	}
	f.groups = about.Groups
	for _, group := range f.groups {
		if f.rows += group.Rows; len(group.Chunks) != leaves || group.Rows < 0 || f.rows < 0 {
			return nil, damaged("a row group does not fit the schema")
		}
	}
	if len(f.columns) == 0 {
		return nil, errors.New("this Parquet file has no column of plain numbers or text; write it with one value to a cell")
	}
	f.applyPandas(about.Metadata)
	return f, nil
}

// Categorical reports, for each column of the text, whether the file says that it holds labels.
func (f *File) Categorical() []bool {
	labels := make([]bool, len(f.columns))
	for i, c := range f.columns {
		labels[i] = c.categorical
	}
	return labels
}

func (f *File) readFooter() (*footer, error) {
	const tailBytes = 8
	tail, err := f.bytesAt(f.size-tailBytes, tailBytes)
	if err != nil || string(tail[4:]) != Magic {
		return nil, errors.New("this Parquet file lacks its end mark, so it is truncated; copy or download it again")
	}
	length := int64(binary.LittleEndian.Uint32(tail))
	encoded, err := f.bytesAt(f.size-tailBytes-length, length)
	if err != nil {
		return nil, err
	}
	about := new(footer)
	if _, err := decodeThrift(encoded, about, f.limit); err != nil {
		return nil, damaged("its footer cannot be read")
	}
	if about.Encryption.Value != nil {
		return nil, errors.New("this Parquet file is encrypted; write it again without encryption")
	}
	return about, nil
}

func (f *File) bytesAt(offset, length int64) ([]byte, error) {
	if offset < 0 || length < 0 || length > f.size-offset {
		return nil, damaged("a part lies outside the file")
	}
	if err := f.checkRoom(length); err != nil {
		return nil, err
	}
	data := make([]byte, length)
	if n, err := f.data.ReadAt(data, offset); n < len(data) {
		return nil, err
	}
	return data, nil
}

func (f *File) checkRoom(bytes int64) error {
	if bytes > f.limit-f.held.Load() {
		return fmt.Errorf("this Parquet file's pages unpack to more than the %s of memory that can be spared; write it in smaller row groups",
			memory.Describe(f.limit))
	}
	return nil
}

func damaged(how string) error {
	return fmt.Errorf("this Parquet file is damaged (%s); copy or write it again", how)
}
