package loaders

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/internal/dev/testenv"
)

func scattered(from, to float64) func(int, []float64) float64 {
	return func(i int, _ []float64) float64 { return from + (to-from)*math.Mod(float64(i+1)*0.618034, 1) }
}

func whole(from, to float64) func(int, []float64) float64 {
	return func(i int, _ []float64) float64 { return math.Round(scattered(from, to)(i, nil)) }
}

func sumOf(_ int, values []float64) float64   { return floats.Sum(values) }
func meanOf(_ int, values []float64) float64  { return stat.Mean(values, nil) }
func sdOf(_ int, values []float64) float64    { return stat.StdDev(values, nil) }
func maxOf(_ int, values []float64) float64   { return floats.Max(values) }
func twoClasses(i int, _ []float64) float64   { return float64(i / 3 % 2) }
func serialNumber(i int, _ []float64) float64 { return float64(i + 1) }

// layoutCase is a way to write a view that should read as the view itself.
type layoutCase struct {
	name   string
	change func(cellTable) cellTable
	// says is part of what must be said of it.
	says, pick string
	// oneWay is set if the layout is never transposed, and onlyX if two views written so have no ids in common.
	oneWay, onlyX bool
}

func extraColumn(at int, name string, value func(int, []float64) float64) layoutCase {
	return layoutCase{name: "column " + name, says: name, change: func(s cellTable) cellTable { return s.withColumn(at, name, value) }}
}

func extraRow(at int, name string, value func(int, []float64) float64) layoutCase {
	return layoutCase{name: "row " + name, says: name, change: func(s cellTable) cellTable { return s.withRow(at, name, value) }}
}

func affixed(format string) layoutCase {
	return layoutCase{name: format, change: func(s cellTable) cellTable { return s.renamed(format) }}
}

func kinds(pick string, wanted int, formats ...string) layoutCase {
	return layoutCase{name: strings.Join(formats, " and ") + pick, says: "--pick", pick: pick, change: func(s cellTable) cellTable { return s.withKinds(wanted, formats...) }}
}

func long(order string, header ...string) layoutCase {
	return layoutCase{name: "long " + order + strings.Join(header, " "), says: "long table", oneWay: true, change: func(s cellTable) cellTable { return s.long(order, header...) }}
}

func withStrata(s cellTable, first, second string) cellTable {
	all := cellTable{s[0]}
	for i, own := range s[1:] {
		a, b := []string{own[0] + first}, []string{own[0] + second}
		for j, value := range s.numbers(i + 1) {
			part := math.Floor(value * float64(1+j%4) / 5)
			a, b = append(a, shown(part)), append(b, shown(value-part))
		}
		all = append(all, own, a, b)
	}
	return all
}

// headerOver puts the samples' names and the kinds of their columns on two lines.
func headerOver(s cellTable, upper, lower func(sample, kind string) string) cellTable {
	s = s.withKinds(0, "%s area", "%s height")
	above := []string{""}
	for j, name := range s[0][1:] {
		sample, kind, _ := strings.Cut(name, " ")
		above, s[0][j+1] = append(above, upper(sample, kind)), lower(sample, kind)
	}
	return slices.Insert(s, 0, above)
}

func theSample(sample, _ string) string { return sample }
func theKind(_, kind string) string     { return kind }

var layoutCases = []layoutCase{
	extraColumn(1, "Entrez_Gene_Id", whole(1, 99999)),
	extraColumn(-1, "NCBI gene", whole(1, 99999)),
	extraColumn(20, "Length", whole(300, 9000)),
	extraColumn(1, "gene_length", whole(300, 9000)),
	extraColumn(1, "Laenge", whole(3000, 90000)),
	extraColumn(-1, "hg38_loc", whole(1e5, 1e8)),
	extraColumn(1, "Nr", serialNumber),
	extraColumn(1, "m.z", scattered(100, 900)),
	extraColumn(5, "Mol. weight [kDa]", scattered(5, 200)),
	extraColumn(1, "RT", scattered(0.5, 16)),
	extraColumn(1, "GC", scattered(0.3, 0.7)),
	extraColumn(-1, "padj", scattered(0, 1)),
	extraColumn(-1, "log2FoldChange", scattered(-2, 2)),
	extraColumn(1, "Total", sumOf),
	extraColumn(9, "Summe", sumOf),
	extraColumn(1, "baseMean", meanOf),
	extraColumn(-1, "Mean", meanOf),
	extraColumn(1, "Moyenne", meanOf),
	extraColumn(7, "Total_2021", sumOf),
	extraColumn(1, "LOD", scattered(0, 1)),
	extraColumn(-1, "SD", sdOf),
	extraColumn(-1, "Max", maxOf),
	{name: "a block of columns", says: "Mittel", change: func(s cellTable) cellTable {
		return s.withColumn(1, "mz", scattered(100, 900)).withColumn(1, "rt", scattered(1, 16)).withColumn(-1, "Gesamt", sumOf).withColumn(-1, "Mittel", meanOf)
	}},

	extraRow(1, "Label", twoClasses),
	extraRow(-1, "class", whole(1, 3)),
	extraRow(1, "Group (1=case)", twoClasses),
	{name: "NetworkAnalyst's classes", says: "#CLASS:diet", oneWay: true, change: extraRow(1, "#CLASS:diet", twoClasses).change},
	extraRow(-1, "Total (n=8)", sumOf),
	extraRow(2, "sp|Cont_P00761|TRYP_PIG", whole(5, 500)),
	extraRow(4, "Batch", whole(1, 4)),
	extraRow(1, "Injection order", serialNumber),
	extraRow(1, "Patient ID", whole(1000, 9000)),
	extraRow(1, "N_noFeature", whole(1e5, 1e6)),
	extraRow(-1, "X__no_feature", whole(1e5, 1e6)),
	extraRow(1, "Unassigned_NoFeatures", whole(1e5, 1e6)),
	extraRow(3, "unmapped reads", whole(1e5, 1e6)),
	extraRow(1, "Total", sumOf),
	extraRow(4, "Gesamt", sumOf),
	extraRow(-1, "Average", meanOf),
	extraRow(2, "rev_sp|P12345|ALBU", whole(5, 500)),
	extraRow(2, "CON__P02768", whole(5, 500)),
	extraRow(2, "sp|P02768|ALBU_CONTAM", whole(5, 500)),
	{name: "STAR's counters", says: "N_ambiguous", change: func(s cellTable) cellTable {
		for _, name := range []string{"N_ambiguous", "N_noFeature", "N_multimapping", "N_unmapped"} {
			s = s.withRow(1, name, whole(1e5, 1e6))
		}
		return s
	}},
	{name: "a label, and totals both ways", says: "Label", change: func(s cellTable) cellTable {
		return s.withColumn(1, "Total", sumOf).withRow(1, "Total", sumOf).withRow(1, "Label", twoClasses)
	}},
	{name: "strata by species", says: "strata", change: func(s cellTable) cellTable { return withStrata(s, "|g__A.s__A_b", "|unclassified") }},
	{name: "strata by sums", says: "strata", change: func(s cellTable) cellTable { return withStrata(s, ": liver", ": gut") }},

	affixed("%s_Abundance-RPKs"), affixed("/data/run/%s.sorted.bam"), affixed("%s.mzML Peak area"), affixed("Area: %s"),
	affixed("RNA_%s"), affixed("%sIntensity"),
	{name: "families", says: "a part of each name", onlyX: true, change: affixed("%d_%s").change},
	{name: "folders", says: "a part of each name", onlyX: true, change: affixed("run%d/%s_L001").change},
	kinds("", 0, "%s_num", "%s_frac"),
	kinds("frac", 1, "%s_num", "%s_frac"),
	kinds("", 2, "Intensity %s", "iBAQ %s", "LFQ intensity %s", "Peptides %s"),
	kinds("intensity", 0, "Intensity %s", "iBAQ %s", "LFQ intensity %s"),
	kinds("", 1, "%s.raw Peak height", "%s.raw Peak area"),
	kinds("", 0, "%s.AVG_Signal", "%s.Detection Pval"),
	kinds("", 1, "TPM.%s", "count.%s"),
	kinds("", 0, "%s", "%s_pval"),
	kinds("", 2, "%s Spectral Count", "%s Intensity", "%s MaxLFQ Intensity"),
	kinds("", 0, "%s Relative Abundance (%%)", "%s Covered Fraction"),
	kinds("", 0, "%s_FPKM", "%s_conf_lo", "%s_conf_hi"),
	{name: "Illumina's p-values", says: "Detection.Pval.1", change: func(s cellTable) cellTable {
		for i := studySamples; i > 0; i-- {
			s = s.withColumn(i+1, "Detection.Pval."+shown(float64(i)), scattered(0, 1))
		}
		return s
	}},
	kinds("b", 1, "%s_a", "%s_b"),

	long("sfv", "sample", "feature", "value"), long("vfs", "expr", "Gene", "Sample ID"), long("fvs", "what", "level", "who"),
	long("nsgfv", "", "mouse", "diet", "analyte", "conc"), long("fswv", "gene_id", "sample_id", "tpm", "count"), long("sfv"),

	{name: "samples over kinds", says: "joined", oneWay: true, change: func(s cellTable) cellTable { return headerOver(s, theSample, theKind) }},
	{name: "kinds over samples", says: "joined", oneWay: true, change: func(s cellTable) cellTable { return headerOver(s, theKind, theSample) }},
	{name: "merged cells over kinds", says: "joined", oneWay: true, change: func(s cellTable) cellTable {
		return headerOver(s, func(sample, kind string) string { return map[string]string{"area": sample}[kind] }, theKind)
	}},
	{name: "MS-DIAL", says: "describes the columns", oneWay: true, change: func(s cellTable) cellTable {
		s = s.withColumn(1, "Average Mz", scattered(100, 900)).withColumn(1, "Average Rt(min)", scattered(1, 16)).withColumn(-1, "1", meanOf).withColumn(-1, "1", sdOf)
		above := func(label string, value func(int) string, last ...string) []string {
			line := []string{"", "", label}
			for i := range studySamples {
				line = append(line, value(i))
			}
			return append(line, last...)
		}
		return slices.Insert(s, 0, above("Class", func(int) string { return "1" }, "NA", "NA"), above("File type", func(int) string { return "Sample" }, "NA", "NA"),
			above("Injection order", func(i int) string { return shown(float64(i + 1)) }, "NA", "NA"), above("Batch ID", func(int) string { return "1" }, "Average", "Stdev"))
	}},
}

func lettered(name string, letters ...[3]string) layoutCase {
	return layoutCase{name: name, says: "genotypes", onlyX: true, change: func(s cellTable) cellTable {
		return s.recoded(func(feature int, cell string) string { return letters[feature%len(letters)][cell[0]-'0'] })
	}}
}

func hapMap(name string, letters [3]string) layoutCase {
	return layoutCase{name: name, says: "second allele", oneWay: true, onlyX: true, change: func(s cellTable) cellTable {
		s = lettered("", letters).change(s)
		for i := range s {
			s[i] = slices.Insert(s[i], 1, strings.Fields("C/T 1 500 + NA NA NA NA NA NA")...)
		}
		copy(s[0], strings.Fields("rs# alleles chrom pos strand assembly# center protLSID assayLSID panelLSID QCcode"))
		return s
	}}
}

func cross(s cellTable) cellTable {
	s = lettered("", [3]string{"A", "H", "B"}).change(s).withRow(1, "weight", scattered(20, 30))
	for i := range s {
		if s[i] = slices.Insert(s[i], 1, "", ""); i > 1 {
			s[i][1], s[i][2] = "X", shown(float64(i)*2.5)
		}
	}
	return s
}

var genotypeLayouts = []layoutCase{
	lettered("pairs of bases", [3]string{"AA", "AG", "GG"}, [3]string{"TT", "TC", "CC"}),
	lettered("bases and slashes", [3]string{"A/A", "C/A", "C/C"}, [3]string{"G/G", "G/T", "T/T"}),
	lettered("IUPAC", [3]string{"A", "R", "G"}, [3]string{"C", "Y", "T"}),
	lettered("A, H and B", [3]string{"a", "h", "b"}),
	lettered("BXD", [3]string{"B", "H", "D"}),
	lettered("two strains", [3]string{"BB", "SB", "SS"}),
	lettered("as in VCF", [3]string{"0/0", "0|1", "1/1"}),
	hapMap("HapMap", [3]string{"CC", "TC", "TT"}),
	hapMap("HapMap in single letters", [3]string{"C", "Y", "T"}),
	{name: "R/qtl", says: "R/qtl", onlyX: true, change: cross},
}

// checkLayout writes one view or both in a layout, either way round, and as each kind of file.
func checkLayout(t *testing.T, c layoutCase, x, y cellTable, workbook bool) {
	t.Helper()
	want, _, _ := prepared(t, x.text("\t"), y.text("\t"), nil)
	newX, newY := c.change(x), y
	if !c.onlyX {
		newY = c.change(y)
	}
	ways := map[string][2]string{"in X": {newX.text("\t"), y.text("\t")}, "in Y": {x.text(","), newY.text(",")}, "in both": {newX.text(","), newY.text("\t")}}
	if !c.oneWay {
		ways["transposed"] = [2]string{newX.transposed().text(","), y.text(",")}
		ways["both transposed"] = [2]string{newX.transposed().text("\t"), newY.transposed().text("\t")}
	}
	if workbook {
		ways["workbook"] = [2]string{newX.workbook(), newY.text("\t")}
	}
	for way, files := range ways {
		got, said, err := prepared(t, files[0], files[1], &engine.TidyOptions{Pick: c.pick})
		switch {
		case err != nil:
			t.Errorf("%s: %v", way, err)
		case difference(got, want) != "":
			t.Errorf("%s: %s\n%s", way, difference(got, want), said)
		case !strings.Contains(said, c.says) && (way != "in Y" || !c.onlyX):
			t.Errorf("%s: nothing is said of %s in\n%s", way, c.says, said)
		}
	}
}

func TestEveryLayoutGivesTheCleanData(t *testing.T) {
	for i, c := range layoutCases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			checkLayout(t, c, madeUp("G", 8, logScale), madeUp("M", 6, logScale), i%8 == 0 || testenv.IsLong())
			if i%5 == 0 || testenv.IsLong() {
				checkLayout(t, c, madeUp("G", 33, counts), madeUp("M", 31, counts), false)
			}
		})
	}
	for _, c := range genotypeLayouts {
		t.Run(c.name, func(t *testing.T) {
			checkLayout(t, c, madeUp("G", 8, genotypes), madeUp("M", 6, logScale), testenv.IsLong())
		})
	}
}

func TestALongViewIsKnownThoughItsFirstRowsAreOfOneSample(t *testing.T) {
	x := madeUp("G", 6000, logScale)
	for i := range x {
		x[i] = x[i][:6]
	}
	want := must(ReadTable(t.Context(), write(t, t.TempDir(), "f", x.text(",")), Options{}))
	var l cellTable
	for j := 1; j < len(x[0]); j++ {
		for _, own := range x[1:] {
			l = append(l, []string{own[0], x[0][j] + strings.Repeat("-", 40), own[j]})
		}
	}
	got := must(ReadTable(t.Context(), write(t, t.TempDir(), "f", "a,b,c\n"+l.text(",")), Options{Tidy: &engine.TidyOptions{}}))
	if !slices.Equal(got.Rows, want.Rows) || !slices.Equal(got.Values, want.Values) {
		t.Errorf("got %d rows and %d columns: %q", len(got.Rows), len(got.Columns), got.Notices)
	}
}
