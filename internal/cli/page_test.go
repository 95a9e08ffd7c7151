package cli

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"html"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"biview/internal/dev/browser"
	"biview/internal/dev/testenv"
)

// hostile would end any element or attribute that it was put in carelessly, and leave an element called x-broken.
const hostile = `"'></text></svg></table><x-broken>&lt;`

// writeHostileStudy plants two bimodules, and puts hostile in every name, annotation and file name. It returns the arguments that read it.
func writeHostileStudy(t *testing.T) []string {
	const samples, features = 40, 12
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(1, 1))
	tables := map[string][][]string{"samples": {{"id", "diet" + hostile}}}
	for side, view := range []string{"x", "y"} {
		tables[view], tables[view+"-features"] = [][]string{{"id"}}, [][]string{{"id", "chr", "pos", "lat", "lon", "kind" + hostile}}
		for f := range features {
			name := fmt.Sprint(view, f, hostile)
			tables[view][0] = append(tables[view][0], name)
			tables[view+"-features"] = append(tables[view+"-features"],
				[]string{name, fmt.Sprint(f/4, hostile), fmt.Sprint(1000 * (f + side)), fmt.Sprint(40 + f/4), fmt.Sprint(f % 4), fmt.Sprint("set", f/4, hostile)})
		}
	}
	for s := range samples {
		id, factors := fmt.Sprint("s", s, hostile), []float64{random.NormFloat64(), random.NormFloat64(), 0}
		tables["samples"] = append(tables["samples"], []string{id, fmt.Sprint(factors[0] > 0, hostile)})
		for _, view := range []string{"x", "y"} {
			row := []string{id}
			for f := range features {
				row = append(row, fmt.Sprintf("%.3f", 2*factors[f/4]+random.NormFloat64()))
			}
			tables[view] = append(tables[view], row)
		}
	}
	tables["x"] = append(tables["x"], slices.Concat([]string{"alone" + hostile}, tables["x"][1][1:]))
	path := func(name string) string { return name + "<x-broken>'.csv" }
	for name, rows := range tables {
		var text bytes.Buffer
		if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path(name), text.Bytes(), 0o600); err != nil {
			t.Skip("this file system refuses such names:", err)
		}
	}
	return []string{path("x"), path("y"), "--samples", path("samples"), "--x-features", path("x-features"), "--y-features", path("y-features"), "--enrich-by", "kind" + hostile}
}

// reportOf runs a command, and returns the path and the text of its report.
func reportOf(t *testing.T, command string, args ...string) (path, page string) {
	t.Helper()
	out := t.TempDir()
	var stdout, stderr bytes.Buffer
	if status := Run(t.Context(), slices.Concat([]string{command, "--out", out, "--formats", "html"}, args), &stdout, &stderr); status != exitDone {
		t.Fatalf("status %d: %s", status, &stderr)
	}
	path = filepath.Join(out, command+".html")
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, string(text)
}

var methodNames = []string{"bimodules", "communities", "blockmodel"}

func TestEachMethodWritesAWholeReport(t *testing.T) {
	args := writeHostileStudy(t)
	for _, command := range methodNames {
		_, page := reportOf(t, command, args...)
		if _, again := reportOf(t, command, args...); again != page || strings.Contains(page, "<x-broken") {
			t.Errorf("%s: the report differs from itself, or a name became markup", command)
		}
		for _, want := range []string{
			">Chance<", ">Data<", ">Methods<", "alone" + html.EscapeString(hostile), "<pre>biview " + command, "Members of",
			">Enrichment<", "on chromosome", "measured, but not a member", "<image", "untransformed",
		} {
			if !strings.Contains(page, want) {
				t.Errorf("%s: the report lacks %q", command, want)
			}
		}
	}
}

func TestReportsInABrowser(t *testing.T) {
	tab, args := browser.New(t), writeHostileStudy(t)
	for _, command := range methodNames {
		path, _ := reportOf(t, command, args...)
		for _, scripts := range []bool{false, true} {
			tab.Open(path, scripts)
			if tab.Holds(`!!document.querySelector("x-broken") || document.documentElement.scrollWidth > innerWidth`) || !slices.Contains(tab.Texts("td"), "y1"+hostile) {
				t.Errorf("%s: a name is not text, or the page is wider than the window", command)
			}
		}
		all := tab.Texts("article h3")
		tab.Type("input", "y1"+hostile)
		if found := tab.Texts("article h3"); len(found) == 0 || len(found) == len(all) {
			t.Errorf("%s: a search for one member leaves %q", command, found)
		}
	}
}

func TestYeastReportIsWholeAndSmall(t *testing.T) {
	t.Chdir(testenv.Shared(t, "data", "yeast-brem"))
	_, page := reportOf(t, "bimodules", strings.Fields("x.csv y.csv.gz --x-features x-features.csv --y-features y-features.csv --sets go-slim.gmt --shuffles 1")...)
	if len(page) >= 5e6 || strings.Contains(page, "small enough to send") {
		t.Errorf("the report has %d bytes, or leaves something out", len(page))
	}
	networks := 0
	for _, drawing := range regexp.MustCompile(`(?s)<svg.*?</svg>`).FindAllString(page, -1) {
		if title, _, _ := strings.Cut(drawing, ">"); strings.Contains(title, "LEU2") && strings.Contains(title, "The pairs with") {
			if networks++; !regexp.MustCompile(`>LEU2( ×\d+)?</text>`).MatchString(drawing) {
				t.Errorf("LEU2 is not named in %s", title)
			}
		}
	}
	if networks == 0 {
		t.Error("no module is named after LEU2")
	}
}
