package parquet

import (
	"bytes"
	"encoding/binary"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// unpack decompresses a page, which must come to size bytes.
func (c *column) unpack(stored []byte, size int) ([]byte, error) {
	if c.codec == format.Uncompressed || len(stored) == 0 {
		return stored, nil
	}
	fill, known := codecs[c.codec]
	if !known {
		return nil, unsupported("the compression " + c.codec.String())
	}
	if size < 0 {
		return nil, errShortPage
	}
	if err := c.file.checkRoom(int64(size)); err != nil {
		return nil, err
	}
	data := make([]byte, size)
	if size > 0 && !fill(data, stored) {
		return nil, damaged("a page cannot be decompressed")
	}
	return data, nil
}

// codecs fill data from what is stored, and report whether it fitted exactly.
var codecs = map[format.CompressionCodec]func(data, stored []byte) bool{
	format.Snappy: func(data, stored []byte) bool {
		size, err := s2.DecodedLen(stored)
		if err == nil && size == len(data) {
			_, err = s2.Decode(data, stored)
		}
		return err == nil && size == len(data)
	},
	format.Gzip: func(data, stored []byte) bool {
		r, err := gzip.NewReader(bytes.NewReader(stored))
		return err == nil && fillFrom(data, r)
	},
	format.Zstd: func(data, stored []byte) bool {
		filled, err := zstdDecoder().DecodeAll(stored, data[:0])
		return err == nil && len(filled) == len(data)
	},
	format.Brotli: func(data, stored []byte) bool { return fillFrom(data, brotli.NewReader(bytes.NewReader(stored))) },
	format.Lz4Raw: fillLZ4,
	// Under this name Hadoop frames its blocks, and older versions of Arrow did not.
	format.Lz4: func(data, stored []byte) bool { return fillFramedLZ4(data, stored) || fillLZ4(data, stored) },
}

var zstdDecoder = sync.OnceValue(func() *zstd.Decoder {
	decoder, _ := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true)) // Only a bad option is an error.
	return decoder
})

// fillFrom reads on to the end of the stream, where its checksum is.
func fillFrom(data []byte, r io.Reader) bool {
	if _, err := io.ReadFull(r, data); err != nil {
		return false
	}
	more, err := io.Copy(io.Discard, io.LimitReader(r, 1))
	return more == 0 && err == nil
}

func fillLZ4(data, stored []byte) bool {
	size, err := lz4.UncompressBlock(stored, data)
	return err == nil && size == len(data)
}

// fillFramedLZ4 reads blocks that each follow their two sizes, unpacked and stored.
func fillFramedLZ4(data, stored []byte) bool {
	for len(stored) >= 8 {
		size, length := int64(binary.BigEndian.Uint32(stored)), int64(binary.BigEndian.Uint32(stored[4:]))
		if stored = stored[8:]; size > int64(len(data)) || length > int64(len(stored)) || !fillLZ4(data[:size:size], stored[:length]) {
			return false
		}
		data, stored = data[size:], stored[length:]
	}
	return len(data)+len(stored) == 0
}
