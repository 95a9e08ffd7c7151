package loaders

import (
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/source"
	"biview/loaders/internal/text"
)

// plinkList is one of the files that list the samples or the variants of PLINK's genotypes.
type plinkList struct {
	extension string
	// headings start a header line, in the files that may have one.
	headings []string
	// columns are those of a file with no header.
	columns []string
}

var (
	bimNames = []string{"CHROM", "ID", "CM", "POS", "ALT", "REF"}
	// Each has the list of PLINK 1, then that of PLINK 2. Either goes with either kind of genotypes.
	sampleLists  = [2]plinkList{{".fam", nil, famNames}, {".psam", []string{"#FID", "#IID"}, famNames}}
	variantLists = [2]plinkList{{".bim", nil, bimNames}, {".pvar", []string{"#CHROM"}, bimNames}}
)

// newPLINKTable names a table's variants and samples from the files beside it.
func newPLINKTable(in *input) (*engine.Table, error) {
	samples, err := readPLINKList(in, sampleLists, "IID")
	if err != nil {
		return nil, err
	}
	variants, err := readPLINKList(in, variantLists, "CHROM", "POS", "ID", "REF", "ALT")
	if err != nil {
		return nil, err
	}
	t := &engine.Table{SamplesIn: engine.InColumns}
	nameVariants(in, t, variants)
	namePLINKSamples(in, t, samples)
	return t, nil
}

func nameVariants(in *input, t *engine.Table, variants *engine.Annotations) {
	column := func(name string) []string { return variants.Field(name).Values }
	chr, pos, ref, alt := column("CHROM"), column("POS"), column("REF"), column("ALT")
	t.Rows = column("ID")
	for i := range t.Rows {
		texts := [...]string{t.Rows[i], chr[i], pos[i], ref[i], alt[i]}
		nameVariant(texts[:])
		t.Rows[i] = texts[0]
	}
	// Chromosome 0 stands for unknown.
	hide(chr, "0")
	t.RowAnnotations = in.annotations(t.Rows, variantFields([]string{"chr", "pos", "counted", "other"}, [][]string{chr, pos, alt, ref}))
	multiallelic, filtered := 0, 0
	for i, filter := 0, variants.Field("FILTER"); i < len(alt); i++ {
		if strings.Contains(alt[i], ",") {
			multiallelic++
		}
		if filter != nil && failsFilter(filter.Values[i]) {
			filtered++
		}
	}
	noteVariants(in, multiallelic, filtered)
}

func namePLINKSamples(in *input, t *engine.Table, samples *engine.Annotations) {
	individuals := samples.Field("IID").Values
	t.Columns = individuals
	if family := samples.Field("FID"); family != nil {
		t.Columns = plinkIDs(in, family.Values, individuals)
	}
	if tissue := samples.Field("SID"); tissue != nil && distinctNames(t.Columns) < len(t.Columns) {
		for i, id := range tissue.Values {
			t.Columns[i] += "_" + id
		}
		in.notef("an individual has several samples, so their names end in the SID, such as %s", naming.Quote(t.Columns[0]))
	}
	in.fillNames(t.Columns, "column")
	fields := slices.DeleteFunc(samples.Fields, func(f engine.Field) bool { return f.Name == "IID" })
	for _, field := range fields {
		if !slices.Contains([]string{"FID", "SID", "PAT", "MAT"}, field.Name) {
			hidePLINKMissing(field)
		}
	}
	tidyPedigree(fields)
	t.ColumnAnnotations = in.annotations(t.Columns, fields)
}

// hidePLINKMissing empties the cells that PLINK reads as an unknown sex or phenotype. That
// includes 0 among controls (1) and cases (2), but not among values that are only 0 or 1.
func hidePLINKMissing(field engine.Field) {
	for i, value := range field.Values {
		if value == "-9" || value == "NONE" || strings.EqualFold(value, "NA") || strings.EqualFold(value, "nan") {
			field.Values[i] = ""
		}
	}
	isOther := func(value string) bool { return value != "" && value != "0" && value != "1" && value != "2" }
	if field.Name == "SEX" || slices.Contains(field.Values, "2") && !slices.ContainsFunc(field.Values, isOther) {
		hide(field.Values, "0")
	}
}

// readPLINKList reads the list of the genotypes' own version of PLINK, or else the other.
func readPLINKList(genotypes *input, lists [2]plinkList, needed ...string) (*engine.Annotations, error) {
	stem, kind := withoutExtension(genotypes.path), ".bed"
	if genotypes.source.Format == source.PLINK2 || strings.HasPrefix(genotypes.path[len(stem):], ".pgen") {
		lists[0], lists[1], kind = lists[1], lists[0], ".pgen"
	}
	for _, list := range lists {
		if path := firstExisting(stem + list.extension); path != "" {
			return readCompanion(genotypes, path, func(in *input) (*engine.Annotations, error) { return list.parse(in, needed) })
		}
	}
	return nil, genotypes.errorf("a PLINK %s file needs %s beside it", kind, stem+lists[0].extension)
}

func (l plinkList) parse(in *input, needed []string) (*engine.Annotations, error) {
	names := l.readHeader(in)
	if lacking := slices.IndexFunc(needed, func(name string) bool { return !slices.Contains(names, name) }); lacking >= 0 {
		return nil, in.errorf("the header has no column %s", needed[lacking])
	}
	advice := ""
	if l.headings != nil {
		advice = ", or its header does not start with " + strings.Join(l.headings, " or ")
	}
	// Of a variant's columns, the long ones are of no use here.
	kept := slices.DeleteFunc(naming.Indices(len(names)), func(i int) bool {
		return names[0] == "CHROM" && names[i] != "FILTER" && !slices.Contains(needed, names[i])
	})
	m, err := readMatrix(in, rowFormat{texts: len(kept), isRow: func(line text.Line) bool { return line.Text[0] != '#' }, parse: func(line text.Line, into *row) error {
		cells := strings.Fields(line.Text)
		if len(cells) < len(names) || len(cells) > len(names) && l.headings == nil {
			return in.lineErrorf(line.Number, "%s where a %s file has %d; it is ragged or truncated%s", naming.Counted(len(cells), "cell"), l.extension, len(names), advice)
		}
		for i, column := range kept {
			into.texts[i] = in.keep(cells[column], line.Number)
		}
		return nil
	}})
	if err != nil {
		return nil, err
	} else if m.lines.rows == 0 {
		return nil, in.errorf("the file is empty")
	}
	list := new(engine.Annotations)
	for i, column := range kept {
		list.Fields = append(list.Fields, engine.Field{Name: names[column], Values: m.texts[i]})
	}
	return list, nil
}

// readHeader returns the names of the columns, up to any of a VCF file's genotypes.
func (l plinkList) readHeader(in *input) []string {
	for l.headings != nil && strings.HasPrefix(in.peek().Text, "#") {
		line, _ := in.next()
		if names := strings.Fields(line.Text); slices.Contains(l.headings, names[0]) {
			names[0] = names[0][1:]
			if end := slices.Index(names, "FORMAT"); end > 0 && names[0] == "CHROM" {
				names = names[:end]
			}
			return in.keepAll(names, line.Number)
		}
	}
	if l.headings != nil && len(strings.Fields(in.peek().Text)) == len(l.columns)-1 {
		return slices.DeleteFunc(slices.Clone(l.columns), func(name string) bool { return name == "CM" || name == "PHENOTYPE" })
	}
	return l.columns
}
