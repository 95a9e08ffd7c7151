package parquet

import (
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// footer is the part of FileMetaData in parquet.thrift that reading needs. The
// statistics that it leaves out would take most of a wide file's time and memory.
type footer struct {
	Schema     []format.SchemaElement     `thrift:"2,required"`
	Groups     []rowGroup                 `thrift:"4,required"`
	Metadata   []keyValue                 `thrift:"5,optional"`
	Encryption format.EncryptionAlgorithm `thrift:"8,optional"`
}

type keyValue struct {
	Key   string `thrift:"1,required"`
	Value string `thrift:"2,optional"`
}

type rowGroup struct {
	Chunks []chunk `thrift:"1,required"`
	Rows   int64   `thrift:"3,required"`
}

// chunk is one column's part of a row group.
type chunk struct {
	OtherFile string `thrift:"1,optional"`
	About     struct {
		Type             format.Type             `thrift:"1,required"`
		Codec            format.CompressionCodec `thrift:"4,required"`
		Values           int64                   `thrift:"5,required"`
		DataOffset       int64                   `thrift:"9,required"`
		DictionaryOffset int64                   `thrift:"11,optional"`
	} `thrift:"3,optional"`
}

// decodeThrift fills in a structure from the start of data, and returns how many bytes that took.
func decodeThrift[T footer | format.PageHeader](data []byte, into *T, limit int64) (int, error) {
	// No item of a list takes more than this once decoded.
	const itemBytes = 256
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

// Discard is how the decoder passes over a field of bytes that it was not asked for.
func (r *boundedLists) Discard(n int) (int, error) {
	if inner, ok := r.BytesReader.(interface{ Discard(n int) (int, error) }); ok {
		return inner.Discard(n)
	}
	return 0, errors.ErrUnsupported
}
