package loaders

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"biview/engine"
)

func (s cellTable) withWordNames() cellTable {
	return s.withNames(func(i int) string { return "Ma" + string(rune('a'+i/26)) + string(rune('a'+i%26)) + "o" })
}

// wildRemedy returns the samples that a warning says to drop.
func wildRemedy(t *testing.T, x, y cellTable, transform engine.Transform) string {
	t.Helper()
	var tables [2]*engine.Table
	for i, s := range []cellTable{x, y} {
		tables[i] = must(ReadTable(t.Context(), write(t, t.TempDir(), "f", s.text(",")), keeping()))
	}
	_, report, err := engine.Prepare(t.Context(), tables[0], tables[1], engine.PrepareOptions{TransformX: transform, TransformY: transform}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if i := slices.IndexFunc(report.Concerns, func(c engine.Concern) bool { return c.Cause == engine.WildSample }); i >= 0 {
		return report.Concerns[i].Remedy[0].Value
	}
	return ""
}

func TestASampleOffTheScaleIsNamed(t *testing.T) {
	position := func(s cellTable) cellTable { return s.withColumn(1, "hg38", whole(1e5, 1e8)) }
	for _, c := range []struct {
		name, want string
		transform  engine.Transform
		change     func(cellTable) cellTable
	}{
		{"among few samples", "hg38", "", func(s cellTable) cellTable { return position(s.firstSamples(7)) }},
		{"in few features", "hg38", "", func(s cellTable) cellTable { return position(s[:3]) }},
		{"under ranks", "hg38", engine.RankNormal, position},
		{"among words", "Laenge", engine.Rank, func(s cellTable) cellTable { return s.withWordNames().withColumn(9, "Laenge", whole(3e4, 9e4)) }},
		{"far below", "tR1", "", func(s cellTable) cellTable { return s.withColumn(1, "tR1", scattered(0, 0.1)) }},
		{"several", "hg38,hg19", "", func(s cellTable) cellTable {
			return position(s.firstSamples(12).withColumn(1, "hg19", whole(1e5, 1e8)))
		}},
		{"none among few", "", "", func(s cellTable) cellTable { return s.firstSamples(7)[:3] }},
		{"none under ranks", "", engine.RankNormal, cellTable.clone},
	} {
		if got := wildRemedy(t, c.change(madeUp("G", 8, logScale)), c.change(madeUp("M", 6, logScale)), c.transform); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
	deep := sampleCalled("S07", 100)
	if got := wildRemedy(t, deep(madeUp("G", 33, counts)), deep(madeUp("M", 31, counts)), engine.TMM); got != "" {
		t.Errorf("a deep library, once scaled: got %q", got)
	}
}

func TestSummariesAndPlacesAmongWordNames(t *testing.T) {
	for name, c := range map[string]struct {
		value   func(int, []float64) float64
		samples int
		says    string
	}{
		"Gesamt":     {sumOf, studySamples, "set aside"},
		"Mittel":     {meanOf, studySamples, "set aside"},
		"Mean day 7": {func(_ int, values []float64) float64 { return meanOf(0, values[:9]) }, studySamples + 1, `read "Mean day 7" as data`},
		"Boise ID":   {func(i int, values []float64) float64 { return values[i] + 0.1 }, studySamples + 1, ""},
	} {
		change := func(s cellTable) string {
			named, added := s.withWordNames(), s.withColumn(9, name, c.value)
			added[0] = slices.Insert(named[0], 9, name)
			return added.text(",")
		}
		d, said, err := prepared(t, change(madeUp("G", 8, logScale)), change(madeUp("M", 6, logScale)), &engine.TidyOptions{})
		if err != nil || len(d.Samples) != c.samples || !strings.Contains(said, c.says) {
			t.Errorf("%s: got %v, and was told %s", name, err, said)
		}
	}
}

func TestKindsOnDifferentScalesAreNoSamples(t *testing.T) {
	// The second kind is a hundredth of the first.
	write := func(s cellTable, formats ...string) string {
		s = s.withKinds(0, formats...)
		for _, row := range s[1:] {
			for j := 2; j < len(row); j += 2 {
				row[j] = shown(must(strconv.ParseFloat(row[j], 64)) / 100)
			}
		}
		return s.text("\t")
	}
	for _, c := range []struct {
		formats []string
		tidy    engine.TidyOptions
		samples int
		warns   bool
	}{
		{[]string{"[1] %s.PG.Quantity", "[1] %s.PG.NrOfPrecursors"}, engine.TidyOptions{}, studySamples, false},
		{[]string{"Area: %s (F1)", "Gap Status: %s (F1)"}, engine.TidyOptions{}, studySamples, false},
		{[]string{"%s.cov", "%s.meth"}, engine.TidyOptions{}, 2 * studySamples, true},
		{[]string{"%s.cov", "%s.meth"}, engine.TidyOptions{Pick: "cov"}, studySamples, false},
		{[]string{"%s.cov", "%s.meth"}, engine.TidyOptions{Keep: []string{"cov"}}, 2 * studySamples, false},
	} {
		d, said, err := prepared(t, write(madeUp("G", 8, logScale), c.formats...), write(madeUp("M", 6, logScale), c.formats...), &c.tidy)
		if err != nil || len(d.Samples) != c.samples || strings.Contains(said, "different scales") != c.warns {
			t.Errorf("%q with %+v: got %v, and was told %s", c.formats, c.tidy, err, said)
		}
	}
}
