package loaders

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/source"
)

// ReadTable reads a table of numbers with named rows and columns: a plain table
// or a workbook, Parquet, BIOM 1, phenotype BED, GCT, a GEO series matrix, the output of QIIME,
// MetaPhlAn or featureCounts, VCF, PLINK's .raw, .traw, .bed or .pgen, or Matrix Market.
// Columns of text become annotations.
func ReadTable(ctx context.Context, path string, o Options) (*engine.Table, error) {
	t, notices, err := read(ctx, path, o, func(in *input) (*engine.Table, error) {
		in.compactFrom = o.CompactFrom
		return parseTable(in)
	})
	if err != nil {
		return nil, err
	}
	t.Notices = notices
	return t, nil
}

func parseTable(in *input) (*engine.Table, error) {
	if extension := filepath.Ext(in.path); extension == ".bim" || extension == ".fam" {
		return nil, in.errorf("this file only describes the genotypes; name %s.bed instead", withoutExtension(in.path))
	}
	if extension := filepath.Ext(strings.TrimSuffix(in.path, ".zst")); extension == ".pvar" || extension == ".pgi" {
		return nil, in.errorf("this file only describes the genotypes; name %s.pgen instead", strings.TrimSuffix(withoutExtension(in.path), ".pgen"))
	}
	parse := specialFormat(in)
	if parse == nil {
		parse = parsePlainTable
	}
	t, err := parse(in)
	if err != nil {
		return nil, err
	}
	// A format with numbers of its own has yet to see the user's codes for missing.
	if in.tidies() && !in.used["--decimal"] {
		if _, err := in.hide(t, notationOf(in.options).naNumbers...); err != nil {
			return nil, err
		}
	}
	if in.packIfDense(t); len(t.Values) == 0 && t.Compact == nil {
		return nil, in.errorf("the table has %s and %s of numbers", naming.Counted(len(t.Rows), "row"), naming.Counted(len(t.Columns), "column"))
	}
	t.Source = in.name
	in.passOnTidying(t)
	return t, nil
}

// specialFormat returns the parser of a format that announces itself in its first bytes, or nil.
func specialFormat(in *input) func(*input) (*engine.Table, error) {
	switch {
	case in.source.Format == source.PLINK1:
		return parseGenotypes
	case in.source.Format == source.PLINK2:
		return parsePGEN
	case in.source.Format == source.JSON:
		return parseBIOM
	case in.startsWith("##fileformat=VCF"), in.startsWith(vcfHeader):
		return parseVCF
	case in.startsWith(marketBanner):
		return parseMarketTable
	case gctVersion().MatchString(in.peek().Text):
		return parseGCT
	case in.startsWith("!Series_"), in.startsWith("!Sample_"):
		return parseSeriesMatrix
	case in.isMothur():
		return parseMothur
	}
	return nil
}

func parsePlainTable(in *input) (*engine.Table, error) {
	g, err := findGrid(in, askIfUnclear)
	if err != nil {
		return nil, err
	}
	if in.tidies() {
		g.namePLINKColumns()
		if err := g.nameFamilyColumn(); err != nil {
			return nil, err
		}
	}
	if long, err := g.planLongView(); err != nil {
		return nil, err
	} else if long != nil {
		return long.readLongView()
	}
	return g.readTable()
}

func (g *grid) readTable() (*engine.Table, error) {
	p := g.recognise()
	t, err := p.read()
	if err != nil {
		return nil, err
	}
	if p.finish != nil {
		p.finish(t)
	}
	if p.check != nil {
		return t, p.check(t)
	}
	if g.hasPLINKPhenotypes() && !g.headed("fid", "iid", "pat") {
		hidden, err := g.in.hide(t, plinkMissing)
		if err != nil {
			return nil, err
		}
		g.notePLINKMissing(hidden)
	}
	dropTotals(g.in, t)
	if !g.in.tidies() {
		noteSummaries(g.in, t)
	}
	return t, nil
}

// unnamed stands in for the name of a row or column, counted from 0. It holds
// the file's name so that two files are never matched by position unasked.
func (in *input) unnamed(what string, index int) string {
	if in.standsAlone {
		return countingName(index)
	}
	return fmt.Sprintf("%s %d of %s", what, index+1, in.name)
}

// annotations returns the fields with their ids, or nil if there are none.
func (in *input) annotations(ids []string, fields []engine.Field) *engine.Annotations {
	if len(fields) == 0 {
		return nil
	}
	return &engine.Annotations{Source: in.name, IDs: ids, Fields: fields}
}
