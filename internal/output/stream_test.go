package output

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"biview/engine"
	"biview/internal/output/figure"
)

var (
	anyNumber = rapid.OneOf(rapid.Float64Range(-1e20, 1e20), rapid.Float64Range(-1, 1), rapid.Custom(func(t *rapid.T) float64 {
		// Halves of a last digit are where rounding goes wrong.
		return float64(rapid.IntRange(-2e7, 2e7).Draw(t, "digits")*5) / math.Pow10(rapid.IntRange(0, 10).Draw(t, "decimals"))
	}))
	anyName = rapid.OneOf(rapid.String(), rapid.StringMatching(`( |a|<|"|'|&|=|_x0041_ |_x|\\|\t|é|\x{85}|\x{202e}|漢){0,4}`))
)

func TestQuickNumbersAreThoseOfStrconv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, v := range rapid.SliceOfN(anyNumber, 50, 50).Draw(t, "values") {
			for decimals := range 10 {
				if got, want := string(appendFixed(nil, v, decimals)), strconv.FormatFloat(v, 'f', decimals, 64); got != want {
					t.Fatalf("got %s, want %s", got, want)
				}
			}
			sixDigits, _ := strconv.ParseFloat(fmt.Sprintf("%.5e", v), 64)
			if want, _ := json.Marshal(sixDigits); string(appendEdgeValue(nil, v, appendJSONNumber)) != string(want) {
				t.Fatalf("got %s, want %s", appendEdgeValue(nil, v, appendJSONNumber), want)
			}
		}
	})
}

// excelizeSheet is the XML that excelize's stream writer makes of one row.
func excelizeSheet(row []any) ([]byte, error) {
	file := excelize.NewFile()
	sheet, err := file.NewStreamWriter("Sheet1")
	if err != nil {
		return nil, err
	}
	var packed bytes.Buffer
	if err := errors.Join(sheet.SetRow("A12", row), sheet.Flush(), file.Write(&packed)); err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		return nil, err
	}
	text, err := archive.Open("xl/worksheets/sheet1.xml")
	if err != nil {
		return nil, err
	}
	return io.ReadAll(text)
}

func TestSheetRowsAreThoseOfExcelize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cells, values := []Cell{{}, Bool(true), Bool(false), Int(-7)}, []any{nil, true, false, -7}
		for range 15 {
			name, number := anyName.Draw(t, "name"), anyNumber.Draw(t, "number")
			cells, values = append(cells, Text(name), Number(number)), append(values, plain(name), number)
		}
		want, err := excelizeSheet(values)
		if got := newSheetEncoder(len(cells)).appendRow(nil, 12, cells); err != nil || !bytes.Contains(want, got) {
			t.Fatalf("got %s, want it in %s: %v", got, want, err)
		}
	})
}

func listOf(rows []finding) List[finding] {
	return List[finding]{Columns: findingColumns, Length: len(rows), Rows: slices.Values(rows)}
}

type holding[Rows any] struct {
	Before int    `json:"before"`
	Rows   Rows   `json:"rows"`
	After  []bool `json:"after"`
}

func TestAListIsWrittenAsItsRowsAre(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOf(rapid.Custom(func(t *rapid.T) finding { return finding{anyName.Draw(t, "name"), anyNumber.Draw(t, "value")} })).Draw(t, "rows")
		if rapid.Bool().Draw(t, "long") {
			rows = append(rows, slices.Repeat([]finding{{"none", math.NaN()}}, mostStyledRows)...)
		}
		var got, want bytes.Buffer
		streamed, held := holding[List[finding]]{1, listOf(rows), []bool{true}}, holding[Records[finding]]{1, findingColumns.Records(rows), []bool{true}}
		listOf(rows).Print(NewPrinter(&got))
		findingColumns.Print(NewPrinter(&want), rows)
		NewPrinter(&got).JSON(streamed)
		NewPrinter(&want).JSON(held)
		err := errors.Join(writeJSONWith(&got, streamed, Provenance{}), writeJSONWith(&want, held, Provenance{}),
			listOf(rows).Table("t").WriteTSV(&got), findingColumns.Table("t", rows).WriteTSV(&want))
		if err != nil || got.String() != want.String() {
			t.Fatalf("got %s and %v, want %s", &got, err, &want)
		}
	})
}

func TestAListThatIsCutShortIsNotWritten(t *testing.T) {
	failure, list := errors.New("unreadable"), listOf([]finding{{"a", 1}})
	list.Err = func() error { return failure }
	for _, format := range []Format{TSV, JSON, XLSX} {
		dir, b := t.TempDir(), &Bundle{Name: "b", Formats: []Format{format}, Tables: []Table{list.Table("t")}, JSON: holding[List[finding]]{Rows: list}}
		if err := b.Write(t.Context(), dir, false, nil); !errors.Is(err, failure) || len(folder(t, dir)) > 0 {
			t.Errorf("%s: got %v", format, err)
		}
	}
	p := NewPrinter(io.Discard)
	if list.Print(p); !errors.Is(p.Err(), failure) {
		t.Errorf("printing: got %v", p.Err())
	}
}

// largeBundle has a full graph of side × side edges, and a list of as many rows.
func largeBundle(side int) *Bundle {
	rng, g := rand.New(rand.NewPCG(1, 1)), figure.Graph{Name: "1"}
	var rows []finding
	for i := range side {
		g.X, g.Y = append(g.X, fmt.Sprint("marker", i)), append(g.Y, fmt.Sprint("gene", i))
		for j := range side {
			g.Edges = append(g.Edges, engine.Edge{X: int32(i), Y: int32(j), Weight: 2*rng.Float64() - 1})
			rows = append(rows, finding{g.X[i], rng.Float64()})
		}
	}
	return &Bundle{Name: "b", Graphs: []figure.Graph{g}, Tables: []Table{findingColumns.Table("t", rows)}, JSON: holding[List[finding]]{Rows: listOf(rows)}}
}

func TestTheForecastComesFirstAndIsClose(t *testing.T) {
	dir, b := t.TempDir(), largeBundle(150)
	var forecast Forecast
	var reports []float64
	b.Announce = func(f Forecast) {
		if forecast = f; len(folder(t, dir)) > 0 {
			t.Error("files were begun before the forecast")
		}
	}
	if err := b.Write(t.Context(), dir, false, func(done float64) { reports = append(reports, done) }); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"t.tsv", "b.json", "b.xlsx", "b.graphml", "b.cyjs"} {
		info, err := os.Stat(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		if got := forecast[FormatOf(name)].Bytes; math.Abs(float64(got)/float64(info.Size())-1) > 0.1 {
			t.Errorf("%s has %d bytes, and %d were forecast", name, info.Size(), got)
		}
	}
	if !slices.IsSorted(reports) || len(reports) < 50 || reports[len(reports)-1] != 1 {
		t.Errorf("the progress was %v", reports)
	}
}

func TestLeanerFormats(t *testing.T) {
	for want, f := range map[string]Forecast{
		"tsv,json,png": {TSV: {2, 16e6}, JSON: {1, 1e6}, XLSX: {1, 12e6}, GraphML: {2, 47e6}, PNG: {20, 9e6}},
		"png":          {TSV: {1, 900e6}, PNG: {3, 1e6}},
		"":             {TSV: {1, 900e6}},
	} {
		if got := JoinFormats(f.Leaner()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCancellingStopsEveryWriterMidway(t *testing.T) {
	for _, format := range []Format{TSV, JSON, XLSX, GraphML, CYJS} {
		dir, b := t.TempDir(), largeBundle(150)
		b.Formats = []Format{format}
		ctx, cancel := context.WithCancel(t.Context())
		err := b.Write(ctx, dir, false, func(done float64) {
			if done < 0.5 {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) || len(folder(t, dir)) > 0 {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func TestATableStopsWhenNoMoreRowsAreWanted(t *testing.T) {
	added := 0
	inner := TableOf("inner", []string{"n"}, func(add func(...Cell)) {
		for ; added < 100; added++ {
			add(Int(added))
		}
	})
	outer := TableOf("outer", inner.Columns, func(add func(...Cell)) {
		for row := range inner.Rows {
			add(row...)
		}
	})
	outer.Length = 100
	var text strings.Builder
	head, rows := outer.Head(2)
	if err := head.WriteTSV(&text); err != nil || text.String() != "n\n0\n1\n" || rows != 100 || added != 2 {
		t.Errorf("got %q of %d rows after adding %d: %v", &text, rows, added, err)
	}
}
