package loaders

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/decimal"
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
	isRecord := func(line text.Line) bool { return line.Text[0] != '#' }
	m, err := readMatrix(in, rowFormat{numbers: len(r.names) - vcfFixed, texts: len(vcfColumns), isRow: isRecord, parse: r.parse})
	if err != nil {
		return nil, err
	}
	r.report(m.lines.rows)
	t := &engine.Table{Rows: m.texts[0], Columns: r.names[vcfFixed:], Values: m.numbers, SamplesIn: engine.InColumns}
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
	if n := int(r.multiallelic.Load()); n > 0 {
		r.in.notef("added up the alternate alleles of %s", naming.Counted(n, "multiallelic variant"))
	}
	if n := int(r.filtered.Load()); n > 0 {
		r.in.notef("kept %s whose FILTER is not PASS", naming.Counted(n, "variant"))
	}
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
	if genotype < 0 && dosage < 0 {
		return r.in.cellErrorf(line.Number, vcfFixed-1, "FORMAT", "%s has neither dosages (DS) nor genotypes (GT)", naming.Quote(fixed[vcfFixed-1]))
	}
	countIf(&r.dosed, dosage >= 0)
	countIf(&r.multiallelic, strings.Contains(fixed[4], ","))
	countIf(&r.filtered, fixed[6] != "PASS" && fixed[6] != ".")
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

// cutByte is strings.Cut, but quicker for parts of a few bytes.
func cutByte(s string, sep byte) (before, after string) {
	for i := range len(s) {
		if s[i] == sep {
			return s[:i], s[i+1:]
		}
	}
	return s, ""
}

// dose reads one sample's cell, given the places of GT and DS among its parts, or -1.
func dose(cell string, genotype, dosage int) (float64, bool) {
	if doses := part(cell, dosage); doses != "" && doses[0] != '.' || len(doses) > 1 && doses[1] != ',' {
		sum := 0.0
		for doses != "" {
			var one string
			one, doses = cutByte(doses, ',')
			value, ok := decimal.Parse(one, '.')
			if !ok {
				return math.NaN(), one == "." || strings.EqualFold(one, "nan")
			}
			sum += value
		}
		return sum, true
	}
	if genotype < 0 {
		return math.NaN(), cell != ""
	}
	return countAlternates(part(cell, genotype))
}

// part returns one of a cell's parts, or "" if it is among those left off the end.
func part(cell string, index int) (found string) {
	for range index + 1 {
		found, cell = cutByte(cell, ':')
	}
	return found
}

// countAlternates counts the alleles other than 0 in a genotype such as 0/1 or 1|2. If any is unknown, so is the count.
func countAlternates(genotype string) (float64, bool) {
	count, digits, alternate := 0.0, 0, false
	for i := range len(genotype) {
		switch c := genotype[i]; {
		case c-'0' <= 9:
			if digits++; c != '0' && !alternate {
				count, alternate = count+1, true
			}
		case c == '.':
			count, digits = math.NaN(), 1
		// From VCF 4.4 the first allele too may have a mark of its phase.
		case (c == '/' || c == '|') && (digits > 0 || i == 0):
			digits, alternate = 0, false
		default:
			return 0, false
		}
	}
	return count, digits > 0
}
