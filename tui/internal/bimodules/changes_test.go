package bimodules

import (
	"strings"
	"testing"

	"biview/internal/method/bimodules"
	"biview/internal/study/param"
)

// listingOf makes bimodules from texts such as "abc:12", whose characters are the members.
func listingOf(alpha float64, texts ...string) listing {
	r := &bimodules.Result{Settings: param.Defaults()}
	r.Settings.Alpha = alpha
	for _, text := range texts {
		x, y, _ := strings.Cut(text, ":")
		r.All = append(r.All, bimodules.Bimodule{XNames: strings.Split(x, ""), YNames: strings.Split(y, "")})
	}
	return newListing(&found{Result: r}, choice{all: true})
}

func TestEveryKindOfChange(t *testing.T) {
	before := listingOf(0.05, "ab:ab", "cd:cd", "ef:ef", "gh:gh", "ijklm:ijklm", "no:no", "pq:pq")
	after := listingOf(0.1, "ab:ab", "cdz:cd", "efgh:efgh", "ijk:ijk", "lm:lm", "nr:no", "st:st")
	c, err := compare(t.Context(), before, after)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []changeKind{unchanged, grew, merged, shrank, split, shifted, appeared, vanished} {
		if got := c.of[i].kind; got != want {
			t.Errorf("change %d is %q, want %q", i, got, want)
		}
	}
	const want = "α 0.05 → 0.1: 1 new, 1 merged, 1 split, 1 grew, 1 shrank, 1 shifted, 1 vanished. c lists them."
	if got := c.sentence(); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestMostSimilarPrefersSharedPairs(t *testing.T) {
	rows := listingOf(0.05, "abc:xyz", "abcdefgh:12345678", "ab:12", "z:9").rows
	for text, want := range map[string]int{"abc:123": 2, "abcdef:123456": 1, "z:0": 3, "q:0": -1} {
		row, ok := mostSimilar(listingOf(0.05, text).rows[0], rows, []int{0, 1, 2, 3})
		if !ok {
			row = -1
		}
		if row != want {
			t.Errorf("%s is most like row %d, want %d", text, row, want)
		}
	}
}

func TestShortNames(t *testing.T) {
	for name, want := range map[string]string{
		"TP53|7157": "TP53|7157",
		"k__Bacteria|g__Alistipes|s__Alistipes_shahii": "s__Alistipes_shahii",
		"k__Bacteria; f__Lachnospiraceae; g__":         "f__Lachnospiraceae",
		"Clostridium_clostridioforme":                  "Clostridium_clostridiof…",
	} {
		if got := shortName(name); got != want {
			t.Errorf("%s became %s, want %s", name, got, want)
		}
	}
}
