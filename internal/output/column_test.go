package output

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"biview/internal/base/canvas"
)

type finding struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

var findingColumns = Columns[finding]{
	{Name: "name", Title: "feature", Value: func(f finding) Cell { return Text(f.Name) }},
	{Name: "value", Title: "r", Format: "%.1f", Value: func(f finding) Cell { return Number(f.Value) }},
	{Name: "length", Only: InTables, Value: func(f finding) Cell { return Int(len(f.Name)) }},
}

func TestOneColumnServesEveryOutput(t *testing.T) {
	rows := []finding{{"=a", -0.25}, {"longer name", math.NaN()}}
	var printed, tsv strings.Builder
	findingColumns.Print(NewPrinter(&printed), rows)
	text, err := json.Marshal(findingColumns.Leading("value").Records(rows))
	if failed := findingColumns.Table("t", rows).WriteTSV(&tsv); err != nil || failed != nil {
		t.Fatal(err, failed)
	}
	for got, want := range map[string]string{
		printed.String(): "feature         r\n=a           -0.2\nlonger name\n",
		tsv.String():     "name\tvalue\tlength\n'=a\t-0.25\t2\nlonger name\t\t11\n",
		string(text):     `[{"value":-0.25,"name":"=a"},{"name":"longer name"}]`,
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRecordsAreWhatTheStandardLibraryWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := []finding{{rapid.String().Draw(t, "name"), rapid.Float64().Draw(t, "value")}}
		got, err := json.Marshal(findingColumns.Records(rows))
		if want, _ := json.Marshal(rows); err != nil || string(got) != string(want) {
			t.Fatalf("got %s and %v, want %s", got, err, want)
		}
	})
}

func TestTablesOnATerminalAreStyledAndFit(t *testing.T) {
	var screen strings.Builder
	rows := []finding{{strings.Repeat("long ", 20), 1}, {"\x1b]0;title\a", 0.5}}
	findingColumns.Print(NewPrinter(&screen).OnTerminal(canvas.Terminal{Colors: canvas.TrueColor}, 40), rows)
	lines := strings.Split(strings.TrimSpace(screen.String()), "\n")
	if len(lines) != 4 || !strings.Contains(lines[0], "\x1b[") || strings.Contains(screen.String(), "\x1b]") {
		t.Fatalf("got %q", lines)
	}
	for i, end := range []string{"r", "─", "1.0", "0.5"} {
		if line := ansi.Strip(lines[i]); canvas.Width(line) != 40 || !strings.HasSuffix(line, end) {
			t.Errorf("line %d is %q", i, line)
		}
	}
}
