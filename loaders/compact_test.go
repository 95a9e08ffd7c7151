package loaders

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"biview/engine"
	"biview/internal/base/packed"
)

// drawnTable is written in each format, with rows f1, f2 and so on.
type drawnTable [][]float64

func drawTable(rows, columns int, draw func(random *rand.Rand, row int) float64) (t drawnTable) {
	random := rand.New(rand.NewPCG(1, 1))
	for row := range rows {
		t = append(t, make([]float64, columns))
		for column := range columns {
			t[row][column] = draw(random, row)
		}
	}
	return t
}

func (t drawnTable) wide(heading string, lead func(row int) string, cell func(float64) string) string {
	var text strings.Builder
	text.WriteString(heading)
	for column := range t[0] {
		fmt.Fprint(&text, "\ts", column+1)
	}
	for row, values := range t {
		text.WriteString("\n" + lead(row+1))
		for _, value := range values {
			text.WriteString("\t" + cell(value))
		}
	}
	return text.String() + "\n"
}

func (t drawnTable) plain() string {
	return t.wide("id", func(row int) string { return fmt.Sprint("f", row) }, func(value float64) string { return fmt.Sprint(value) })
}

// entries lists the cells that are not zero in no order, counted from first.
func (t drawnTable) entries(format string, first int) (lines []string) {
	for row, values := range t {
		for column, value := range values {
			if value != 0 {
				lines = append(lines, fmt.Sprintf(format, row+first, column+first, value))
			}
		}
	}
	rand.New(rand.NewPCG(2, 2)).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return lines
}

func spelt(words ...string) func(float64) string {
	return func(dose float64) string {
		if math.IsNaN(dose) {
			return words[3]
		}
		return words[int(dose)]
	}
}

func formOf(t *engine.Table) string {
	switch m := numbersOf(t).packed.(type) {
	case *packed.Sparse:
		return "sparse"
	case *packed.Codes:
		return map[bool]string{true: "two bits", false: "bytes"}[m.Narrow()]
	}
	return "dense"
}

func checkCompact(t *testing.T, path string, o Options, form string) {
	t.Helper()
	want, wantErr := ReadTable(t.Context(), path, o)
	o.CompactFrom = 1
	got, err := ReadTable(t.Context(), path, o)
	if err != nil || wantErr != nil {
		if form != "error" || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Errorf("got %v, and %v when dense", err, wantErr)
		}
		return
	}
	if formOf(got) != form || formOf(want) != "dense" {
		t.Errorf("it is held as %s, want %s", formOf(got), form)
	}
	if !slices.EqualFunc(denseValues(got), want.Values, func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }) {
		t.Error("the values differ")
	}
	if got.Values, got.Compact, want.Values = nil, nil, nil; !reflect.DeepEqual(got, want) {
		t.Errorf("the names or notices differ: %q and %q", got.Notices, want.Notices)
	}
}

func TestEveryFormatReadsTheSameCompactly(t *testing.T) {
	const rows, columns = 2500, 301
	doses := drawTable(rows, columns, func(r *rand.Rand, _ int) float64 {
		return [...]float64{0, 0, 0, 0, 1, 1, 1, 2, 2, math.NaN()}[r.IntN(10)]
	})
	sparse := drawTable(rows, columns, func(r *rand.Rand, _ int) float64 { return math.Floor(r.Float64()+0.04) * float64(1+r.IntN(300)) })
	// These change their kind after the first block of text.
	late := func(last float64, from int) string {
		return drawTable(rows, columns, func(r *rand.Rand, row int) float64 {
			return float64(r.IntN(2)) * [...]float64{1, last}[min(1, row/from)]
		}).plain()
	}
	market := func(lines []string) string {
		return fmt.Sprintf("%s matrix coordinate real general\n%d %d %d\n%s", marketBanner, rows, columns, len(lines), strings.Join(lines, ""))
	}
	ids := func(count int) string {
		return strings.Join(drawnTable{slices.Repeat([]float64{1}, count)}.entries(`{"id":"n%[2]d"}`, 0), ",")
	}
	biom := func(lines []string) string {
		return fmt.Sprintf(`{"matrix_type":"sparse","rows":[%s],"columns":[%s],"data":[%s]}`, ids(rows), ids(columns), strings.Join(lines, ","))
	}
	twice := func(lines []string) []string { return append(lines, lines[5], lines[0]) }
	long := func(lines []string) string { return "gene\tsample\tcount\n" + strings.Join(lines, "") }
	hapMap := doses.wide("rs#\talleles\tchrom\tpos\tstrand\tassembly#\tcenter\tprotLSID\tassayLSID\tpanelLSID\tQCcode",
		func(row int) string { return fmt.Sprintf("rs%d\tA/G\t1\t%[1]d\t+\tNA\tNA\tNA\tNA\tNA\tNA", row) }, spelt("AA", "AG", "GG", "NN"))
	for _, c := range []struct {
		name, content, form, pick string
		na                        []string
	}{
		{name: "doses", content: doses.plain(), form: "two bits"},
		{name: "mostly zeros", content: sparse.plain(), form: "sparse"},
		{name: "late counts", content: late(200, 2400), form: "bytes"},
		{name: "late fractions", content: late(0.5, 2400), form: "dense"},
		{name: "early fractions", content: late(0.5, 300), form: "dense"},
		{name: "VCF", form: "two bits", na: []string{"2"}, content: doses.wide(vcfHeader+"\tALT\tQUAL\tFILTER\tINFO\tFORMAT",
			func(row int) string { return fmt.Sprintf("1\t%d\t.\tA\tG\t.\t.\t.\tGT", row) }, spelt("0/0", "0|1", "1/1", "./."))},
		{name: "HapMap", content: hapMap, form: "two bits"},
		{name: "a number in HapMap", content: hapMap[:len(hapMap)-3] + "7\n", form: "error"},
		{name: "Matrix Market", content: market(sparse.entries("%d %d %g\n", 1)), form: "sparse", na: []string{"7"}},
		{name: "Matrix Market with repeats", content: market(twice(sparse.entries("%d %d %g\n", 1))), form: "sparse"},
		{name: "BIOM with repeats", content: biom(twice(sparse.entries("[%d,%d,%g]", 0))), form: "sparse", na: []string{"7"}},
		{name: "BIOM without zeros", content: biom(sparse.entries("[%d,%d,%g]", 0)), form: "dense", na: []string{"0"}},
		{name: "long", content: long(sparse.entries("g%d\ts%d\t%g\n", 1)), form: "sparse", pick: "zeros"},
		{name: "long with repeats", content: long(twice(sparse.entries("g%d\ts%d\t%g\n", 1))), form: "error", pick: "zeros"},
	} {
		t.Run(c.name, func(t *testing.T) {
			checkCompact(t, write(t, t.TempDir(), "f", c.content), Options{NA: c.na, Tidy: &engine.TidyOptions{Pick: c.pick}}, c.form)
		})
	}
}

func TestPLINKFilesReadTheSameCompactly(t *testing.T) {
	for _, path := range slices.Concat(must(filepath.Glob("testdata/plink2/*.pgen")), must(filepath.Glob("testdata/plink2/*.bed"))) {
		form := "two bits"
		if slices.ContainsFunc(must(ReadTable(t.Context(), path, Options{})).Values, func(dose float64) bool { return dose > math.Floor(dose) }) {
			form = "dense"
		}
		t.Run(filepath.Base(path), func(t *testing.T) { checkCompact(t, path, Options{}, form) })
	}
}
