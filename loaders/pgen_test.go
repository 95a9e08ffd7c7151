package loaders

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"biview/engine"
	"biview/internal/dev/testenv"
)

const (
	// pgenSize is two variants and five samples.
	pgenSize = "\x02\x00\x00\x00\x05\x00\x00\x00"
	// The calls of variant 1 are, from the lowest bits up, 0 1 2 missing 1. Variant 2 differs from it in giving sample 3 a 2.
	pgenRecords = "\xe4\x01" + "\x01\x03\x02"
	pgenIndex   = "\x20" + "\x02\x03"
	pgenBytes   = "\x6c\x1b\x10" + pgenSize + "\x40" + "\x17\x00\x00\x00\x00\x00\x00\x00" + pgenIndex + pgenRecords
	pgenCalls   = "rs1|X:200:C:T × a|b|c|d|e = [0 1 2 NaN 1 0 1 2 2 1] in columns; rows: chr=1|X pos=100|200 counted=A|T other=G|C; columns: "
	pgenTable   = pgenCalls + "SEX=1|2||1|1 ill=|1|2||1 site=u|v||u|u"
)

var pgenFiles = map[string]string{
	"g.pvar": "##contig=<ID=1>\n#CHROM\tPOS\tID\tREF\tALT\tINFO\n1\t100\trs1\tG\tA\tAF=0.5\nX\t200\t.\tC\tT\t.\n",
	"g.psam": "#IID\tSEX\till\tsite\na\t1\t-9\tu\nb\t2\t1\tv\nc\tNA\t2\tNONE\nd\t1\t0\tu\ne\t1\t1\tu\n",
}

func with(files map[string]string, name, content string) map[string]string {
	changed := map[string]string{name: content}
	for other, kept := range files {
		if !strings.HasPrefix(name, other) {
			changed[other] = kept
		}
	}
	return changed
}

var pgenCases = []fileCase{
	{name: "variable width", content: pgenBytes, beside: pgenFiles, want: pgenTable},
	{name: "fixed width", content: "\x6c\x1b\x02" + pgenSize + "\x40" + "\xe4\x01\xa4\x01", beside: pgenFiles, want: pgenTable},
	{name: "fixed dosages", beside: pgenFiles, notice: "dosages for 2 of 2",
		content: "\x6c\x1b\x03" + pgenSize + "\xc0\x01" + strings.Repeat("\xe4\x01"+"\x00\x10\x00\x40\x00\x80\xff\xff\x00\x48", 2),
		want:    strings.Replace(pgenTable, "0 1 2 NaN 1 0 1 2 2 1", "0.25 1 2 NaN 1.125 0.25 1 2 NaN 1.125", 1)},
	{name: "extensions", beside: pgenFiles, want: pgenTable,
		content: "\x6c\x1b\x11" + pgenSize + "\x40" + "\x1b\x00\x00\x00\x00\x00\x00\x00" + pgenIndex + "\x02\x00\x01w" + pgenRecords},
	{name: "index apart", content: "\x6c\x1b\x20" + pgenRecords, want: pgenTable,
		beside: with(pgenFiles, "g.pgen.pgi", "\x6c\x1b\x30"+pgenSize+"\x40"+"\x03\x00\x00\x00\x00\x00\x00\x00"+pgenIndex)},
	{name: "no index", content: "\x6c\x1b\x20" + pgenRecords, beside: pgenFiles, fails: "needs its index, g.pgen.pgi"},
	{name: "compressed variants", content: pgenBytes, beside: with(pgenFiles, "g.pvar.zst", zstandard(pgenFiles["g.pvar"])), want: pgenTable},
	{name: "PLINK 1's lists", content: pgenBytes, beside: plinkFiles, want: pgenCalls + "FID=f|f|f|g|h PAT=||a|| MAT=||b|| SEX=1|2||1|1 PHENOTYPE=|1|2|1|1"},
	{name: "PLINK 1's genotypes", content: "\x6c\x1b\x01" + "\x4b\x02\x0b\x02", beside: pgenFiles, want: pgenTable},
	{name: "five columns", content: pgenBytes, beside: with(pgenFiles, "g.pvar", "1 rs1 100 A G\nX . 200 T C\n"), want: pgenTable},
	{name: "several samples of one person", content: pgenBytes, beside: with(pgenFiles, "g.psam", "#IID SID\na 1\na 2\nb 1\nc 1\nd 1\n"),
		want: strings.Replace(pgenCalls, "a|b|c|d|e", "a_1|a_2|b_1|c_1|d_1", 1) + "SID=1|2|1|1|1", notice: "end in the SID"},
	{name: "alone", content: pgenBytes, fails: "a PLINK .pgen file needs g.psam beside it"},
	{name: "another's samples", content: pgenBytes, beside: with(pgenFiles, "g.psam", "#IID\na\n"), fails: "2 variants and 5 samples, but the files beside it list 2 and 1"},
	{name: "no alleles", content: pgenBytes, beside: with(pgenFiles, "g.pvar", "#CHROM POS ID\n1 1 a\n"), fails: "g.pvar: the header has no column REF"},
	{name: "cut short", content: pgenBytes[:len(pgenBytes)-1], beside: pgenFiles, fails: `variant 2 ("X:200:C:T"): the file stops short`},
	{name: "too long", content: pgenBytes + "\x00", beside: pgenFiles, fails: "goes on after its last variant"},
	{name: "no such sample", content: pgenBytes[:len(pgenBytes)-2] + "\x05\x02", beside: pgenFiles, fails: "its record is damaged"},
	{name: "the variants named", file: "g.pvar", content: pgenFiles["g.pvar"], fails: "name g.pgen instead"},
}

func TestPGEN(t *testing.T) {
	cases := slices.Clone(pgenCases)
	for i := range cases {
		if cases[i].file == "" {
			cases[i].file = "g.pgen"
		}
	}
	check(t, ReadTable, showTable, cases)
}

// The files in testdata/plink2 are variedVCF(300, true) as PLINK v2.00a3.5 converts it.
func TestPGENThatPLINKWroteMatchesItsVCF(t *testing.T) {
	vcf := must(ReadTable(t.Context(), write(t, t.TempDir(), "g.vcf", variedVCF(300, true)), Options{}))
	sameDoses(t, must(ReadTable(t.Context(), "testdata/plink2/varied.pgen", Options{})), vcf)
}

func TestPGENMatchesPLINK(t *testing.T) {
	plink := testenv.Tool(t, "plink2")
	// A list of samples takes a second byte for each from 256 of them, and a third from 65,536.
	for _, samples := range []int{1, 7, 255, 256, 257, 3000, 65536} {
		stem := filepath.Join(t.TempDir(), "g")
		for _, dosed := range []bool{true, false} {
			vcf := write(t, filepath.Dir(stem), "g.vcf", variedVCF(samples, dosed))
			args := []string{"--make-pgen", "vzs", "--vcf", vcf}
			if dosed {
				args = append(args, "dosage=HDS")
			}
			runPLINK(t, plink, stem, args...)
			sameDoses(t, must(ReadTable(t.Context(), stem+".pgen", Options{})), must(ReadTable(t.Context(), vcf, Options{})))
		}
	}
	// Against PLINK's own export: more variants than one block of the index holds, and a dosage for every sample.
	stem := filepath.Join(t.TempDir(), "g")
	for _, dummy := range [][]string{{"20", "70000", "0.05", "dosage-freq=0.2"}, {"50", "20", "dosage-freq=1"}} {
		runPLINK(t, plink, stem, slices.Concat([]string{"--seed", "1", "--make-pgen", "--dummy"}, dummy)...)
		runPLINK(t, plink, stem, "--pfile", stem, "--export", "vcf", "vcf-dosage=DS")
		sameDoses(t, must(ReadTable(t.Context(), stem+".pgen", Options{})), must(ReadTable(t.Context(), stem+".vcf", Options{})))
	}
}

func runPLINK(t testing.TB, plink, stem string, args ...string) {
	t.Helper()
	if out, err := exec.Command(plink, append(args, "--threads", "1", "--memory", "700", "--out", stem)...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

// sameDoses allows for the 16 bits of a stored dosage, and the three decimals of an exported one.
func sameDoses(t *testing.T, got, want *engine.Table) {
	t.Helper()
	if !slices.Equal(got.Rows, want.Rows) || !slices.Equal(got.Columns, want.Columns) {
		t.Fatalf("the names differ: %.5q × %.5q", got.Rows[:1], got.Columns[:1])
	}
	for i, value := range want.Values {
		if math.IsNaN(value) != math.IsNaN(got.Values[i]) || math.Abs(value-got.Values[i]) > 6e-4 {
			t.Fatalf("%s, sample %d of %d: got %v, want %v", want.Rows[i/len(want.Columns)], i%len(want.Columns), len(want.Columns), got.Values[i], value)
		}
	}
}

// variantKind is how the calls of one simulated variant are drawn.
type variantKind struct {
	frequency, missing, phased, dosed float64
	// copies is 1 to follow the variant before, and -1 to follow it with the alleles swapped.
	copies              int
	multiallelic, split bool
}

// variedVCF has variants that make plink2 use each way of storing calls, phases and dosages.
func variedVCF(samples int, dosed bool) string {
	kinds := []variantKind{
		{frequency: 0.5}, {copies: 1}, {copies: -1}, {frequency: 0.12}, {frequency: 0.88}, {frequency: 0.01}, {frequency: 0.99},
		{frequency: 0.5, missing: 0.98}, {missing: 0.5, frequency: 0.01}, {}, {frequency: 0.4, multiallelic: true}, {copies: 1},
		{frequency: 0.4, multiallelic: true, phased: 0.5},
	}
	for _, phased := range []float64{0, 0.5, 1} {
		for _, share := range []float64{0, 0.02, 0.5, 1} {
			kinds = append(kinds, variantKind{frequency: 0.3, missing: 0.02 * (1 - share), phased: phased, dosed: share, split: phased == 1})
		}
		kinds = append(kinds, variantKind{copies: -1, phased: phased, dosed: 0.3})
	}
	// plink2 takes dosages or several alternate alleles, but not both.
	kinds = slices.DeleteFunc(kinds, func(k variantKind) bool { return dosed && k.multiallelic || !dosed && k.dosed > 0 })
	var vcf strings.Builder
	vcf.WriteString("##fileformat=VCFv4.2\n##FORMAT=<ID=DS,Number=A,Type=Float,Description=\"\">\n##FORMAT=<ID=HDS,Number=.,Type=Float,Description=\"\">\n" +
		"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT")
	for s := range samples {
		fmt.Fprintf(&vcf, "\ts%d", s)
	}
	rng, alleles := rand.New(rand.NewPCG(1, 0)), make([][2]int, samples)
	for v, kind := range kinds {
		alt, format := "C", "GT"
		if kind.multiallelic {
			alt = "C,G,T"
		} else if kind.dosed > 0 {
			format = "GT:DS:HDS"
		}
		fmt.Fprintf(&vcf, "\n1\t%d\tv%[1]d\tA\t%s\t.\t.\t.\t%s", v+1, alt, format)
		for s := range alleles {
			vcf.WriteString("\t" + kind.draw(rng, &alleles[s]))
		}
	}
	return vcf.String() + "\n"
}

func (k variantKind) draw(rng *rand.Rand, alleles *[2]int) string {
	for i := range alleles {
		switch {
		case k.copies == 0 && rng.Float64() >= k.frequency:
			alleles[i] = 0
		case k.copies == 0:
			alleles[i] = 1
		case k.copies < 0 != (rng.Float64() < 0.005):
			alleles[i] = 1 - alleles[i]
		}
	}
	if rng.Float64() < k.missing {
		return "./."
	}
	first, second, mark := alleles[0], alleles[1], "/"
	if k.multiallelic {
		first, second = first*(1+rng.IntN(3)), second*(1+rng.IntN(3))
	}
	if rng.Float64() < k.phased {
		mark = "|"
	}
	cell := fmt.Sprint(first, mark, second)
	if rng.Float64() >= k.dosed {
		return cell
	}
	left, right := math.Abs(float64(first)-float64(1+rng.IntN(3))/100), math.Abs(float64(second)-float64(1+rng.IntN(3))/100)
	if cell += fmt.Sprintf(":%.2f", left+right); k.split {
		cell += fmt.Sprintf(":%.2f,%.2f", left, right)
	}
	return cell
}

func FuzzPGEN(f *testing.F) {
	for _, c := range pgenCases {
		f.Add(c.content, c.beside["g.pvar"], c.beside["g.psam"], c.beside["g.pgen.pgi"])
	}
	stored := func(extension string) string { return string(must(os.ReadFile("testdata/plink2/varied" + extension))) }
	f.Add(stored(".pgen"), stored(".pvar"), stored(".psam"), "")
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, genotypes, variants, samples, index string) {
		for name, content := range map[string]string{"g.pvar": variants, "g.psam": samples, "g.pgen.pgi": index} {
			write(t, dir, name, content)
		}
		table, err := ReadTable(t.Context(), write(t, dir, "g.pgen", genotypes), Options{Memory: fuzzMemory})
		checkOutcome(t, table, err, flawInTable)
	})
}
