package loaders

import (
	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/pgen"
)

// parsePGEN reads a PLINK 2 .pgen file as doses of the alternate alleles, with the .pvar and .psam files beside it.
func parsePGEN(in *input) (*engine.Table, error) {
	t, err := newPLINKTable(in)
	if err != nil {
		return nil, err
	}
	variants, samples := len(t.Rows), len(t.Columns)
	var indexErr error
	r, err := pgen.Open(in.source, variants, samples, func() (index *pgen.Index, _ error) {
		index, indexErr = readPGENIndex(in, variants, samples)
		return index, indexErr
	})
	if indexErr != nil {
		return nil, indexErr
	} else if err != nil {
		return nil, in.errorf("%w", err)
	}
	doses, err := in.readRows(variants, samples, func(v int, into []float64) error {
		if err := r.Next(into); err != nil {
			return in.errorf("variant %d (%s): %w", v+1, naming.Quote(t.Rows[v]), err)
		}
		return nil
	})
	if doses.giveTo(t); err != nil {
		return nil, err
	}
	if err := r.Finish(); err != nil {
		return nil, in.errorf("%w", err)
	}
	if r.Dosed > 0 {
		in.notef("read dosages for %d of %s, and hard calls where there was none", r.Dosed, naming.Counted(variants, "variant"))
	}
	return t, nil
}

func readPGENIndex(genotypes *input, variants, samples int) (*pgen.Index, error) {
	wanted := withoutExtension(genotypes.path) + ".pgen.pgi"
	path := firstExisting(wanted)
	if path == "" {
		return nil, genotypes.errorf("this .pgen file needs its index, %s, beside it", wanted)
	}
	return readCompanion(genotypes, path, func(in *input) (*pgen.Index, error) {
		index, err := pgen.ReadIndex(in.source, variants, samples)
		if err != nil {
			return nil, in.errorf("%w", err)
		}
		return index, nil
	})
}
