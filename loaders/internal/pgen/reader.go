package pgen

import (
	"bufio"
	"errors"
	"io"
)

// Reader gives a file's variants in order.
type Reader struct {
	// Dosed counts the variants so far that had dosages.
	Dosed int

	file    counter
	index   *Index
	variant int
	// calls holds each sample's hard call, and base those of the last variant that was not stored as a difference.
	calls, base []byte
}

// Open reads the header of a file that should be of so many variants and
// samples. It calls findIndex if the file says that its index is in another.
func Open(in io.Reader, variants, samples int, findIndex func() (*Index, error)) (*Reader, error) {
	r := &Reader{file: counter{in: bufio.NewReader(in)}, calls: make([]byte, samples)}
	start, err := r.file.take(3)
	switch {
	case err != nil:
	case string(start[:2]) != Magic || !IsMode(start[2]) || start[2] >= indexAlone:
		err = errors.New("this is not a .pgen file")
	case start[2]&^1 == indexedApart:
		r.index, err = findIndex()
	default:
		r.index = &Index{variants: variants, samples: samples, mode: start[2]}
		err = r.index.read(&r.file)
	}
	return r, err
}

// Next fills in a dose from 0 to 2 for each sample: its dosage, or else its hard call, or else NaN.
func (r *Reader) Next(doses []float64) error {
	if r.index.starts != nil && r.variant%blockVariants == 0 {
		start := r.index.starts[r.variant/blockVariants]
		// Only extensions of the header may come before a block.
		if start < r.file.offset || start > r.file.offset && (r.variant > 0 || r.index.mode&1 == 0) {
			return errDamaged
		}
		if _, err := r.file.take(start - r.file.offset); err != nil {
			return err
		}
		r.base = r.base[:0]
	}
	kind, length := r.index.record(r.variant)
	data, err := r.file.take(length)
	if err != nil {
		return err
	}
	r.variant++
	return r.decode(kind, &record{data: data, samples: len(r.calls)}, doses)
}

// Finish reads what follows the last variant, which can only be extensions.
func (r *Reader) Finish() error {
	more, err := io.Copy(io.Discard, r.file.in)
	if extended := r.index.mode >= variableWidth && r.index.mode&1 == 1; err == nil && more > 0 && !extended {
		return errors.New("the file goes on after its last variant, so it is damaged; copy or write it again")
	}
	return err
}
