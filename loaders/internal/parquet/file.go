// Package parquet reads the flat columns of an Apache Parquet file as lines of tab-separated text, so that
// every rule for plain tables holds for it too.
//
// Only the file's Thrift structures come from parquet-go. Its reader would add about 9 MB to the program, and
// allocates whatever a damaged page claims to need.
package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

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
	groups  []format.RowGroup
	rows    int64
	columns []*column
	// held counts the bytes of the pages in use, which must stay within limit.
	held  atomic.Int64
	limit int64
}

// Open reads the footer. Reading the file will hold about limit bytes at most.
func Open(data io.ReaderAt, size, limit int64) (*File, error) {
	f := &File{data: data, size: size, limit: limit}
	footer, err := f.readFooter()
	if err != nil {
		return nil, err
	}
	leaves, err := f.findColumns(footer.Schema)
	if err != nil {
		return nil, err
	}
	f.groups = footer.RowGroups
	for _, group := range f.groups {
		if f.rows += group.NumRows; len(group.Columns) != leaves || group.NumRows < 0 || f.rows < 0 {
			return nil, damaged("a row group does not fit the schema")
		}
	}
	if len(f.columns) == 0 {
		return nil, errors.New("this Parquet file has no column of plain numbers or text; write it with one value to a cell")
	}
	f.applyPandas(footer.KeyValueMetadata)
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

func (f *File) readFooter() (*format.FileMetaData, error) {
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
	footer := new(format.FileMetaData)
	if _, err := decodeThrift(encoded, footer, f.limit); err != nil {
		return nil, damaged("its footer cannot be read")
	}
	if footer.EncryptionAlgorithm.Value != nil {
		return nil, errors.New("this Parquet file is encrypted; write it again without encryption")
	}
	return footer, nil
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

// decodeThrift fills in a structure from the start of data, and returns how many bytes that took.
func decodeThrift[T format.FileMetaData | format.PageHeader](data []byte, into *T, limit int64) (int, error) {
	// No item of a list takes more than this once decoded.
	const itemBytes = 1 << 10
	r := &boundedLists{new(thrift.CompactProtocol).NewReaderFromBytes(data), len(data), limit / itemBytes}
	err := thrift.NewDecoder(r).Decode(into)
	return r.BytesRead(), err
}

// boundedLists refuses a list that is longer than the data could hold, before the decoder makes room for it.
type boundedLists struct {
	thrift.BytesReader
	size      int
	mostItems int64
}

func (r *boundedLists) ReadList() (thrift.List, error) {
	list, err := r.BytesReader.ReadList()
	if err == nil && (int(list.Size) > r.size-r.BytesRead() || int64(list.Size) > r.mostItems) {
		err = io.ErrUnexpectedEOF
	}
	return list, err
}
