package loaders

import (
	"errors"
	"io"
	"math"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/base/packed"
)

// bedCodes turns a byte of a .bed file, whose two-bit codes mean 2, missing, 1 and 0 copies of the first allele, into [packed.Codes].
func bedCodes(b byte) byte {
	const lowBits = 0x55
	low, high := b&lowBits, b>>1&lowBits
	return (low ^ high) | (high^lowBits)<<1
}

// parseGenotypes reads a PLINK 1 .bed file, with the .bim and .fam files beside it.
func parseGenotypes(in *input) (*engine.Table, error) {
	t, err := newPLINKTable(in)
	if err != nil {
		return nil, err
	}
	return t, readDoses(in, t)
}

// readDoses reads the variants, each of which has four samples to a byte, the first in the lowest bits.
func readDoses(in *input, t *engine.Table) error {
	const magicBytes, blockBytes = 3, 1 << 20
	variants, samples := len(t.Rows), len(t.Columns)
	stride := (samples + 3) / 4
	mismatch := func(how string) error {
		return in.errorf("%s in the .bim file and %s in the .fam file take %d bytes, but this file %s",
			naming.Counted(variants, "variant"), naming.Counted(samples, "sample"), magicBytes+variants*stride, how)
	}
	compact := in.packs(float64(variants) * float64(samples))
	bytes := packed.CodeBytes(variants, samples, true)
	if !compact {
		bytes = 0 // They are few beside the table that they are expanded into.
		var err error
		if t.Values, err = in.allocate(variants, samples); err != nil {
			return err
		}
	}
	if err := in.spendOn(variants, samples, bytes); err != nil {
		return err
	}
	codes, perBlock := packed.NewCodes(variants, samples, true), max(1, blockBytes/stride)
	var magic [magicBytes]byte
	_, err := io.ReadFull(in.source, magic[:])
	for first := 0; first < variants && err == nil; first += perBlock {
		count := min(perBlock, variants-first)
		block := codes.Stored(first, count)
		_, err = io.ReadFull(in.source, block)
		for i, b := range block {
			block[i] = bedCodes(b)
		}
		for last := stride - 1; last < len(block); last += stride {
			block[last] &= math.MaxUint8 >> (2 * (4*stride - samples))
		}
		if cancelled := in.ctx.Err(); cancelled != nil {
			return cancelled
		}
		in.options.Progress.Report(float64(first+count) / float64(variants))
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return mismatch("is shorter; it is truncated, or they do not belong together")
	} else if err != nil {
		return in.errorf("%w", err)
	}
	if _, err := io.ReadFull(in.source, magic[:1]); err == nil {
		return mismatch("is longer; they do not belong together")
	} else if !errors.Is(err, io.EOF) {
		return in.errorf("%w", err)
	}
	if !compact {
		return packed.Expand(in.ctx, t.Values, codes)
	}
	numberCells{packed: codes}.giveTo(t)
	return nil
}
