package loaders

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go/format"

	"biview/internal/dev/testenv"
)

func cellsOf[T any](name string, values ...T) parquetColumn {
	c := parquetColumn{name: name}
	for _, value := range values {
		c.cells = append(c.cells, value)
	}
	return c
}

func (c parquetColumn) as(logical format.LogicalTypeValue) parquetColumn {
	c.logical = logical
	return c
}

var (
	plainParquet   = parquetWriter{}.file
	parquetSamples = cellsOf("sample", "s1", "s2", "s3")
	parquetNumbers = []parquetColumn{cellsOf("a", 1.5, 3, 7), cellsOf[float32]("b", -2, 4.5, 8), cellsOf("c", 0.25, 6, 9)}
	cleanParquet   = plainParquet(append([]parquetColumn{parquetSamples}, parquetNumbers...)...)
)

func withIndex(index parquetColumn, described string) string {
	w := parquetWriter{dictionary: true, codec: format.Snappy, pandas: `{"index_columns": [` + described + `]}`}
	return w.file(parquetNumbers[0], parquetNumbers[1], parquetNumbers[2], index)
}

func phenotypeParquet(chr string) string {
	return plainParquet(cellsOf(chr, "chr1", "chrX"), cellsOf[int32]("start", 99, 0), cellsOf[int32]("end", 100, 7),
		cellsOf("phenotype_id", "g", "h"), cellsOf[float32]("p", 0.1, 2), cellsOf[float32]("q", -1, 3))
}

const phenotypeTable = "g|h × p|q = [0.1 -1 2 3] in columns; rows: chr=chr1|chrX start=100|1 end=100|7"

var parquetTables = []fileCase{
	{name: "plain", content: cleanParquet, want: cleanTable},
	{name: "compressed whole", content: gzipped(cleanParquet), want: cleanTable},
	{name: "flags for another file", content: cleanParquet, options: Options{Decimal: ',', Separator: ';', Header: WithoutHeader}, want: cleanTable,
		notice: "--decimal has no effect"},
	{name: "pandas' index", content: withIndex(parquetSamples, `"sample"`), want: cleanTable},
	{name: "an index with no name", content: withIndex(cellsOf("__index_level_0__", "s1", "s2", "s3"), `"__index_level_0__"`), want: cleanTable},
	{name: "an index of numbers", content: withIndex(cellsOf[int64]("mouse id", 30, 10, 20), `"mouse id"`),
		want: strings.Replace(cleanTable, "s1|s2|s3", "30|10|20", 1)},
	{name: "a range for an index", content: withIndex(parquetSamples, `{"kind": "range"}`), want: cleanTable, notice: `names were taken from column "sample"`},
	{name: "the index of a filtered frame", want: cleanTable, notice: "only numbers the rows",
		content: plainParquet(parquetSamples, parquetNumbers[0], parquetNumbers[1], parquetNumbers[2], cellsOf[int64]("__index_level_0__", 2, 5, 6))},
	{name: "numbers for names", content: plainParquet(cellsOf("gene", "g", "h"), cellsOf[int64]("1", 5, 6), cellsOf[int64]("2", 7, 8)), want: "g|h × 1|2 = [5 7 6 8]"},
	{name: "tensorQTL", content: phenotypeParquet("#chr"), want: phenotypeTable},
	{name: "tensorQTL with no mark", content: phenotypeParquet("chr"), want: phenotypeTable},
	{name: "nulls", content: plainParquet(parquetSamples, cellsOf[any]("a", nil, 2.0, math.NaN()), cellsOf[any]("b", int32(-1), nil, int32(3))),
		want: "s1|s2|s3 × a|b = [NaN -1 2 NaN NaN 3]"},
	{name: "lists", content: plainParquet(parquetSamples, parquetNumbers[0], parquetColumn{name: "reads", cells: parquetSamples.cells, repeated: true}),
		want: "s1|s2|s3 × a = [1.5 3 7]", notice: `skipped 1 column of lists: "reads"`},
	{name: "a gene called PAR1", content: "PAR1,b\n1.5,2.5\n3.5,1.5\n", options: Options{IDColumns: []string{"none"}}, want: "row 1 of f|row 2 of f × PAR1|b = [1.5 2.5 3.5 1.5]"},
	{name: "cut short", content: cleanParquet[:len(cleanParquet)-1], fails: "so it is truncated"},
	{name: "with its middle lost", content: cleanParquet[:10] + cleanParquet[40:], fails: "is damaged"},
	{name: "LZO", content: parquetWriter{codec: format.LZO}.file(parquetSamples, parquetNumbers[0]), fails: "uses the compression LZO"},
}

func TestParquetTables(t *testing.T) { check(t, ReadTable, showTable, parquetTables) }

func TestParquetTypesInASampleTable(t *testing.T) {
	const day = 18_872
	w := parquetWriter{pandas: `{"columns": [{"field_name": "plate", "pandas_type": "categorical"}]}`}
	a := must(ReadAnnotations(t.Context(), write(t, t.TempDir(), "f", w.file(
		cellsOf("id", "p", "q"),
		cellsOf[int64]("plate", 1, 2),
		cellsOf("note", "say \"hi\"", "two\nlines\tand a tab"),
		cellsOf("ill", true, false),
		cellsOf[int32]("born", day, -1).as(&format.DateType{}),
		cellsOf[int64]("seen", day*86_400_000, day*86_400_000+61_500).as(&format.TimestampType{Unit: format.TimeUnit{Value: &format.MilliSeconds{}}}),
		cellsOf[int32]("price", 1250, -5).as(&format.DecimalType{Scale: 2}),
		cellsOf("dose", [2]byte{1, 0}, [2]byte{0xff, 0xfe}).as(&format.DecimalType{Scale: 1}),
		cellsOf[int32]("reads", -1, 7).as(&format.IntType{BitWidth: 32}),
		cellsOf("half", [2]byte{0, 0x3e}, [2]byte{0, 0xc0}).as(&format.Float16Type{}),
	)), Options{}))
	const want = ` plate=1|2 note=say "hi"|two lines and a tab ill=TRUE|FALSE born=2021-09-02|1969-12-31 seen=2021-09-02|2021-09-02 00:01:01.5` +
		" price=12.5|-0.05 dose=25.6|-0.2 reads=4294967295|7 half=1.5|-2"
	if got := showFields(a); got != want || !a.Fields[0].Categorical || a.Field("reads").Categorical {
		t.Errorf("got  %s\nwant %s, with only the plate categorical", got, want)
	}
}

func TestParquetEdgeList(t *testing.T) {
	edges := plainParquet(cellsOf("phenotype_id", "g", "g", "h"), cellsOf("variant_id", "v", "w", "v"), cellsOf("weight", 0.5, 2, 3))
	check(t, ReadNetwork, showNetwork, []fileCase{{name: "weighted", content: edges, want: "g|h × v|w: g-v=0.5 g-w=2 h-v=3"}})
}

// everyParquetStyle writes the same columns with each encoding, version of page and compression.
func everyParquetStyle(columns ...parquetColumn) map[parquetWriter]string {
	files := make(map[parquetWriter]string)
	for i, codec := range []format.CompressionCodec{format.Uncompressed, format.Snappy, format.Gzip, format.Brotli, format.Lz4, format.Zstd, format.Lz4Raw} {
		w := parquetWriter{codec: codec, dictionary: i%3 == 1, compact: i%3 == 2, version2: i%2 == 1}
		files[w] = w.file(columns...)
	}
	return files
}

func TestParquetMatchesTextHoweverItIsStored(t *testing.T) {
	rng, csv := rand.New(rand.NewPCG(1, 2)), "gene,a,b,c\n"
	columns := []parquetColumn{{name: "gene"}, {name: "a"}, {name: "b"}, {name: "c"}}
	for row := range 450 {
		cells := []any{fmt.Sprint("gene", row), rng.NormFloat64() * math.Pow(10, float64(rng.IntN(40)-20)), rng.Int64() >> (12 + rng.IntN(50)), int64(row / 40)}
		csv += fmt.Sprint(cells[0])
		for i, cell := range cells {
			if i > 0 && rng.IntN(10) == 0 {
				cell, csv = nil, csv+","
			} else if i > 0 {
				csv += fmt.Sprint(",", cell)
			}
			columns[i].cells = append(columns[i].cells, cell)
		}
		csv += "\n"
	}
	dir := t.TempDir()
	want, _ := showTable(must(ReadTable(t.Context(), write(t, dir, "f", csv), Options{})))
	for style, content := range everyParquetStyle(columns...) {
		var stored bytes.Buffer
		if got, _ := showTable(must(ReadTable(t.Context(), write(t, dir, "f", content), Options{Tee: &stored}))); got != want || stored.String() != content {
			t.Errorf("%+v: the table, or the bytes given for a checksum, differ", style)
		}
	}
}

// Each of these files, which other programs wrote, has a CSV file beside it with the same table.
func TestParquetFromOtherPrograms(t *testing.T) {
	paths := must(filepath.Glob(filepath.Join(testenv.Shared(t, "data", "formats"), "parquet", "*.parquet")))
	if len(paths) == 0 {
		t.Skip("there are no Parquet files in data/formats/parquet")
	}
	for _, path := range paths {
		table, _, _ := strings.Cut(filepath.Base(path), ".")
		got := must(ReadAnnotations(t.Context(), path, Options{}))
		want := must(ReadAnnotations(t.Context(), filepath.Join(filepath.Dir(path), table+".csv"), Options{Header: WithHeader}))
		if fmt.Sprint(got.IDs, showFields(got)) != fmt.Sprint(want.IDs, showFields(want)) {
			t.Errorf("%s differs from its CSV file", path)
		}
	}
}

func smallParquetStyles() map[parquetWriter]string {
	return everyParquetStyle(parquetSamples, cellsOf[any]("a", int64(1), nil, int64(9)), parquetNumbers[2], cellsOf("d", true, true, false))
}

func FuzzParquet(f *testing.F) {
	var styles []fileCase
	for _, content := range smallParquetStyles() {
		styles = append(styles, fileCase{content: content})
	}
	fuzz(f, ReadTable, flawInTable, "PAR1", parquetTables, styles)
}
