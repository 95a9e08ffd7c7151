package loaders

import (
	"bytes"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
)

func TestVCFRecordsWithoutGenotypes(t *testing.T) {
	const called = "1¦5¦rs1¦A¦G¦.¦.¦.¦GT¦0/0¦0/1¦1/1\n"
	check(t, ReadTable, showTable, []fileCase{
		{name: "skipped", content: vcfStart + tabs("1¦4¦.¦A¦.¦.¦.¦.¦DP:PGT¦9¦8¦7\n"+called+"1¦6¦.¦A¦T¦.¦.¦.¦.¦.¦.¦.\n"),
			want:   "rs1 × p|q|r = [0 1 2] in columns; rows: chr=1 pos=5 ref=A alt=G filter=.",
			notice: "skipped 2 records with neither genotypes (GT) nor dosages (DS) (first on line 4)"},
		{name: "cut short", content: vcfStart + tabs(called+"1¦6¦.¦A¦T¦.¦.¦.¦G"), fails: "line 5: 9 cells"},
	})
}

func TestGEOChannelsStayApart(t *testing.T) {
	series := func(second string) string {
		return tabs("!Series_title¦t\n!Sample_characteristics_ch1¦tissue: liver¦tissue: lung\n!Sample_characteristics_ch2¦" + second +
			"\n!series_matrix_table_begin\nID_REF¦p¦q\ng¦1.5¦2\n!series_matrix_table_end\n")
	}
	const table = "g × p|q = [1.5 2] in columns; columns: "
	check(t, ReadTable, showTable, []fileCase{
		{name: "both vary", content: series("tissue: skin¦tissue: liver"), want: table + "tissue_ch1=liver|lung tissue_ch2=skin|liver"},
		{name: "a common reference", content: series("tissue: pool¦tissue: pool"), want: table + "tissue=liver|lung"},
		{name: "other names", content: series("age: 3¦age: 4"), want: table + "tissue=liver|lung age=3|4"},
	})
}

func TestTotalsInEdgeLists(t *testing.T) {
	const (
		edges, weighted = "plant,visitor,count\nash,bee,2\nash,fly,4\nelm,bee,3\n", "ash|elm × bee|fly: ash-bee=2 ash-fly=4 elm-bee=3"
		pairs, plain    = "source,target\nash,bee\nash,fly\nelm,bee\n", "ash|elm × bee|fly: ash-bee=1 ash-fly=1 elm-bee=1"
	)
	check(t, ReadNetwork, showNetwork, []fileCase{
		{name: "with its sum", content: edges + "Total,,9\n", want: weighted, notice: "skipped 1 line of totals (first on line 5)"},
		{name: "in the second column", content: edges + ",Grand Total,9\n", want: weighted, notice: "1 line of totals"},
		{name: "alone", content: pairs + "TOTAL\n", want: plain, notice: "1 line of totals"},
		{name: "with a count", content: pairs + "Total,3\n", want: plain, notice: `dropped "Total"`},
		{name: "with two names", content: edges + "Total,all visitors,9\n", want: weighted, notice: `dropped "Total"`},
		{name: "twice", content: edges + "Total,Total,9\n", want: weighted, notice: `dropped "Total"`},
		{name: "subtotals", content: edges + "ash,Sum,6\nelm,Sum,3\n", want: weighted, notice: `dropped "Sum"`},
		{name: "margins", content: edges + "ash,All,6\nelm,All,3\nAll,bee,5\nAll,fly,4\nAll,All,9\n", want: weighted, notice: `dropped "All"`},
		{name: "a firm called Total", content: edges + "Total,bee,5\n", want: "ash|elm|Total × bee|fly: ash-bee=2 ash-fly=4 elm-bee=3 Total-bee=5"},
		{name: "the leukaemia", content: "source,target\nALL,g\nAML,g\n", want: "ALL|AML × g: ALL-g=1 AML-g=1"},
	})
}

func TestIDsInWorkbooks(t *testing.T) {
	book := func(rows ...[]any) string { return workbook(sheet{"S", rows}) }
	id := func(n int) formatted { return formatted{n, `"S"00`} }
	price := func(n int) formatted { return formatted{n, `"Fr"0`} }
	header := []any{"mouse", "a", "b"}
	check(t, ReadTable, showTable, []fileCase{
		{name: "down the side", content: book(header, []any{id(1), 1.5, 2}, []any{id(12), 3, 4}), want: "S01|S12 × a|b = [1.5 2 3 4]"},
		{name: "along the top", content: book([]any{"gene", id(1), id(12)}, []any{"g", 1, 2}, []any{"h", 3, 4}), want: "g|h × S01|S12 = [1 2 3 4]"},
		{name: "padded", content: book([]any{"id", "a"}, []any{formatted{1, "0000"}, 1.5}, []any{formatted{1200, "0000"}, 2}), want: "0001|1200 × a = [1.5 2]"},
		{name: "with a dash", content: book(header, []any{formatted{12003, "00-000"}, 1.5, 2}, []any{formatted{5, `\M0`}, 3, 4}), want: "12-003|M5 × a|b = [1.5 2 3 4]"},
		{name: "amounts stay numbers", want: "p|q × a|b = [10 2 30 4]",
			content: book(header, []any{"p", price(10), formatted{2, `0 "kg"`}}, []any{"q", price(30), formatted{4, `0"g"`}})},
		{name: "too long for a number", content: book([]any{"id", "a"}, []any{1234567890123456789.0, 1.5}, []any{7, 2}),
			want: "1234567890123450000|7 × a = [1.5 2]", notice: "on line 3 is stored as a number, of which a spreadsheet keeps only 15 digits"},
		{name: "long, as text", content: book([]any{"id", "a"}, []any{"1234567890123456789", 1.5}, []any{7, 2e16}), want: "1234567890123456789|7 × a = [1.5 2e+16]"},
	})
	check(t, ReadNetwork, showNetwork, []fileCase{
		{name: "both ends of an edge", content: book([]any{"plant", "bee"}, []any{id(1), formatted{2, `"B"00`}}, []any{id(1), formatted{10, `"B"00`}}),
			options: Options{Header: WithHeader}, want: "S01 × B02|B10: S01-B02=1 S01-B10=1"},
	})
}

func xzPacked(content string) string {
	var out bytes.Buffer
	w := must(xz.WriterConfig{DictCap: 1 << 12, BlockSize: 20}.NewWriter(&out))
	must(w.Write([]byte(content)))
	must(0, w.Close())
	return out.String()
}

func TestXZ(t *testing.T) {
	const top, rest = "sample,a,b,c\ns1,1.5,-2,0.25\n", "s2,3,4.5,6\ns3,7,8,9\n"
	packed := xzPacked(top + rest)
	check(t, ReadTable, showTable, []fileCase{
		{name: "whole", content: packed, want: cleanTable},
		{name: "joined and padded", content: xzPacked(top) + "\x00\x00\x00\x00" + xzPacked(rest) + "\x00\x00\x00\x00", want: cleanTable},
		{name: "damaged", content: packed[:30] + "?" + packed[31:], fails: "the compressed data are damaged"},
	})
	dir := t.TempDir()
	for cut := len("\xfd7zXZ\x00"); cut < len(packed); cut++ {
		if _, err := ReadTable(t.Context(), write(t, dir, "f", packed[:cut]), Options{}); err == nil || !strings.Contains(err.Error(), "the compressed data") {
			t.Errorf("cut at byte %d of %d: got error %v", cut, len(packed), err)
		}
	}
}

func TestCompanionsAreTeed(t *testing.T) {
	dir, stored := t.TempDir(), make(map[string]*bytes.Buffer)
	for name, content := range plinkFiles {
		write(t, dir, name, content)
	}
	must(ReadTable(t.Context(), write(t, dir, "g.bed", bedBytes), Options{TeeCompanion: func(path string) io.Writer {
		stored[filepath.Base(path)] = new(bytes.Buffer)
		return stored[filepath.Base(path)]
	}}))
	for name, content := range plinkFiles {
		if stored[name].String() != content {
			t.Errorf("%s: got %q", name, stored[name])
		}
	}
}
