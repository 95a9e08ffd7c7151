package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math/bits"

	"github.com/parquet-go/parquet-go/format"
)

// column reads one leaf of the schema, a page at a time.
type column struct {
	file *File
	name string
	// leaf is its place in each row group, and level the definition level of a value that is not null.
	leaf        int
	level       int32
	kind        format.Type
	width       int
	write       cellWriter
	categorical bool

	// offset is where the next page starts, and left counts the values of the chunk from there on.
	offset, left int64
	codec        format.CompressionCodec
	dictionary   values
	page         page
	// held is its share of the file's count.
	held int64
}

// page is the values of a data page that are still to be given.
type page struct {
	count int
	// levels is nil if no value can be null, and codes unless the values are a dictionary.
	levels, codes []int32
	values        values
	next          int
}

func (c *column) start(group *rowGroup) error {
	about := &group.Chunks[c.leaf].About
	if group.Chunks[c.leaf].OtherFile != "" {
		return errors.New("this file only lists the parts of a Parquet dataset; join them into one file")
	}
	if about.Values != group.Rows || about.Type != c.kind {
		return damaged("a column does not fit its row group")
	}
	c.offset, c.left, c.codec, c.dictionary, c.page = about.DataOffset, about.Values, about.Codec, values{}, page{}
	// Some writers give 0 for no dictionary.
	if first := about.DictionaryOffset; first > 0 && (first < c.offset || c.offset == 0) {
		c.offset = first
	}
	return nil
}

// appendCell adds the next value to a line.
func (c *column) appendCell(line []byte) ([]byte, error) {
	p := &c.page
	for p.count == 0 {
		if err := c.readPage(); err != nil {
			return nil, err
		}
	}
	p.count--
	if p.levels != nil && p.levels[len(p.levels)-1-p.count] != c.level {
		return line, nil
	}
	index := p.next
	if p.next++; p.codes != nil {
		index = int(p.codes[index])
	}
	return c.write(line, p.values.at(index)), nil
}

func (c *column) readPage() error {
	header, err := c.readHeader()
	if err != nil {
		return err
	}
	stored, err := c.file.bytesAt(c.offset, int64(header.CompressedPageSize))
	if err != nil {
		return err
	}
	c.offset += int64(len(stored))
	if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(stored) {
		return damaged("a page fails its checksum")
	}
	size := int(header.UncompressedPageSize)
	switch header.Type {
	case format.DictionaryPage:
		err = c.readDictionary(header.DictionaryPageHeader.V, stored, size)
	case format.DataPage:
		err = c.readVersion1(header.DataPageHeader.V, stored, size)
	case format.DataPageV2:
		err = c.readVersion2(header.DataPageHeaderV2.V, stored, size)
	case format.IndexPage:
	}
	held := c.dictionary.bytes() + 4*int64(len(c.page.levels)+len(c.page.codes))
	if c.page.codes == nil {
		held += c.page.values.bytes()
	}
	c.file.held.Add(held - c.held)
	c.held = held
	return err
}

// readHeader tries ever more bytes, since a header does not say how long it is.
func (c *column) readHeader() (*format.PageHeader, error) {
	const usual, longest = 256, 16 << 20
	for length := int64(usual); ; length *= 16 {
		encoded, err := c.file.bytesAt(c.offset, min(length, c.file.size-c.offset))
		if err != nil {
			return nil, err
		}
		header := new(format.PageHeader)
		if used, err := decodeThrift(encoded, header, c.file.limit); err == nil {
			c.offset += int64(used)
			return header, nil
		}
		if int64(len(encoded)) < length || length >= longest {
			return nil, damaged("a page's header cannot be read")
		}
	}
}

func (c *column) readDictionary(header format.DictionaryPageHeader, stored []byte, size int) error {
	data, err := c.unpack(stored, size)
	if err == nil {
		c.dictionary, err = c.plain(data, int(header.NumValues))
	}
	return err
}

// readVersion1 reads a page of version 1, whose levels are compressed with its values.
func (c *column) readVersion1(header format.DataPageHeader, stored []byte, size int) error {
	data, err := c.unpack(stored, size)
	if err != nil {
		return err
	}
	var levels []byte
	if c.level > 0 {
		if header.DefinitionLevelEncoding == format.BitPacked {
			return unsupported("the encoding BIT_PACKED")
		}
		if levels, data, err = cutCounted(data); err != nil {
			return err
		}
	}
	return c.decodePage(int(header.NumValues), levels, data, header.Encoding)
}

func (c *column) readVersion2(header format.DataPageHeaderV2, stored []byte, size int) error {
	start := int(header.RepetitionLevelsByteLength)
	end := start + int(header.DefinitionLevelsByteLength)
	if start < 0 || end < start || end > len(stored) {
		return errShortPage
	}
	data := stored[end:]
	if header.IsCompressed.V || !header.IsCompressed.Valid {
		var err error
		if data, err = c.unpack(data, size-end); err != nil {
			return err
		}
	}
	return c.decodePage(int(header.NumValues), stored[start:end], data, header.Encoding)
}

func (c *column) decodePage(count int, levels, data []byte, encoding format.Encoding) (err error) {
	// A value may need a level, and a code or eight bytes.
	const valueBytes = 12
	if c.left -= int64(count); count < 0 || c.left < 0 {
		return damaged("a page has more values than its row group")
	}
	if err := c.file.checkRoom(int64(count) * valueBytes); err != nil {
		return err
	}
	p, present := page{count: count}, count
	if c.level > 0 {
		if p.levels, err = runs(levels, bits.Len32(uint32(c.level)), count); err != nil {
			return err
		}
		for _, level := range p.levels {
			if level != c.level {
				present--
			}
		}
	}
	if present == count {
		p.levels = nil
	}
	if present > 0 {
		if p.values, p.codes, err = c.decode(data, encoding, present); err != nil {
			return err
		}
	}
	c.page = p
	return nil
}

// cutCounted splits off the bytes whose length is given by the four before them.
func cutCounted(data []byte) (counted, rest []byte, err error) {
	if len(data) < 4 || int64(binary.LittleEndian.Uint32(data)) > int64(len(data)-4) {
		return nil, nil, errShortPage
	}
	end := 4 + int(binary.LittleEndian.Uint32(data))
	return data[4:end], data[end:], nil
}

var errShortPage = damaged("a page holds less than its header says")

func unsupported(what string) error {
	return fmt.Errorf("this Parquet file uses %s, which biview does not read; write it again with pandas' or Arrow's defaults", what)
}
