package parquet

import "encoding/binary"

// varints reads numbers of variable length. After a failure, bad is set and all are 0.
type varints struct {
	data []byte
	bad  bool
}

func (r *varints) take(n uint64) []byte {
	if r.bad = r.bad || n > uint64(len(r.data)); r.bad {
		return nil
	}
	taken := r.data[:n]
	r.data = r.data[n:]
	return taken
}

func (r *varints) unsigned() uint64 {
	number, used := binary.Uvarint(r.data)
	if r.bad = r.bad || used <= 0; r.bad {
		return 0
	}
	r.data = r.data[used:]
	return number
}

func (r *varints) zigzag() int64 {
	number := r.unsigned()
	return int64(number>>1) ^ -int64(number&1)
}

// deltas reads count numbers, stored as blocks of differences whose parts each have their own width.
func (r *varints) deltas(count int) []int64 {
	const largestBlock = 1 << 24
	block, parts, total, first := r.unsigned(), r.unsigned(), r.unsigned(), r.zigzag()
	if r.bad = r.bad || total != uint64(count) || block > largestBlock || parts == 0 || block < 8*parts || parts > block; r.bad {
		return nil
	}
	numbers, perPart := append(make([]int64, 0, count), first), int(block/parts)
	for len(numbers) < count && !r.bad {
		least := r.zigzag()
		for _, width := range r.take(parts) {
			if len(numbers) == count {
				break
			}
			packed := r.take(uint64(perPart*int(width)+7) / 8)
			if r.bad = r.bad || width > 64; r.bad {
				return nil
			}
			for i := range min(perPart, count-len(numbers)) {
				numbers = append(numbers, numbers[len(numbers)-1]+least+int64(bitsAt(packed, i*int(width), int(width))))
			}
		}
	}
	return numbers
}

func deltaNumbers(data []byte, count, width int) (values, error) {
	r := varints{data: data}
	numbers := r.deltas(count)
	if r.bad {
		return values{}, errShortPage
	}
	v := values{data: make([]byte, 0, count*width+8), count: count, width: width}
	for _, number := range numbers {
		v.data = binary.LittleEndian.AppendUint64(v.data, uint64(number))[:len(v.data)+width]
	}
	return v, nil
}

// deltaBytes reads the lengths of all values and then their bytes. If shared is set, it
// first reads how many bytes each takes from the start of the one before.
func (c *column) deltaBytes(data []byte, count int, shared bool) (values, error) {
	r, prefixes := varints{data: data}, make([]int64, count)
	if shared {
		prefixes = r.deltas(count)
	}
	lengths := r.deltas(count)
	if r.bad {
		return values{}, errShortPage
	}
	v, start := values{count: count, ends: make([]int, count)}, 0
	for i := range v.ends {
		prefix, suffix := int(int32(prefixes[i])), r.take(uint64(uint32(lengths[i])))
		if r.bad || prefix < 0 || start+prefix > len(v.data) || c.width != variableWidth && prefix+len(suffix) != c.width {
			return values{}, errShortPage
		}
		if err := c.file.checkRoom(int64(len(v.data) + prefix)); err != nil {
			return values{}, err
		}
		v.data, start = append(append(v.data, v.data[start:start+prefix]...), suffix...), len(v.data)
		v.ends[i] = len(v.data)
	}
	return v, nil
}
