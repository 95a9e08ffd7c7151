package loaders

import (
	"errors"
	"io"
	"math"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

// bedDoses gives the copies of the first allele for each two-bit code of a .bed file.
var bedDoses = [4]float64{2, math.NaN(), 1, 0}

// parseGenotypes reads a PLINK 1 .bed file, with the .bim and .fam files beside it.
func parseGenotypes(in *input) (*engine.Table, error) {
	t, err := newPLINKTable(in)
	if err != nil {
		return nil, err
	}
	return t, readDoses(in, t)
}

// readDoses unpacks the variants, each of which has four samples to a byte, the first in the lowest bits.
func readDoses(in *input, t *engine.Table) error {
	const magicBytes, blockBytes = 3, 1 << 20
	variants, samples := len(t.Rows), len(t.Columns)
	stride := (samples + 3) / 4
	mismatch := func(how string) error {
		return in.errorf("%s in the .bim file and %s in the .fam file take %d bytes, but this file %s",
			naming.Counted(variants, "variant"), naming.Counted(samples, "sample"), magicBytes+variants*stride, how)
	}
	perBlock := max(1, blockBytes/stride)
	packed := make([]byte, max(magicBytes, min(perBlock, variants)*stride))
	_, err := io.ReadFull(in.source, packed[:magicBytes])
	for first := 0; first < variants && err == nil; first += perBlock {
		count := min(perBlock, variants-first)
		if _, err = io.ReadFull(in.source, packed[:count*stride]); err != nil {
			break
		}
		parts := min(count, parallel.Workers())
		err = parallel.For(in.ctx, parts, func(part int) {
			for v := part * count / parts; v < (part+1)*count/parts; v++ {
				codes, doses := packed[v*stride:], t.Values[(first+v)*samples:][:samples]
				for s := range doses {
					doses[s] = bedDoses[codes[s/4]>>(s%4*2)&3]
				}
			}
		})
		in.options.Progress.Report(float64(first+count) / float64(variants))
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return mismatch("is shorter; it is truncated, or they do not belong together")
	} else if err != nil {
		return in.errorf("%w", err)
	}
	if _, err := io.ReadFull(in.source, packed[:1]); err == nil {
		return mismatch("is longer; they do not belong together")
	} else if !errors.Is(err, io.EOF) {
		return in.errorf("%w", err)
	}
	return nil
}
