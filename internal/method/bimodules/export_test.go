package bimodules

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/internal/dev/testenv"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/sample"
)

func searchUnder(t testing.TB, s param.Settings) (*study.Inputs, *Result) {
	t.Helper()
	in, err := study.NewLoader(study.Options{Checksums: true}).Load(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	r, err := Search(t.Context(), in, s, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return in, r
}

func exportBimodules(t testing.TB, options param.ExportSettings, in *study.Inputs, r *Result, marked ...method.Marked) (*output.Bundle, string) {
	t.Helper()
	dir := t.TempDir()
	bundle, err := searchCommand.NewExport(t.Context(), method.Request{Result: r, Source: method.Source{Settings: r.Settings, Inputs: in}, Marked: marked, Options: options})
	if err == nil {
		err = bundle.Write(t.Context(), dir, false, nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return bundle, dir
}

// readRecords returns each row of a TSV file by the names of its columns.
func readRecords(t *testing.T, dir, name string) []map[string]string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	records := make([]map[string]string, len(rows)-1)
	for i, row := range rows[1:] {
		records[i] = map[string]string{}
		for j, column := range rows[0] {
			records[i][column] = row[j]
		}
	}
	return records
}

func TestBimoduleTablesAgreeWithTheRawData(t *testing.T) {
	in, r := searchUnder(t, param.Defaults())
	_, dir := exportBimodules(t, param.ExportSettings{Formats: "tsv"}, in, r)
	planted := sample.Builtin()
	values := func(table *engine.Table, name string) []float64 {
		return table.Values[slices.Index(table.Rows, name)*len(table.Columns):][:len(table.Columns)]
	}
	counts := map[[2]string]int{}
	for _, edge := range readRecords(t, dir, "edges.tsv") {
		got, _ := strconv.ParseFloat(edge["r"], 64)
		if want := stat.Correlation(values(planted.X, edge["x"]), values(planted.Y, edge["y"]), nil); math.Abs(got-want) > 1e-12 {
			t.Fatalf("%v should have r = %v", edge, want)
		}
		counts[[2]string{edge["bimodule"], "essential_edges"}]++
		counts[[2]string{edge["bimodule"], edge["reach"] + "_edges"}]++
	}
	for _, member := range readRecords(t, dir, "members.tsv") {
		counts[[2]string{member["bimodule"], member["side"] + "_size"}]++
		if member["essential_edges"] == "0" || member["group"] == "" || member["side"] == "x" && !strings.HasPrefix(member["feature"], "enh"+member["chr"]) {
			t.Fatalf("member %v", member)
		}
	}
	summary := readRecords(t, dir, "bimodules.tsv")
	if len(summary) != len(r.Listed(false)) || len(summary) < 10 {
		t.Fatalf("%d bimodules", len(summary))
	}
	for _, b := range summary {
		for _, column := range []string{"x_size", "y_size", "essential_edges", "local_edges", "distal_edges"} {
			if want := strconv.Itoa(counts[[2]string{b["bimodule"], column}]); b[column] != want {
				t.Errorf("bimodule %s has %s %s, but the other tables have %s", b["bimodule"], column, b[column], want)
			}
		}
	}
	if !slices.ContainsFunc(readRecords(t, dir, "enrichment.tsv"), func(hit map[string]string) bool {
		return hit["set"] == "ribosome assembly" && strings.Contains(hit["members"], "RIBO")
	}) {
		t.Error("the ribosome genes are not enriched for their set")
	}
}

func TestMarksOfSeveralRunsKeepTheirOwnParameters(t *testing.T) {
	strict := param.Defaults()
	strict.Alpha = 0.001
	in, r := searchUnder(t, param.Defaults())
	_, other := searchUnder(t, strict)
	stale := r.All[1]
	stale.X = append([]int32{1 << 20}, stale.X[1:]...)
	bundle, dir := exportBimodules(t, param.ExportSettings{Formats: "tsv,json,gmt,svg"}, in, r,
		method.Marked{Mark: workspace.Mark{Item: &r.All[0], Settings: r.Settings, Note: "=look again"}, Data: in},
		method.Marked{Mark: workspace.Mark{Item: &other.All[0], Settings: strict}},
		method.Marked{Mark: workspace.Mark{Item: &stale, Settings: r.Settings}, Data: in})
	summary := readRecords(t, dir, "bimodules.tsv")
	if summary[0]["note"] != "'=look again" || summary[1]["bimodule"] != "1_run2" || summary[1]["alpha"] != "0.001" || summary[2]["run"] != "1" {
		t.Errorf("got %v", summary)
	}
	if slices.ContainsFunc(readRecords(t, dir, "edges.tsv"), func(edge map[string]string) bool { return edge["bimodule"] != "1" }) ||
		slices.ContainsFunc(bundle.Figures, func(f output.NamedFigure) bool { return !strings.HasPrefix(f.Name, "bimodule-1-") }) {
		t.Error("a bimodule whose data are not at hand has edges or figures")
	}
	var file struct {
		Alpha      *float64
		Bimodules  []struct{ Note string }
		Provenance output.Provenance
	}
	text, err := os.ReadFile(filepath.Join(dir, "bimodules.json"))
	if err != nil || json.Unmarshal(text, &file) != nil {
		t.Fatalf("%v: %s", err, text)
	}
	if runs := file.Provenance.Runs; file.Alpha != nil || file.Bimodules[0].Note != "=look again" ||
		len(runs) != 2 || !strings.HasSuffix(runs[1].Command, "--alpha 0.001") || runs[0].Parameters["alpha"] != "0.05" {
		t.Errorf("got %+v", file)
	}
}

func TestAnEmptyResultStillExports(t *testing.T) {
	bundle, dir := exportBimodules(t, param.Defaults().Export, nil, &Result{Settings: param.Defaults()})
	for _, name := range []string{"bimodules.tsv", "members.tsv", "edges.tsv"} {
		if len(readRecords(t, dir, name)) > 0 || len(bundle.Provenance.Runs) != 1 {
			t.Errorf("%s has rows, or the run is not recorded", name)
		}
	}
}

func TestAnnotationsNeverShadowAColumn(t *testing.T) {
	annotations := &engine.Annotations{Fields: []engine.Field{{Name: "side"}, {Name: "feature_side"}, {Name: "chr"}, {Name: noun}}}
	got := method.MemberColumns[member](nil, noun, []*engine.Annotations{annotations}).Table("members", nil).Columns
	if want := []string{"side", "feature", "feature_side", "feature_feature_side", "chr", "feature_bimodule"}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func BenchmarkExportYeast(b *testing.B) {
	s := param.Defaults()
	s.Input.X, s.Input.Y = testenv.Shared(b, "data", "yeast-brem", "x.csv"), testenv.Shared(b, "data", "yeast-brem", "y.csv.gz")
	in, r := searchUnder(b, s)
	for _, formats := range append(s.Export.Formats.Items(), string(s.Export.Formats)) {
		b.Run(formats, func(b *testing.B) {
			for b.Loop() {
				exportBimodules(b, param.ExportSettings{Formats: param.List(formats), Figures: s.Export.Figures}, in, r)
			}
		})
	}
}
