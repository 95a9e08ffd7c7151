package htmlreport

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"biview/internal/dev/browser"
	"biview/internal/dev/testenv"
	"biview/internal/output/figure"
)

// hostile would end any element or attribute that it was put in carelessly, and leave an element called x-broken.
const hostile = `"'></title></script></style></text></svg></pre></table><!--<x-broken onclick=x>&amp;]]>`

// reportOn has a name in every place that takes text.
func reportOn(name string, modules int) *Report {
	bars := Figure(func(context.Context) (figure.Figure, error) {
		return figure.Bars{Caption: figure.Caption{Title: name, Subtitle: name}, Bars: []figure.Bar{{Name: name, Value: 1}}}, nil
	})
	blocks := []Block{Paragraph(name), Heading(name), Command(name), Bullets{name}, Facts{{name, name}}, Names{name, []string{name}}, bars}
	r := &Report{
		Title: name, Summary: []string{name}, Warnings: []string{name}, Footer: name,
		Opening: []Section{{name, blocks}}, Closing: []Section{{"Methods", blocks}, {"Empty", nil}},
		List: Table{Title: name, Columns: []Column{{Title: "id"}, {"effect", name, true}, {Title: "unused"}, {Title: name}}},
	}
	for i := range modules {
		id := fmt.Sprint(i + 1)
		members := Table{name, []Column{{Title: "gene"}, {Title: name}}, [][]string{{"gene" + id + "a", name}, {"gene" + id + "b", ""}}, 1}
		r.List.Rows = append(r.List.Rows, []string{id, []string{"9", "", "−2.5", "1,200"}[i%4], "", name})
		r.Modules = append(r.Modules, Module{Title: "Module " + id, Name: name, Blocks: func(context.Context) ([]Block, error) {
			return []Block{members, bars}, nil
		}})
	}
	return r
}

func written(t *testing.T, r *Report, budget int) string {
	t.Helper()
	var page strings.Builder
	if err := r.write(t.Context(), &page, budget); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestTextAddsNoMarkup(t *testing.T) {
	tame, wild := written(t, reportOn("tame", 2), mostBytes), written(t, reportOn(hostile+"\xff", 2), mostBytes)
	if strings.Contains(wild, "<x-broken") || !utf8.ValidString(wild) {
		t.Error("a name became markup, or is not UTF-8")
	}
	if a, b := strings.Count(tame, "<tr"), strings.Count(wild, "<tr"); a != b || strings.Contains(tame, "unused") || strings.Contains(tame, ">Empty") {
		t.Errorf("%d rows against %d, or something empty is shown", a, b)
	}
}

func TestALargeReportKeepsToItsBudgetAndSaysWhatItLacks(t *testing.T) {
	for modules, want := range map[int]string{10: "", 130: "lists 130 of 130, describes 130,", 5000: "of 5,000"} {
		const budget = 150_000
		page := written(t, reportOn("name", modules), budget)
		if len(page) > budget || !strings.Contains(page, want) || strings.Contains(page, "small enough to send") != (want != "") {
			t.Errorf("%d modules take %d bytes, or do not say %q", modules, len(page), want)
		}
		if links, articles := strings.Count(page, `href="#m`), strings.Count(page, "<article"); links != articles || strings.Count(page, "<figure>") < 12 {
			t.Errorf("%d links to %d modules, with %d figures", links, articles, strings.Count(page, "<figure>"))
		}
	}
}

func TestRowsThatAreNotShownCanBeFoundByTheirClass(t *testing.T) {
	table, p := Table{Columns: make([]Column, 3), MostRows: 1}, &page{}
	for i, class := range []string{"sugar", "sugar", "sugar", "bile acid"} {
		table.Rows = append(table.Rows, []string{fmt.Sprint("m", i), class, fmt.Sprint("id", i)})
	}
	if table.write(p); !strings.Contains(p.String(), "<p hidden>bile acid, sugar</p>") {
		t.Errorf("got %s", p.String())
	}
}

func TestMarkedModulesAreAlwaysDrawn(t *testing.T) {
	r := reportOn("name", 40)
	for i := range r.Modules {
		r.Modules[i].Marked = true
	}
	if figures := strings.Count(written(t, r, 0), "<figure>"); figures != 42 {
		t.Errorf("got %d figures", figures)
	}
}

func TestAFailureWritesNothing(t *testing.T) {
	failure, r := errors.New("no"), reportOn("name", 3)
	r.Modules[2].Blocks = func(context.Context) ([]Block, error) {
		return []Block{Figure(func(context.Context) (figure.Figure, error) { return nil, failure })}, nil
	}
	var page bytes.Buffer
	if err := r.Write(t.Context(), &page); !errors.Is(err, failure) || page.Len() > 0 {
		t.Errorf("got %v and %d bytes", err, page.Len())
	}
}

func TestInABrowser(t *testing.T) {
	tab, path := browser.New(t), filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(written(t, reportOn(hostile, 4), mostBytes)), 0o600); err != nil {
		t.Fatal(err)
	}
	expect := func(selector string, want ...string) {
		t.Helper()
		if got := tab.Texts(selector); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", selector, got, want)
		}
	}
	const ids = "#list td:first-child"
	tab.Open(path, false)
	expect("input, button, x-broken")
	expect(ids, "1", "2", "3", "4")
	expect("h1, #o1 pre, #m4 td:last-child", hostile, hostile, hostile)
	expect("#m4 .names", "And 1 more: gene4b")

	tab.Open(path, true)
	for _, order := range [][]string{{"4", "1", "3", "2"}, {"3", "1", "4", "2"}, {"1", "2", "3", "4"}} {
		tab.Click("#list th:nth-child(2) button")
		expect(ids, order...)
	}
	tab.Type("input", "GENE3b")
	expect(ids, "3")
	expect("article td:first-child", "gene3a")

	printed := exec.Command(testenv.Tool(t, "pdftotext"), "-", "-")
	printed.Stdin = bytes.NewReader(tab.Print())
	if text, err := printed.Output(); err != nil || !bytes.Contains(text, []byte("Module 3")) || bytes.Contains(text, []byte("Module 2")) {
		t.Errorf("%v: the print does not hold just what was found:\n%s", err, text)
	}
}
