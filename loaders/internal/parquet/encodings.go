package parquet

import (
	"encoding/binary"
	"slices"

	"github.com/parquet-go/parquet-go/format"
)

// values are decoded values, end to end.
type values struct {
	data         []byte
	count, width int
	// ends has the end of each value, if their width is variable.
	ends []int
}

func (v *values) at(i int) []byte {
	switch {
	case v.width != variableWidth:
		return v.data[i*v.width:][:v.width]
	case i == 0:
		return v.data[:v.ends[0]]
	}
	return v.data[v.ends[i-1]:v.ends[i]]
}

func (v *values) bytes() int64 { return int64(len(v.data) + 8*len(v.ends)) }

// decode reads count values as Encodings.md of the format's specification has them.
// If codes is not nil, it picks them from a dictionary.
func (c *column) decode(data []byte, encoding format.Encoding, count int) (v values, codes []int32, err error) {
	isBytes := c.kind == format.ByteArray || c.kind == format.FixedLenByteArray
	switch {
	case encoding == format.Plain:
		v, err = c.plain(data, count)
	case encoding == format.PlainDictionary, encoding == format.RLEDictionary: //nolint:staticcheck // Older writers still use the first.
		v = c.dictionary
		codes, err = dictionaryCodes(data, count, v.count)
	case encoding == format.RLE && c.kind == format.Boolean:
		v = values{data: []byte{0, 1}, count: 2, width: 1}
		if data, _, err = cutCounted(data); err == nil {
			codes, err = runs(data, 1, count)
		}
	case encoding == format.ByteStreamSplit && c.width != variableWidth:
		v, err = joinStreams(data, count, c.width)
	case encoding == format.DeltaBinaryPacked && (c.kind == format.Int32 || c.kind == format.Int64):
		v, err = deltaNumbers(data, count, c.width)
	case encoding == format.DeltaLengthByteArray && isBytes, encoding == format.DeltaByteArray && isBytes:
		v, err = c.deltaBytes(data, count, encoding == format.DeltaByteArray)
	default:
		err = unsupported("the encoding " + encoding.String())
	}
	return v, codes, err
}

func (c *column) plain(data []byte, count int) (values, error) {
	v := values{count: count, width: c.width}
	switch {
	case count < 0:
		return v, errShortPage
	case c.kind == format.Boolean && count <= 8*len(data):
		v.data = make([]byte, count)
		for i := range v.data {
			v.data[i] = byte(bitsAt(data, i, 1))
		}
	case c.width == variableWidth && count <= len(data)/4:
		// Closing up the values in place never overtakes the reading.
		v.data, v.ends = data[:0], make([]int, count)
		for i := range v.ends {
			value, rest, err := cutCounted(data)
			if err != nil {
				return v, err
			}
			v.data, data = append(v.data, value...), rest
			v.ends[i] = len(v.data)
		}
	case c.width != variableWidth && count <= len(data)/c.width:
		v.data = data
	default:
		return v, errShortPage
	}
	return v, nil
}

func dictionaryCodes(data []byte, count, entries int) ([]int32, error) {
	if len(data) == 0 || data[0] > 32 {
		return nil, errShortPage
	}
	codes, err := runs(data[1:], int(data[0]), count)
	if err == nil && slices.ContainsFunc(codes, func(code int32) bool { return code < 0 || int(code) >= entries }) {
		err = damaged("a value is not in its dictionary")
	}
	return codes, err
}

// runs reads count numbers of some width in bits, from runs that either repeat one number or pack groups of eight.
func runs(data []byte, width, count int) ([]int32, error) {
	numbers := make([]int32, 0, count)
	for len(numbers) < count {
		header, used := binary.Uvarint(data)
		if used <= 0 {
			return nil, errShortPage
		}
		data = data[used:]
		length, packed := int(min(header>>1, uint64(count))), header&1 == 1
		size, step := (width+7)/8, 0
		if packed {
			length, step = min(8*length, count-len(numbers)), width
			size = (length*width + 7) / 8
		}
		if size > len(data) {
			return nil, errShortPage
		}
		for i := range min(length, count-len(numbers)) {
			numbers = append(numbers, int32(bitsAt(data, i*step, width)))
		}
		data = data[size:]
	}
	return numbers, nil
}

// bitsAt reads up to 64 bits, counted from the lowest of the first byte.
func bitsAt(data []byte, first, width int) uint64 {
	var number uint64
	at, skipped := first/8, first%8
	if skipped+width <= 64 && at+8 <= len(data) {
		number = binary.LittleEndian.Uint64(data[at:]) >> skipped
	} else if width > 0 {
		number = uint64(data[at]) >> skipped
		for got := 8 - skipped; got < width; got += 8 {
			at++
			number |= uint64(data[at]) << got
		}
	}
	return number & (1<<width - 1)
}

// joinStreams reads values whose first bytes all come first, then their second bytes, and so on.
func joinStreams(data []byte, count, width int) (values, error) {
	if len(data) != count*width {
		return values{}, errShortPage
	}
	v := values{data: make([]byte, len(data)), count: count, width: width}
	for stream := range width {
		for i, b := range data[stream*count:][:count] {
			v.data[i*width+stream] = b
		}
	}
	return v, nil
}
