package engine

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/internal/base/packed"
)

// compactKinds draw one value of a feature, given its frequency.
var compactKinds = []struct {
	name   string
	sparse bool
	draw   func(random *rand.Rand, frequency float64) float64
}{
	{"genotypes", false, func(r *rand.Rand, f float64) float64 { return math.Floor(r.Float64()+f) + math.Floor(r.Float64()+f) }},
	{"genotypes with 9 for missing", false, func(r *rand.Rand, _ float64) float64 { return [...]float64{0, 0, 0, 0, 1, 1, 1, 2, 2, 9}[r.IntN(10)] }},
	{"small counts", false, func(r *rand.Rand, f float64) float64 { return min(254, math.Floor(r.ExpFloat64()*60*f)) }},
	{"sparse counts", true, func(r *rand.Rand, f float64) float64 { return math.Floor(r.Float64()+f*f*f) * float64(1+r.IntN(400)) }},
	{"sparse fractions", true, func(r *rand.Rand, f float64) float64 { return math.Floor(r.Float64()+f*f*f) * r.ExpFloat64() }},
	{"sparse with signs", true, func(r *rand.Rand, f float64) float64 { return math.Floor(r.Float64()+f*f*f) * r.NormFloat64() }},
}

// drawTable has a constant feature, and a counter to be set aside.
func drawTable(draw func(*rand.Rand, float64) float64, samples, features int, gaps bool) *Table {
	random := rand.New(rand.NewPCG(7, 7))
	t := &Table{Source: "x.csv", Rows: numbered("x", features), Columns: numbered("s", samples), Values: make([]float64, samples, samples*features), Tidy: &TidyOptions{}}
	t.Rows[features/2] = "__no_feature"
	for feature := 1; feature < features; feature++ {
		frequency := 0.2 + 0.5*random.Float64()
		for range samples {
			value := draw(random, frequency)
			if gaps && random.IntN(150) == 0 {
				value = math.NaN()
			}
			t.Values = append(t.Values, value)
		}
	}
	return t
}

func (t *Table) compacted() *Table {
	own := *t
	own.Values, own.Compact = nil, (*CompactTable)(packed.Hold(packed.Pack(packed.Dense{Width: len(t.Columns), Values: t.Values})))
	return &own
}

// nearlyEqual compares decoded JSON.
func nearlyEqual(a, b reflect.Value, tolerance float64) bool {
	if a.Kind() == reflect.Interface && !a.IsNil() && !b.IsNil() {
		a, b = a.Elem(), b.Elem()
	}
	switch {
	case a.Kind() != b.Kind():
		return false
	case a.Kind() == reflect.Float64:
		return math.Abs(a.Float()-b.Float()) <= tolerance
	case a.Kind() == reflect.Map || a.Kind() == reflect.Slice:
		same := a.Len() == b.Len()
		for key, value := range a.Seq2() {
			if a.Kind() == reflect.Map {
				same = same && nearlyEqual(value, b.MapIndex(key), tolerance)
			} else {
				same = same && nearlyEqual(value, b.Index(int(key.Int())), tolerance)
			}
		}
		return same
	}
	return a.Equal(b)
}

func decoded(t *testing.T, report *Report) reflect.Value {
	t.Helper()
	var fields map[string]any
	text, err := json.Marshal(report)
	if err == nil {
		err = json.Unmarshal(text, &fields)
	}
	if err != nil {
		t.Fatal(err)
	}
	return reflect.ValueOf(fields)
}

// checkAsDense reports whether the view stayed compact.
func checkAsDense(t *testing.T, x, y *Table, options PrepareOptions, tolerance float64) bool {
	t.Helper()
	want, wantReport, wantErr := Prepare(t.Context(), x, y, options, nil)
	got, report, err := Prepare(t.Context(), x.compacted(), y, options, nil)
	if fmt.Sprint(err) != fmt.Sprint(wantErr) || !nearlyEqual(decoded(t, report), decoded(t, wantReport), tolerance) {
		t.Fatalf("got %v and %+v\nwant %v and %+v", err, report, wantErr, wantReport)
	}
	if err != nil {
		return true
	}
	if err := got.Check(); err != nil || !slices.Equal(got.X.Features, want.X.Features) {
		t.Fatalf("%v: the features are %v", err, got.X.Features)
	}
	for i := range want.X.Features {
		if !floats.EqualApprox(got.X.Feature(i), want.X.Feature(i), tolerance) {
			t.Fatalf("feature %d is %v, want %v", i, got.X.Feature(i), want.X.Feature(i))
		}
	}
	if !floats.EqualApprox(got.Correlations(nil, nil), want.Correlations(nil, nil), tolerance) {
		t.Error("the correlations differ")
	}
	return got.X.Compact != nil
}

func TestALargeSparseViewStaysCompactUnderAdjustDepth(t *testing.T) {
	TreatAsLarge(t)
	const samples = 91
	y := drawTable(compactKinds[2].draw, samples, 12, false)
	for _, most := range []int{2, 9, 400} {
		x := drawTable(func(r *rand.Rand, f float64) float64 { return math.Floor(r.Float64()+f/3) * float64(1+r.IntN(most)) }, samples, 300, false)
		for _, transform := range []Transform{NoTransform, Log, CLR, Rank, RankNormal, TMM, MedianRatio} {
			if !checkAsDense(t, x, y, PrepareOptions{TransformX: transform, AdjustDepth: true}, 1e-10) {
				t.Errorf("counts up to %d, %s: the view is dense", most, transform)
			}
		}
	}
}

func TestCompactTablesArePreparedAsDenseOnes(t *testing.T) {
	const samples, features = 91, 120
	// Y has some of the samples, in another order.
	y := noiseTable("y", samples, 8).withRows(rand.New(rand.NewPCG(3, 3)).Perm(samples)[4:]...)
	about := &Annotations{IDs: numbered("s", samples), Fields: []Field{{Name: "age"}, {Name: "site"}}}
	for s := range samples {
		about.Fields[0].Values = append(about.Fields[0].Values, fmt.Sprint(s*37%53))
		about.Fields[1].Values = append(about.Fields[1].Values, fmt.Sprint("L", s%5))
	}
	for _, kind := range compactKinds {
		// Whole numbers give the very same bits.
		tolerance := map[bool]float64{true: 1e-10}[kind.sparse]
		for _, gaps := range []bool{false, true} {
			x := drawTable(kind.draw, samples, features, gaps)
			if _, sparse := x.compacted().packed().(*packed.Sparse); sparse != kind.sparse {
				t.Fatalf("%s: sparse is %v", kind.name, sparse)
			}
			for _, transform := range []Transform{NoTransform, Log, CLR, Rank, RankNormal, TMM, MedianRatio} {
				t.Run(fmt.Sprint(kind.name, ", ", transform, ", gaps ", gaps), func(t *testing.T) {
					compact := checkAsDense(t, x, y, PrepareOptions{TransformX: transform}, tolerance)
					if bySample := transform == CLR || transform == TMM || transform == MedianRatio; !compact && (!bySample || kind.sparse && !gaps) {
						t.Error("the view is dense")
					}
					flipped := x.flipped()
					flipped.Tidy = x.Tidy
					checkAsDense(t, flipped, y, PrepareOptions{TransformX: transform, Covariates: about, MinVarying: 0.05, RemovePCs: 2, PCsFromX: gaps == (transform != CLR)}, tolerance)
				})
			}
			if checkAsDense(t, x, y, PrepareOptions{SampleAnnotations: about, Subject: "site"}, 0) {
				t.Errorf("%s: a whitened view is compact", kind.name)
			}
			checkAsDense(t, x, y, PrepareOptions{AdjustDepth: true}, 0)
		}
	}
}
