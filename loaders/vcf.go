package loaders

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

const (
	vcfHeader = "#CHROM\tPOS\tID\tREF"
	// vcfFixed counts the columns before the samples, of which FORMAT is the last.
	vcfFixed = 9
)

// vcfFields are the annotations kept, after the id, and vcfColumns the columns of all.
var (
	vcfFields  = []string{"chr", "pos", "ref", "alt", "filter"}
	vcfColumns = []int{2, 0, 1, 3, 4, 6}
)

// vcfReader reads the records of a VCF 4 file as doses of the alternate allele.
type vcfReader struct {
	in    *input
	names []string
	// These count the variants.
	dosed, multiallelic, filtered atomic.Int64
	uncalled                      tally
}

func parseVCF(in *input) (*engine.Table, error) {
	for in.startsWith("##") {
		in.next()
	}
	if !in.startsWith("#CHROM") {
		return nil, in.lineErrorf(cmp.Or(in.peek().Number, in.scanner.Number()+1), "a VCF file needs its #CHROM line here")
	}
	header, _ := in.next()
	if err := in.budget.spend(int64(text.Tab.Count(header.Text)) * nameCost); err != nil {
		return nil, in.errorf("%w", err)
	}
	r := &vcfReader{in: in, names: in.keepAll(strings.Split(strings.TrimSpace(header.Text), "\t"), header.Number)}
	if len(r.names) <= vcfFixed {
		return nil, in.lineErrorf(header.Number, "this VCF file has no samples, or its columns are not separated by tabs")
	}
	m, err := readMatrix(in, rowFormat{numbers: len(r.names) - vcfFixed, texts: len(vcfColumns), isRow: r.isRecord, parse: r.parse})
	if err != nil {
		return nil, err
	}
	if m.lines.rows == 0 && r.uncalled.count > 0 {
		return nil, in.lineErrorf(r.uncalled.firstLine, "this record has neither dosages (DS) nor genotypes (GT), nor has any other; call the genotypes first")
	}
	r.report(m.lines.rows)
	t := &engine.Table{Rows: m.texts[0], Columns: r.names[vcfFixed:], SamplesIn: engine.InColumns}
	m.numbers.giveTo(t)
	in.fillNames(t.Columns, "column")
	t.RowAnnotations = in.annotations(t.Rows, variantFields(vcfFields, m.texts[1:]))
	return t, nil
}

func variantFields(names []string, columns [][]string) []engine.Field {
	fields := make([]engine.Field, len(names))
	for i, name := range names {
		fields[i] = engine.Field{Name: name, Values: columns[i], Categorical: name != "pos"}
	}
	return fields
}

// nameVariant names a variant that has no id by its place and alleles. texts holds the id, then those four.
func nameVariant(texts []string) {
	if texts[0] == "." || texts[0] == "" {
		texts[0] = strings.Join(texts[1:5], ":")
	}
}

func (r *vcfReader) report(variants int) {
	if dosed := int(r.dosed.Load()); dosed > 0 {
		r.in.notef("read dosages (DS) for %d of %s, and counted alternate alleles (GT) where there was none", dosed, naming.Counted(variants, "variant"))
	}
	noteVariants(r.in, int(r.multiallelic.Load()), int(r.filtered.Load()))
	r.uncalled.note(r.in, "skipped %s with neither genotypes (GT) nor dosages (DS)", "record")
}

func noteVariants(in *input, multiallelic, filtered int) {
	if multiallelic > 0 {
		in.notef("added up the alternate alleles of %s", naming.Counted(multiallelic, "multiallelic variant"))
	}
	if filtered > 0 {
		in.notef("kept %s whose FILTER is not PASS", naming.Counted(filtered, "variant"))
	}
}

func failsFilter(filter string) bool { return filter != "PASS" && filter != "." }

// isRecord passes over comments, and over whole records that give no genotypes, such as those with only read depths.
func (r *vcfReader) isRecord(line text.Line) bool {
	if line.Text[0] == '#' {
		return false
	}
	var format string
	for rest, i := line.Text, 0; i < vcfFixed; i++ {
		format, rest, _ = strings.Cut(rest, "\t")
	}
	for key := range strings.SplitSeq(format, ":") {
		if key == "GT" || key == "DS" {
			return true
		}
	}
	if isRagged := strings.Count(strings.TrimRight(line.Text, "\t "), "\t")+1 != len(r.names); isRagged {
		return true
	}
	r.uncalled.add(line.Number)
	return false
}

func (r *vcfReader) parse(line text.Line, into *row) error {
	rest := strings.TrimRight(line.Text, "\t ")
	if cells := strings.Count(rest, "\t") + 1; cells != len(r.names) {
		return r.in.lineErrorf(line.Number, "%s where the #CHROM line has %d; the file is ragged or truncated", naming.Counted(cells, "cell"), len(r.names))
	}
	var fixed [vcfFixed]string
	for i := range fixed {
		fixed[i], rest, _ = strings.Cut(rest, "\t")
	}
	if _, err := strconv.ParseUint(fixed[1], 10, 63); err != nil {
		return r.in.cellErrorf(line.Number, 1, r.names[1], "%s is not a position", naming.Quote(fixed[1]))
	}
	for i, column := range vcfColumns {
		into.texts[i] = r.in.keep(fixed[column], line.Number)
	}
	nameVariant(into.texts)
	keys := strings.Split(fixed[vcfFixed-1], ":")
	genotype, dosage := slices.Index(keys, "GT"), slices.Index(keys, "DS")
	countIf(&r.dosed, dosage >= 0)
	countIf(&r.multiallelic, strings.Contains(fixed[4], ","))
	countIf(&r.filtered, failsFilter(fixed[6]))
	for i := range into.numbers {
		var cell string
		var ok bool
		cell, rest = cutByte(rest, '\t')
		if into.numbers[i], ok = dose(cell, genotype, dosage); !ok {
			return r.in.cellErrorf(line.Number, vcfFixed+i, r.names[vcfFixed+i], "%s does not fit FORMAT %s", naming.Quote(cell), naming.Quote(fixed[vcfFixed-1]))
		}
	}
	return nil
}

func countIf(count *atomic.Int64, condition bool) {
	if condition {
		count.Add(1)
	}
}
