package output

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"biview/internal/dev/testenv"
)

func TestTSVCells(t *testing.T) {
	for cell, want := range map[Cell]string{
		Text("=SUM(A1)"): "'=SUM(A1)", Text(" @x"): "' @x", Text("-2+3"): "'-2+3", Text("-"): "-", Text("-1.5"): "-1.5",
		Text(`5" tall`): `"5"" tall"`, Text("a\tb\x1b"): "a b\ufffd",
		Int(12_000_000): "12000000", Number(-0.25): "-0.25", Number(1e-300): "1e-300", Number(math.Inf(1)): "", Bool(true): "TRUE",
	} {
		if got := string(cell.appendTSV(nil)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnnotationsAreNumbersOnlyAsWritten(t *testing.T) {
	for text, want := range map[string]Cell{
		"": {}, "12": Number(12), "-0.5": Number(-0.5),
		"007": Text("007"), "1E5": Text("1E5"), "NaN": Text("NaN"), "1234567890123456789": Text("1234567890123456789"),
	} {
		if got := Annotation(text); got != want {
			t.Errorf("%q gives %+v", text, got)
		}
	}
}

func TestTextFilesAreWellFormedAndInert(t *testing.T) {
	dir := t.TempDir()
	b := awkwardBundle()
	b.Formats = []Format{TSV, JSON, GMT, GraphML, CYJS, SVG}
	mustWrite(t, b, dir, false)
	for name, text := range folder(t, dir) {
		if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\t' && r != '\n' }) {
			t.Errorf("%s has control characters", name)
		}
		switch Format(filepath.Ext(name)[1:]) {
		case JSON, CYJS:
			if !json.Valid([]byte(text)) || !strings.Contains(text, "0a1b") {
				t.Errorf("%s is not JSON with a provenance", name)
			}
		case GraphML, SVG:
			texts := xmlTexts(t, text)
			if !slices.Contains(texts, awkwardNames[8]) || !slices.Contains(texts, testProvenance.line()) {
				t.Errorf("%s lost a name or the provenance", name)
			}
		}
	}
}

func xmlTexts(t *testing.T, document string) []string {
	var texts []string
	for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestLongTablesGoOnInFurtherSheets(t *testing.T) {
	defer func(rows int) { sheetRows = rows }(sheetRows)
	sheetRows = 2
	rows := [][]Cell{{Int(1)}, {Int(2)}, {Int(3)}, {Text(strings.Repeat("😀", 40_000))}}
	var file bytes.Buffer
	tables := []Table{{Name: "edges", Columns: []string{"n"}, Rows: slices.Values(rows)}, {Name: "wide", Columns: make([]string, 20_000)}}
	if err := writeXLSX(t.Context(), &file, tables, Provenance{}, nil); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	second, err := book.GetRows("edges 2")
	if sheets := book.GetSheetList(); err != nil || !slices.Equal(sheets, []string{"edges", "edges 2", "wide", "provenance"}) {
		t.Fatalf("%v, %v", sheets, err)
	}
	if len(second) != 3 || second[0][0] != "n" || second[1][0] != "3" || !strings.HasSuffix(second[2][0], "…") {
		t.Errorf("the second sheet has %.40v", second)
	}
}

func TestShellCommand(t *testing.T) {
	got := ShellCommand("biview", "--alpha=0.1", "a b.csv", "it's", "", "$(x)", "a\nb")
	if want := `biview --alpha=0.1 'a b.csv' 'it'\''s' '' '$(x)' "$(printf 'a\012b')"`; got != want {
		t.Errorf("got %s", got)
	}
}

func TestBashSplitsACommandIntoItsWords(t *testing.T) {
	words := slices.Concat(awkwardNames[:len(awkwardNames)-1], []string{"*", "~", "`x`", "$HOME", `\`, "\x1b'\\\xff1"})
	out, err := exec.Command(testenv.Tool(t, "bash"), "-c", `printf '%s\0' `+ShellCommand(words...)).Output()
	if err != nil || string(out) != strings.Join(words, "\x00")+"\x00" {
		t.Errorf("got %q, %v", out, err)
	}
}

func TestOutsideReaders(t *testing.T) {
	python := testenv.Tool(t, "/usr/bin/python3")
	dir := t.TempDir()
	mustWrite(t, awkwardBundle(), dir, false)
	if out, err := exec.Command(python, filepath.Join("testdata", "read_back.py"), dir).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
