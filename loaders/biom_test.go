package loaders

import (
	"strings"
	"testing"
)

const (
	biomNames = `"rows": [{"id": "o1", "metadata": {"taxonomy": ["k__A", "p__B"]}}, {"id": "o2", "metadata": null}],
		"columns": [{"id": "p", "metadata": {"pH": 7.5}}, {"id": "q", "metadata": {"site": "gut", "pH": "NA"}}, {"id": "r", "metadata": {}}]`
	sparseBIOM = `{"id": null, "matrix_type": "sparse", "shape": [2, 3], "data": [[0, 2, 1], [1, 0, 5.5]], ` + biomNames + `}`
	biomTable  = "o1|o2 × p|q|r = [0 0 1 5.5 0 0] in columns; rows: taxonomy=k__A; p__B|; columns: pH=7.5|| site=|gut|"
)

func biomWith(old, replacement string) string {
	return strings.Replace(sparseBIOM, old, replacement, 1)
}

var biomFiles = []fileCase{
	{name: "sparse", content: sparseBIOM, want: biomTable},
	{name: "dense, and indented", content: "\n  {\n " + biomNames + `, "data": [[0, 0, 1], [5.5, 0, 0]], "matrix_type": "dense"}` + "\n", want: biomTable},
	{name: "marked and compressed", content: gzipped("\ufeff" + sparseBIOM), want: biomTable},
	{name: "from R", want: "7 × p = [3] in columns; rows: metadata=k__A; p__B",
		content: `{"id": {}, "matrix_type": ["dense"], "shape": [1, 1], "rows": [{"id": [7], "metadata": ["k__A", "p__B"]}], "columns": [{"id": ["p"]}], "data": [[3]]}`},
	{name: "a code for missing", content: sparseBIOM, options: Options{NA: []string{"5.5"}}, want: strings.Replace(biomTable, "5.5", "NaN", 1)},
	{name: "a repeat", content: biomWith("[1, 0, 5.5]", "[1, 0, 5], [1, 0, 0.5]"), want: biomTable, notice: "1 repeated cell"},
	{name: "no type", content: biomWith(`"matrix_type": "sparse", "shape": [2, 3], "data": [`, `"data": [[0, 0, 0], `), want: biomTable},
	{name: "no type, and either fits", content: biomWith(`"matrix_type": "sparse", `, ""), fails: `should be "sparse" or "dense"`},
	{name: "whole numbers with a point", content: biomWith(`[2, 3], "data": [[0, 2,`, `[2.0, 3.0], "data": [[0.0, 2.0,`), want: biomTable},
	{name: "another shape", content: biomWith("[2, 3]", "[3, 2]"), fails: `2 rows and 3 columns, but its shape is "3; 2"`},
	{name: "outside", content: biomWith("[0, 2, 1]", "[0, 3, 1]"), fails: "the entry [0 3 1] is outside"},
	{name: "a short entry", content: biomWith("[0, 2, 1]", "[0, 2]"), fails: "not all lists of a row, a column and a value"},
	{name: "dense and short", content: biomWith(`"sparse", "shape": [2, 3], "data": [[0, 2, 1], `, `"dense", "data": [`), fails: "not 2 lists of 3 values"},
	{name: "words", content: biomWith("5.5", `"red"`), fails: "which is not a number"},
	{name: "cut short", content: sparseBIOM[:len(sparseBIOM)-1], fails: "truncated"},
	{name: "two joined", content: sparseBIOM + sparseBIOM, fails: "more follows the end"},
	{name: "a stray comma", content: biomWith("5.5]", "5.5,]"), fails: "not valid JSON"},
	{name: "other JSON", content: `{"name": "x"}`, fails: `lacks the "rows", "columns" and "data" of a BIOM table`},
}

func TestBIOM(t *testing.T) {
	check(t, ReadTable, showTable, biomFiles)
	check(t, ReadNetwork, showNetwork, []fileCase{{name: "as a network", content: sparseBIOM, want: "o1|o2 × p|q|r: o1-r=1 o2-p=5.5"}})
	check(t, ReadAnnotations, showAnnotations, []fileCase{{name: "as a sample table", content: sparseBIOM, fails: "read only as a BIOM table"}})
}

func FuzzBIOM(f *testing.F) { fuzz(f, ReadTable, flawInTable, `{"id":`, biomFiles) }
