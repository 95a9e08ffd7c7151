package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

func numbered(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i+1)
	}
	return names
}

// noiseTable has samples s1, s2, … in rows, and features named after the table.
func noiseTable(name string, samples, features int) *Table {
	random := rand.New(rand.NewPCG(uint64(name[0]), uint64(features)))
	t := &Table{Source: name + ".csv", Rows: numbered("s", samples), Columns: numbered(name, features), Values: make([]float64, samples*features)}
	for i := range t.Values {
		t.Values[i] = random.NormFloat64()
	}
	return t
}

func (t *Table) matrix() *mat.Dense { return mat.NewDense(len(t.Rows), len(t.Columns), t.Values) }

func (t *Table) flipped() *Table {
	return &Table{Source: t.Source, Rows: t.Columns, Columns: t.Rows, Values: mat.DenseCopyOf(t.matrix().T()).RawMatrix().Data}
}

func (t *Table) withRows(rows ...int) *Table {
	cut := &Table{Source: t.Source, Rows: naming.Pick(t.Rows, rows), Columns: t.Columns}
	for _, r := range rows {
		cut.Values = append(cut.Values, t.matrix().RawRowView(r)...)
	}
	return cut
}

func mustPrepare(t *testing.T, x, y *Table, options PrepareOptions) (*Dataset, *Report) {
	t.Helper()
	d, report, err := Prepare(t.Context(), x, y, options, nil)
	if err != nil {
		t.Fatal(err)
	}
	return d, report
}

func wantPrepareError(t *testing.T, x, y *Table, options PrepareOptions, parts ...string) {
	t.Helper()
	_, _, err := Prepare(t.Context(), x, y, options, nil)
	if err == nil {
		t.Fatalf("no error, want one with %q", parts)
	}
	wantMention(t, []string{err.Error()}, parts...)
}

func wantMention(t *testing.T, sentences []string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(sentences, "\n"), part) {
			t.Errorf("%q does not mention %q", sentences, part)
		}
	}
}

// wantStandardised compares a prepared feature with raw values, centred and scaled.
func wantStandardised(t *testing.T, got, raw []float64, tolerance float64) {
	t.Helper()
	want := slices.Clone(raw)
	floats.AddConst(-stat.Mean(want, nil), want)
	floats.Scale(1/floats.Norm(want, 2), want)
	if !floats.EqualApprox(got, want, tolerance) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestPrepareIgnoresLayoutThreadsAndStorage(t *testing.T) {
	defer parallel.SetWorkers(0)
	options := PrepareOptions{TransformY: RankNormal, RemovePCs: 2}
	x, y := noiseTable("a", 12, 200), noiseTable("b", 12, 131)
	want, _ := mustPrepare(t, x, y, options)
	shuffled := y.withRows(rand.New(rand.NewPCG(1, 2)).Perm(12)...)
	for i, tables := range [][2]*Table{{x.flipped(), y}, {x, shuffled.flipped()}, {x.flipped(), y.flipped()}, {x, shuffled}} {
		parallel.SetWorkers(i + 1)
		options.ReuseTables = i >= 2
		storage := &tables[0].Values[0]
		got, _ := mustPrepare(t, tables[0], tables[1], options)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("layout %d gives another dataset", i)
		}
		if shared := &got.X.Values[0] == storage; shared != options.ReuseTables || (tables[0].Values == nil) != shared {
			t.Errorf("layout %d: storage shared = %v", i, shared)
		}
	}
}

func TestPrepareReusesOneTableGivenTwice(t *testing.T) {
	table := noiseTable("a", 8, 70)
	d, _ := mustPrepare(t, table, table, PrepareOptions{SamplesInX: InRows, SamplesInY: InRows, ReuseTables: true})
	if !slices.Equal(d.X.Values, d.Y.Values) {
		t.Error("the views differ")
	}
}

func TestTransposeInPlace(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {1, 130}, {7, 63}, {7, 64}, {64, 192}, {5, 333}, {130, 2}} {
		table := noiseTable("a", shape[0], shape[1])
		want := table.flipped().Values
		if err := transposeInPlace(t.Context(), table.Values, shape[0], shape[1]); err != nil || !slices.Equal(table.Values, want) {
			t.Errorf("shape %v: wrong transpose, error %v", shape, err)
		}
	}
}

func TestPrepareMatchesAlteredIDs(t *testing.T) {
	for name, alter := range map[string][2]string{
		"R's prefix and dots": {"%d-a b", "X%d.a.b"},
		"letter case":         {"Mouse%d", "MOUSE%d"},
		"leading zeros":       {"%04d", "%d"},
		"R and zeros":         {"%03d", "X%d"},
	} {
		t.Run(name, func(t *testing.T) {
			x, y := noiseTable("a", 9, 3), noiseTable("b", 9, 4)
			want, _ := mustPrepare(t, x, y, PrepareOptions{})
			for i := range x.Rows {
				x.Rows[i], y.Rows[i] = fmt.Sprintf(alter[0], i+1), fmt.Sprintf(alter[1], i+1)
			}
			got, report := mustPrepare(t, x, y.withRows(8, 7, 6, 5, 4, 3, 2, 1, 0).flipped(), PrepareOptions{})
			if !slices.Equal(got.Y.Values, want.Y.Values) {
				t.Error("samples were paired wrongly")
			}
			wantMention(t, report.Notices, "9 ids matched after")
		})
	}
}

func TestPrepareLeavesAmbiguousIDsUnmatched(t *testing.T) {
	x, y := noiseTable("a", 8, 3), noiseTable("b", 8, 4)
	x.Rows[0], x.Rows[1], y.Rows[0] = "k-1", "k 1", "k.1"
	_, report := mustPrepare(t, x, y, PrepareOptions{})
	if report.MatchedSamples != 6 || !slices.Equal(report.X.UnmatchedSamples, []string{"k-1", "k 1"}) {
		t.Errorf("matched %d, unmatched %q", report.MatchedSamples, report.X.UnmatchedSamples)
	}
	wantMention(t, report.Notices, "a.csv: 6 of 8 samples matched")

	x, y = noiseTable("a", 11, 3), noiseTable("b", 11, 4)
	copy(y.Rows, numbered("tube", 6))
	_, report = mustPrepare(t, x, y, PrepareOptions{})
	wantMention(t, report.Warnings, "only 5 of 11 samples matched")
}

func TestPrepareWithIDMapOrByPosition(t *testing.T) {
	x, y := noiseTable("a", 8, 3), noiseTable("b", 8, 4)
	want, _ := mustPrepare(t, x, y, PrepareOptions{})
	y.Rows = numbered("tube", 8)
	wantPrepareError(t, x, y, PrepareOptions{}, "no sample id in common", `"s1"`, `"tube1"`, "--id-map", "--by-position")
	forward, backward := map[string]string{}, map[string]string{}
	for i, id := range x.Rows {
		forward[id], backward[y.Rows[i]] = y.Rows[i], id
	}
	for _, options := range []PrepareOptions{{IDMap: forward}, {IDMap: backward}, {ByPosition: true}} {
		if got, _ := mustPrepare(t, x, y, options); !reflect.DeepEqual(got, want) {
			t.Errorf("%+v gives another dataset", options)
		}
	}
	forward["s2"] = "tube1"
	wantPrepareError(t, x, y, PrepareOptions{IDMap: forward}, "several samples", "tube1")
	wantPrepareError(t, x, noiseTable("b", 9, 4), PrepareOptions{ByPosition: true}, "equally many")
}

func TestPrepareAsksWhenBothAxesMatch(t *testing.T) {
	x, y := noiseTable("a", 8, 6), noiseTable("b", 8, 6)
	y.Columns = x.Columns
	wantPrepareError(t, x, y, PrepareOptions{}, "--samples-in rows", "--samples-in columns")
	if d, _ := mustPrepare(t, x, y, PrepareOptions{SamplesInX: InColumns, SamplesInY: InColumns}); len(d.Samples) != 6 {
		t.Errorf("samples %q", d.Samples)
	}
	y.Rows = numbered("S", 8)
	wantPrepareError(t, x, y, PrepareOptions{}, "--samples-in")

	x.Rows, x.Columns, y.Rows, y.Columns = numbered("", 8), numbered("X", 6), numbered("", 8), numbered("Y", 6)
	if d, _ := mustPrepare(t, x, y, PrepareOptions{}); len(d.Samples) != 8 {
		t.Errorf("features X1, X2, … were taken for samples 1, 2, …: %q", d.Samples)
	}
}

func TestPrepareRefuses(t *testing.T) {
	x, y := noiseTable("a", 8, 3), noiseTable("b", 8, 4)
	wantPrepareError(t, x, y.withRows(0, 1, 2, 3, 4, 4), PrepareOptions{}, "b.csv", `repeated sample id "s5"`)
	wantPrepareError(t, x, y.withRows(0, 1, 2), PrepareOptions{}, "too few samples")
	wantPrepareError(t, x, y.flipped(), PrepareOptions{SamplesInX: InRows, SamplesInY: InRows}, "try --samples-in rows,columns")
	wantPrepareError(t, x, y, PrepareOptions{TransformY: Log}, "b.csv", `"b1"`, "--transform-x")
	wantPrepareError(t, x, y, PrepareOptions{TransformY: "cube"}, "cube")
	wantPrepareError(t, x, y, PrepareOptions{RemovePCs: 4}, "at most 3")
	wantPrepareError(t, x, &Table{Source: "empty.csv"}, PrepareOptions{}, "empty.csv")
	clear(y.Values)
	wantPrepareError(t, x, y, PrepareOptions{}, "no feature is left", "constant")
}

func TestPrepareCleansInOrder(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	y := (&Table{Source: "b.csv", Columns: numbered("s", 11), Rows: []string{"gaps", "holed", "flat", "rare", "2-Sep", "gaps"}, Values: []float64{
		1, 2, nan, inf, 5, 6, 7, 8, 9, 2, nan,
		1, nan, nan, nan, 5, 6, 7, 8, 9, 2, nan,
		3, 3, 3, 3, nan, 3, 3, 3, 3, 3, nan,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 1, nan,
		0, 1, 2, -9, 1, 0, 2, 1, 0, 0, nan,
		0, 0, 0, 0, 0, 0, 0, 0, 1, 1, nan,
	}})
	y.RowAnnotations = &Annotations{IDs: y.Rows, Fields: []Field{{Name: "pos", Values: numbered("", 6)}}}
	d, report := mustPrepare(t, noiseTable("a", 11, 3), y, PrepareOptions{MinVarying: 0.2})
	if want := []string{"gaps", "2-Sep", "gaps#2"}; !slices.Equal(d.Y.Features, want) || len(d.Samples) != 10 {
		t.Fatalf("features %q of %d samples", d.Y.Features, len(d.Samples))
	}
	wantStandardised(t, d.Y.Feature(0), []float64{1, 2, 5, 5, 5, 6, 7, 8, 9, 2}, 1e-14)
	if got := report.Y.Annotations; !slices.Equal(got.Field("pos").Values, []string{"1", "5", "6"}) || got.IDs[2] != "gaps" {
		t.Errorf("annotations %+v", got)
	}
	if report.Y.FilledValues != 2 || report.Y.Features != 6 || report.Y.Samples != 11 || report.MatchedSamples != 11 {
		t.Errorf("report %+v", report)
	}
	wantMention(t, report.Notices, `20% of samples (--max-missing): "holed"`, `constant: "flat"`, `(--min-varying): "rare"`, "repeated feature name")
	wantMention(t, report.Warnings, `no values in b.csv: "s11"`, "1 infinite value", "--na=-9", `dates: "2-Sep"`)
}

func TestPrepareIsExactAtExtremeScales(t *testing.T) {
	raw := []float64{1, 4, 2, 8, 5, 7}
	y := &Table{Columns: numbered("s", 6), Rows: numbered("b", 3)}
	for _, change := range [][2]float64{{1e300, 0}, {1e-300, 0}, {1, 1e12}} {
		for _, value := range raw {
			y.Values = append(y.Values, value*change[0]+change[1])
		}
	}
	d, _ := mustPrepare(t, noiseTable("a", 6, 2), y, PrepareOptions{})
	for i := range y.Rows {
		wantStandardised(t, d.Y.Feature(i), raw, 1e-14)
	}
}

func TestTransforms(t *testing.T) {
	y := &Table{Columns: numbered("s", 5), Rows: []string{"u", "v"}, Values: []float64{0, 7, 3, 3, 15, 1, 3, 7, 0, 0}}
	for transform, want := range map[Transform][]float64{
		Log:  {0, 3, 2, 2, 4},
		CLR:  {-1, 1, -1, 2, 4},
		Rank: {1, 4, 2.5, 2.5, 5},
		// Φ⁻¹ of 0.1, 0.7, 0.4, 0.4 and 0.9, from tables of the normal distribution.
		RankNormal: {-1.2815515655, 0.5244005127, -0.2533471031, -0.2533471031, 1.2815515655},
	} {
		t.Run(string(transform), func(t *testing.T) {
			d, _ := mustPrepare(t, noiseTable("a", 5, 2), y, PrepareOptions{TransformY: transform})
			wantStandardised(t, d.Y.Feature(0), want, 1e-9)
		})
	}
}

func TestAdviceFollowsTheDistribution(t *testing.T) {
	for want, change := range map[Transform]func(float64) float64{
		NoTransform: func(z float64) float64 { return z },
		Log:         func(z float64) float64 { return math.Exp(2 * z) },
		RankNormal:  func(z float64) float64 { return math.Floor(math.Exp(2 * z)) },
	} {
		x := noiseTable("a", 60, 80)
		for i, z := range x.Values {
			x.Values[i] = change(z)
		}
		_, report := mustPrepare(t, x, nil, PrepareOptions{})
		if d := report.X.Distribution; report.X.SuggestedTransform != want || math.Abs(floats.Sum(d.Histogram)-1) > 1e-12 || d.Max != slices.Max(x.Values) {
			t.Errorf("want %s, got %+v", want, report.X)
		}
	}
}

func TestLoneTableIsOrientedByItsNames(t *testing.T) {
	for _, c := range []struct {
		title   string
		columns []string
		want    Axis
	}{
		{"Sample ID", numbered("g", 5), InRows},
		{"id", []string{"age", "sex", "PC1", "PC2", "weight"}, InRows},
		{"gene", []string{"liver", "lung", "skin", "gut", "eye"}, InColumns},
		{"", numbered("g", 5), InColumns},
	} {
		x := noiseTable("a", 12, 5)
		x.RowTitle, x.Columns = c.title, c.columns
		_, report := mustPrepare(t, x, nil, PrepareOptions{})
		if report.X.SamplesIn != c.want {
			t.Errorf("%+v: samples in %s", c, report.X.SamplesIn)
		}
		wantMention(t, report.Notices, "--samples-in")
	}
}
