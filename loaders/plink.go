package loaders

import (
	"errors"
	"io"
	"math"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
	"biview/loaders/internal/text"
)

// bedDoses gives the copies of the first allele for each two-bit code of a .bed file.
var bedDoses = [4]float64{2, math.NaN(), 1, 0}

// parseGenotypes reads a PLINK 1 .bed file, with the .bim and .fam files beside it.
func parseGenotypes(in *input) (*engine.Table, error) {
	stem := withoutExtension(in.path)
	fam, err := readSixColumns(in, stem, ".fam")
	if err != nil {
		return nil, err
	}
	bim, err := readSixColumns(in, stem, ".bim")
	if err != nil {
		return nil, err
	}
	t := &engine.Table{Rows: bim[1], Columns: plinkIDs(in, fam[0], fam[1]), SamplesIn: engine.InColumns}
	for i := range t.Rows {
		texts := []string{t.Rows[i], bim[0][i], bim[3][i], bim[5][i], bim[4][i]}
		nameVariant(texts)
		t.Rows[i] = texts[0]
	}
	in.fillNames(t.Columns, "column")
	// Chromosome 0 stands for unknown.
	hide(bim[0], "0")
	t.RowAnnotations = in.annotations(t.Rows, variantFields([]string{"chr", "pos", "counted", "other"}, naming.Pick(bim, []int{0, 3, 4, 5})))
	var pedigree []engine.Field
	for _, column := range []int{0, 2, 3, 4, 5} {
		pedigree = append(pedigree, engine.Field{Name: famNames[column], Values: fam[column]})
	}
	tidyPedigree(pedigree)
	t.ColumnAnnotations = in.annotations(t.Columns, pedigree)
	if t.Values, err = in.allocate(len(t.Rows), len(t.Columns)); err != nil {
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

func readSixColumns(bed *input, stem, extension string) ([][]string, error) {
	path := firstExisting(stem + extension)
	if path == "" {
		return nil, bed.errorf("a PLINK .bed file needs %s beside it", stem+extension)
	}
	return readCompanion(bed, path, func(in *input) ([][]string, error) {
		m, err := readMatrix(in, rowFormat{texts: 6, isRow: func(line text.Line) bool { return line.Text[0] != '#' }, parse: func(line text.Line, into *row) error {
			cells := strings.Fields(line.Text)
			if len(cells) != len(into.texts) {
				return in.lineErrorf(line.Number, "%s where a %s file has 6; it is ragged or truncated", naming.Counted(len(cells), "cell"), extension)
			}
			for i, cell := range cells {
				into.texts[i] = in.keep(cell, line.Number)
			}
			return nil
		}})
		if err == nil && m.lines.rows == 0 {
			err = in.errorf("the file is empty")
		}
		if err != nil {
			return nil, err
		}
		return m.texts, nil
	})
}
