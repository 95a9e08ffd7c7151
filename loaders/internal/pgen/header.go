// Package pgen reads PLINK 2's .pgen files as doses of the alternate alleles, following
// Christopher Chang's "PLINK 2 File Format Specification Draft".
package pgen

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// Magic starts every file, before its storage mode.
const Magic = "\x6c\x1b"

// The storage modes. The lowest bit of the last three says that the file has extensions, which are passed over.
const (
	fixedCalls         = 0x02
	fixedDosages       = 0x03
	fixedPhasedDosages = 0x04
	variableWidth      = 0x10
	indexedApart       = 0x20
	indexAlone         = 0x30
)

// blockVariants is how many variants each part of the header describes.
const blockVariants = 1 << 16

// ErrTruncated is the error for a file that ends too soon.
var ErrTruncated = errors.New("the file stops short, so it is truncated; copy it again")

// IsMode reports whether the third byte of a file is one of PLINK 2's own storage modes, or that of an index.
func IsMode(mode byte) bool {
	return mode >= fixedCalls && mode <= fixedPhasedDosages || mode&^1 == variableWidth || mode&^1 == indexedApart || mode&^1 == indexAlone
}

// Index says how a file's variants are stored.
type Index struct {
	variants, samples int
	mode              byte
	// starts holds the offset of each block's first record.
	starts []uint64
	// types and lengths describe each record, unless all are alike.
	types   []byte
	lengths []uint32
}

// counter reads from a file and knows its place in it.
type counter struct {
	in     *bufio.Reader
	offset uint64
	buffer bytes.Buffer
}

// take returns the next n bytes, which last until the next call. Room for them grows only as they arrive.
func (c *counter) take(n uint64) ([]byte, error) {
	c.buffer.Reset()
	got, err := io.CopyN(&c.buffer, c.in, int64(min(n, 1<<62)))
	if c.offset += uint64(got); errors.Is(err, io.EOF) {
		err = ErrTruncated
	}
	return c.buffer.Bytes(), err
}

// ReadIndex reads a .pgen.pgi file, which should be of so many variants and samples.
func ReadIndex(in io.Reader, variants, samples int) (*Index, error) {
	c := &counter{in: bufio.NewReader(in)}
	start, err := c.take(3)
	if err != nil || string(start[:2]) != Magic || start[2]&^1 != indexAlone {
		return nil, errors.New("this is not the index of a .pgen file")
	}
	index := &Index{variants: variants, samples: samples, mode: indexedApart | start[2]&1}
	return index, index.read(c)
}

// read takes the header from its fourth byte on.
func (x *Index) read(c *counter) error {
	header, err := c.take(9)
	if err != nil {
		return err
	}
	variants, samples, layout := binary.LittleEndian.Uint32(header), binary.LittleEndian.Uint32(header[4:]), header[8]
	if int64(variants) != int64(x.variants) || int64(samples) != int64(x.samples) {
		return fmt.Errorf("it has %d variants and %d samples, but the files beside it list %d and %d; they do not belong together",
			variants, samples, x.variants, x.samples)
	}
	if layout&8 != 0 {
		return errors.New("its header is of a kind that the specification reserves; rewrite it with plink2 --make-pgen")
	}
	if x.mode < variableWidth {
		_, err = c.take(uint64(provisionalBytes(layout, x.variants)))
		return err
	}
	starts, err := c.take(uint64(8 * ceilDiv(x.variants, blockVariants)))
	for i := 0; i < len(starts) && err == nil; i += 8 {
		x.starts = append(x.starts, binary.LittleEndian.Uint64(starts[i:]))
	}
	for first := 0; first < x.variants && err == nil; first += blockVariants {
		err = x.readBlock(c, layout, min(blockVariants, x.variants-first))
	}
	return err
}

func (x *Index) readBlock(c *counter, layout byte, count int) error {
	typeBits, lengthBytes, alleleBytes := 4+int(layout&4), 1+int(layout&3), int(layout>>4&3)
	typeBytes := ceilDiv(count*typeBits, 8)
	block, err := c.take(uint64(typeBytes + count*(lengthBytes+alleleBytes) + provisionalBytes(layout, count)))
	if err != nil {
		return err
	}
	for i := range count {
		x.types = append(x.types, packedAt(block, i, typeBits))
		x.lengths = append(x.lengths, littleEndian(block[typeBytes+i*lengthBytes:][:lengthBytes]))
	}
	return nil
}

// provisionalBytes is the size of the flags that say which reference alleles are only guesses.
func provisionalBytes(layout byte, variants int) int {
	if layout>>6 == 3 {
		return ceilDiv(variants, 8)
	}
	return 0
}

// record returns the type and the length of a variant's record.
func (x *Index) record(variant int) (kind byte, length uint64) {
	calls := uint64(ceilDiv(x.samples, 4))
	switch x.mode {
	case fixedCalls:
		return 0, calls
	case fixedDosages:
		return allDosages, calls + 2*uint64(x.samples)
	case fixedPhasedDosages:
		return allDosages | phasedDosages, calls + 4*uint64(x.samples)
	}
	return x.types[variant], uint64(x.lengths[variant])
}

func ceilDiv(n, by int) int { return (n + by - 1) / by }

// packedAt returns an item of 1, 2, 4 or 8 bits. The first is in the lowest bits of the first byte.
func packedAt(packed []byte, i, bits int) byte {
	return packed[i*bits/8] >> (i * bits % 8) & (1<<bits - 1)
}

func littleEndian(data []byte) (n uint32) {
	for i, b := range data {
		n |= uint32(b) << (8 * i)
	}
	return n
}
