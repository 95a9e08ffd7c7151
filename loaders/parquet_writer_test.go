package loaders

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go/encoding/bytestreamsplit"
	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// parquetColumn is a column to write. Its cells are all of one Go type, or nil.
type parquetColumn struct {
	name     string
	cells    []any
	logical  format.LogicalTypeValue
	repeated bool
}

// parquetWriter lays out small files round the encoders of parquet-go, which share nothing with the reader.
type parquetWriter struct {
	codec format.CompressionCodec
	// dictionary and compact choose the encodings other than the plain one.
	dictionary, compact, version2 bool
	pandas                        string
}

func (w parquetWriter) file(columns ...parquetColumn) string {
	const groupRows, pageRows = 200, 150
	out, rows := []byte("PAR1"), len(columns[0].cells)
	footer := format.FileMetaData{CreatedBy: "a test", NumRows: int64(rows), Schema: []format.SchemaElement{{Name: "schema", NumChildren: thrift.New(int32(len(columns)))}}}
	footer.KeyValueMetadata = []format.KeyValue{{Key: "pandas", Value: w.pandas}}
	for _, c := range columns {
		footer.Schema = append(footer.Schema, c.element())
	}
	for first := 0; first < rows; first += groupRows {
		group := format.RowGroup{NumRows: int64(min(groupRows, rows-first))}
		for _, c := range columns {
			cells := c.cells[first:][:group.NumRows]
			about := format.ColumnMetaData{
				Type: c.element().Type.V, PathInSchema: []string{c.name},
				Codec: w.codec, NumValues: group.NumRows, DataPageOffset: int64(len(out)),
			}
			var entries []any
			if w.dictionary {
				entries = distinctCells(cells)
				header := format.PageHeader{Type: format.DictionaryPage, DictionaryPageHeader: thrift.New(format.DictionaryPageHeader{NumValues: int32(len(entries))})}
				out = w.appendPage(out, header, nil, plainValues(entries))
				about.DictionaryPageOffset, about.DataPageOffset = about.DataPageOffset, int64(len(out))
			}
			for page := range slices.Chunk(cells, pageRows) {
				out = w.appendDataPage(out, page, entries)
			}
			group.Columns = append(group.Columns, format.ColumnChunk{MetaData: about})
		}
		footer.RowGroups = append(footer.RowGroups, group)
	}
	encoded := must(thrift.Marshal(new(thrift.CompactProtocol), &footer))
	return string(binary.LittleEndian.AppendUint32(append(out, encoded...), uint32(len(encoded)))) + "PAR1"
}

func (c parquetColumn) element() format.SchemaElement {
	e := format.SchemaElement{Name: c.name, RepetitionType: thrift.New(format.Optional), LogicalType: format.LogicalType{Value: c.logical}}
	if c.repeated {
		e.RepetitionType.V = format.Repeated
	}
	switch first := c.cells[slices.IndexFunc(c.cells, func(cell any) bool { return cell != nil })].(type) {
	case bool:
		e.Type = thrift.New(format.Boolean)
	case int32:
		e.Type = thrift.New(format.Int32)
	case int64:
		e.Type = thrift.New(format.Int64)
	case float32:
		e.Type = thrift.New(format.Float)
	case float64:
		e.Type = thrift.New(format.Double)
	case string:
		e.Type = thrift.New(format.ByteArray)
	default:
		e.Type, e.TypeLength = thrift.New(format.FixedLenByteArray), thrift.New(int32(binary.Size(first)))
	}
	return e
}

func distinctCells(cells []any) (entries []any) {
	for _, cell := range cells {
		if cell != nil && !slices.Contains(entries, cell) {
			entries = append(entries, cell)
		}
	}
	return entries
}

func (w parquetWriter) appendDataPage(out []byte, cells, entries []any) []byte {
	levels, present := make([]byte, len(cells)), []any(nil)
	for i, cell := range cells {
		if cell != nil {
			levels[i], present = 1, append(present, cell)
		}
	}
	levels = must((&rle.Encoding{BitWidth: 1}).EncodeLevels(nil, levels))
	encoding, values := w.encode(present, entries)
	if w.version2 {
		header := format.DataPageHeaderV2{NumValues: int32(len(cells)), Encoding: encoding, DefinitionLevelsByteLength: int32(len(levels))}
		return w.appendPage(out, format.PageHeader{Type: format.DataPageV2, DataPageHeaderV2: thrift.New(header)}, levels, values)
	}
	header := format.DataPageHeader{NumValues: int32(len(cells)), Encoding: encoding, DefinitionLevelEncoding: format.RLE}
	return w.appendPage(out, format.PageHeader{DataPageHeader: thrift.New(header)}, nil,
		slices.Concat(binary.LittleEndian.AppendUint32(nil, uint32(len(levels))), levels, values))
}

func (w parquetWriter) encode(cells, entries []any) (format.Encoding, []byte) {
	if w.dictionary {
		codes := make([]int32, len(cells))
		for i, cell := range cells {
			codes[i] = int32(slices.Index(entries, cell))
		}
		return format.RLEDictionary, must(new(rle.DictionaryEncoding).EncodeInt32(nil, codes))
	}
	if !w.compact || len(cells) == 0 {
		return format.Plain, plainValues(cells)
	}
	switch cells[0].(type) {
	case int64:
		return format.DeltaBinaryPacked, must(new(delta.BinaryPackedEncoding).EncodeInt64(nil, typed[int64](cells)))
	case float64:
		return format.ByteStreamSplit, must(new(bytestreamsplit.Encoding).EncodeDouble(nil, typed[float64](cells)))
	case string:
		joined, offsets := []byte(nil), []uint32{0}
		for _, cell := range typed[string](cells) {
			joined = append(joined, cell...)
			offsets = append(offsets, uint32(len(joined)))
		}
		if w.version2 {
			return format.DeltaByteArray, must(new(delta.ByteArrayEncoding).EncodeByteArray(nil, joined, offsets))
		}
		return format.DeltaLengthByteArray, must(new(delta.LengthByteArrayEncoding).EncodeByteArray(nil, joined, offsets))
	}
	return format.Plain, plainValues(cells)
}

func typed[T any](cells []any) []T {
	values := make([]T, len(cells))
	for i, cell := range cells {
		values[i], _ = cell.(T)
	}
	return values
}

func plainValues(cells []any) (out []byte) {
	for i, cell := range cells {
		switch value := cell.(type) {
		case string:
			out = append(binary.LittleEndian.AppendUint32(out, uint32(len(value))), value...)
		case bool:
			if i%8 == 0 {
				out = append(out, 0)
			}
			if value {
				out[i/8] |= 1 << (i % 8)
			}
		default:
			out = must(binary.Append(out, binary.LittleEndian, value))
		}
	}
	return out
}

func (w parquetWriter) appendPage(out []byte, header format.PageHeader, bare, data []byte) []byte {
	stored := w.compress(data)
	header.UncompressedPageSize, header.CompressedPageSize = int32(len(bare)+len(data)), int32(len(bare)+len(stored))
	return slices.Concat(out, must(thrift.Marshal(new(thrift.CompactProtocol), &header)), bare, stored)
}

func (w parquetWriter) compress(data []byte) []byte {
	switch w.codec {
	case format.Snappy:
		return s2.EncodeSnappy(nil, data)
	case format.Gzip:
		return []byte(gzipped(string(data)))
	case format.Zstd:
		return []byte(zstandard(string(data)))
	case format.Brotli:
		var out bytes.Buffer
		packer := brotli.NewWriterLevel(&out, 1)
		must(packer.Write(data))
		must(0, packer.Close())
		return out.Bytes()
	case format.Lz4Raw, format.Lz4:
		block := make([]byte, lz4.CompressBlockBound(len(data)))
		if block = block[:must(lz4.CompressBlock(data, block, nil))]; w.codec == format.Lz4Raw {
			return block
		}
		return append(must(binary.Append(nil, binary.BigEndian, []uint32{uint32(len(data)), uint32(len(block))})), block...)
	default:
		return data
	}
}
