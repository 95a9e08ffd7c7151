package views

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"biview/internal/base/canvas"
)

func TestNamesAreCutWhereTheyDoNotDiffer(t *testing.T) {
	for _, test := range []struct{ names, want []string }{
		{[]string{"LEU2", "URA3"}, []string{"LEU2", "URA3"}},
		{[]string{"k__Bacteria;p__Firmicutes;g__Blautia", "k__Bacteria;f__Rikenellaceae;g__"}, []string{"g__Blautia", "f__Rikenellaceae"}},
		{[]string{"plasma_metabolite_alanine_day_one", "plasma_metabolite_valine_day_one"}, []string{"…alanine…", "…valine…"}},
		{
			[]string{"ribosomal protein L12 of the large subunit", "ribosomal protein L31 of the large subunit", "actin"},
			[]string{"ribos…L12 of th…", "ribos…L31 of th…", "actin"},
		},
	} {
		if got := NewLabels(test.names).Fit(16); !slices.Equal(got, test.want) {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

func TestShortNamesAlwaysFit(t *testing.T) {
	name := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{"a", "bcdef", "_", ";", " ", "遺", "遣", "e\u0301", "g__"}), 0, 12),
		func(parts []string) string { return strings.Join(parts, "") })
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.IntRange(0, 20).Draw(t, "width")
		for _, short := range NewLabels(rapid.SliceOfN(name, 0, 6).Draw(t, "names")).Fit(width) {
			if canvas.Width(short) > width || !utf8.ValidString(short) {
				t.Fatalf("%q does not fit in %d", short, width)
			}
		}
	})
}

func TestNumberFormats(t *testing.T) {
	got := []string{Count(-1234567), Fixed(-0.001, 2), Fixed(-0.456, 2), Number(0.00001), Number(1234.5), Number(2.5e9), Plural(1, "edge")}
	want := []string{"−1,234,567", "0.00", "−0.46", "1e-5", "1,235", "2.5e9", "1 edge"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
