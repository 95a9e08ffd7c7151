package engine_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"biview/engine"
)

// relatives is ten subjects of three visits, in sibships of two.
func relatives() (x, y *engine.Table, o engine.PrepareOptions) {
	s := newStudy(1, 10, always(3))
	s.families(2, func(i int) string { return fmt.Sprint("p", i) })
	s.options.Subject, s.options.Time = "subject", "time"
	x, y = s.views(6, 5, false)
	return x, y, s.declared()
}

func TestBadDesignsGetClearErrors(t *testing.T) {
	type options = engine.PrepareOptions
	for want, spoil := range map[string]func(o *options){
		`no column "Subject"; they have subject, time`: func(o *options) { o.Subject = "Subject" },
		"neither was given":                            func(o *options) { o.SampleAnnotations = nil },
		`both name "time"`:                             func(o *options) { o.Subject = "time" },
		`"s3" and "s4" both have "time" "1", and both are of subject "p1"`: func(o *options) { o.SampleAnnotations.Fields[1].Values[3] = "1" },
		"name the column that says which with --subject":                   func(o *options) { o.Subject = "" },
		`column "time" has "later"`:                                        func(o *options) { o.SampleAnnotations.Fields[1].Values[5] = "later" },
		"is empty for every sample":                                        func(o *options) { clear(o.SampleAnnotations.Fields[0].Values) },
		"not square: it has 9 rows and 10 columns":                         func(o *options) { o.Kinship.Rows, o.Kinship.Values = o.Kinship.Rows[:9], o.Kinship.Values[:90] },
		`not symmetric: row "p1" has 0.5 for "p0"`:                         func(o *options) { o.Kinship.Values[1] = 0.25 },
		`no value for "p0" and "p2"`:                                       func(o *options) { o.Kinship.Values[2] = math.NaN() },
		`relates "p0" to itself by 0`:                                      func(o *options) { o.Kinship.Values[0] = 0 },
		`lacks 1 subject: "p4"`:                                            func(o *options) { o.Kinship.Rows[4] = "other" },
		`repeated id "p0"`:                                                 func(o *options) { o.Kinship.Rows[4] = "p0" },
		`a row but no column for "p0"`:                                     func(o *options) { o.Kinship.Columns = append([]string{"other"}, o.Kinship.Rows[1:]...) },
		"names none of the samples":                                        func(o *options) { o.Subject, o.Time = "", "" },
		`there is no sample "s99"`:                                         func(o *options) { o.DropSamples = []string{"s1", "s99"} },
		"leaves no samples":                                                func(o *options) { o.DropSamples = o.SampleAnnotations.IDs },
		"too few samples for --time":                                       func(o *options) { o.DropSamples = o.SampleAnnotations.IDs[4:] },
	} {
		x, y, o := relatives()
		spoil(&o)
		if _, _, err := engine.Prepare(t.Context(), x, y, o, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEquivalentDeclarationsAgree(t *testing.T) {
	x, y, o := relatives()
	want, _ := prepare(t, x, y, o)
	for name, change := range map[string]func(o *engine.PrepareOptions){
		"columns of the covariates": func(o *engine.PrepareOptions) { o.Covariates, o.SampleAnnotations = o.SampleAnnotations, nil },
		"dates": func(o *engine.PrepareOptions) {
			for i := range 30 {
				o.SampleAnnotations.Fields[1].Values[i] = []string{"2024-02-22", "2024-02-29", "2024-03-07"}[i%3]
			}
		},
		"a kinship of samples, on another scale": func(o *engine.PrepareOptions) {
			k := &engine.Table{Rows: x.Columns, Columns: x.Columns}
			for cell := range 900 {
				k.Values = append(k.Values, o.Kinship.Values[cell/90*10+cell%30/3]/2)
			}
			o.Kinship = k
		},
	} {
		_, _, o := relatives()
		change(&o)
		if got, _ := prepare(t, x, y, o); !slices.Equal(got.X.Values, want.X.Values) {
			t.Errorf("%s give other values", name)
		}
	}
}

func TestSamplesWithNoSubjectOrTimeAreDropped(t *testing.T) {
	x, y, o := relatives()
	o.SampleAnnotations.Fields[0].Values[0], o.SampleAnnotations.Fields[1].Values[7], o.DropSamples = "", "", []string{"S9"}
	d, report := prepare(t, x, y, o)
	if len(d.Samples) != 27 || len(report.DroppedSamples) != 3 || len(report.Warnings) != 2 || len(d.Blocks()) != 10 {
		t.Errorf("got %v and %q", report.DroppedSamples, report.Warnings)
	}
}

func TestFeaturesConstantWithinSubjectsAreKeptInOneViewOnly(t *testing.T) {
	s := designs[0].new(1)
	x, y := s.views(8, 6, false)
	flatten := func(table *engine.Table, features int) {
		for f := range features {
			copy(table.Values[f*len(s.subject):], s.bySubject())
		}
	}
	flatten(x, 8)
	if d, _ := prepare(t, x, y, s.declared()); len(d.X.Features) != 8 {
		t.Errorf("genotypes were dropped, leaving %v", d.X.Features)
	}
	flatten(y, 2)
	if d, _ := prepare(t, x, y, s.declared()); len(d.X.Features) != 8 || d.Y.Features[0] != "y2" {
		t.Errorf("got %v and %v", d.X.Features, d.Y.Features)
	}
	flatten(y, 6)
	if _, _, err := engine.Prepare(t.Context(), x, y, s.declared(), nil); err == nil || !strings.Contains(err.Error(), "keep one row for each subject") {
		t.Errorf("got %v", err)
	}
}

func TestAdjustTakesColumnsOfTheSamples(t *testing.T) {
	s := designs[0].new(1)
	x, y := s.views(8, 6, false)
	weight := engine.Field{Name: "weight", Values: s.column(func(i int) string { return fmt.Sprint(i * i % 17) })}
	o := engine.PrepareOptions{Covariates: s.annotations(weight), Adjust: []string{"time", "weight"}, Categorical: []string{"time"}}
	want, _ := prepare(t, x, y, o)
	for _, covariates := range []*engine.Annotations{nil, s.annotations()} {
		o.Covariates, o.SampleAnnotations = covariates, s.annotations(weight)
		if got, _ := prepare(t, x, y, o); !slices.Equal(got.X.Values, want.X.Values) || len(got.Removed) != 6 {
			t.Errorf("with covariates %v: other values", covariates != nil)
		}
	}
}

func TestTinyAndOddStudiesGiveAnErrorOrASoundDataset(t *testing.T) {
	sound := 0
	for seed := range 600 {
		s := newStudy(seed, 1+seed%11, func(subject int) int { return 1 + (seed/11+subject*seed)%5 })
		pick := func(choices ...string) string { return choices[s.random.IntN(len(choices))] }
		if seed%3 == 0 {
			s.families(3, func(i int) string { return fmt.Sprint("p", i) })
		}
		if seed%2 == 0 {
			s.unevenTimes()
		}
		x, y := s.views(1+seed%7, 1+seed%5, true)
		for _, values := range [][]float64{x.Values, y.Values} {
			for i, value := range values {
				values[i] = math.Floor(math.Exp(2*value + float64(seed%4)))
			}
			values[s.random.IntN(len(values))] = math.NaN()
		}
		o := s.declared()
		o.Subject, o.Time, o.AdjustDepth = pick("", "subject", "subject", "rows", "ids"), pick("", "time", "rows"), seed%5 == 0
		o.TransformX = engine.Transform(pick("none", "tmm", "median-ratio", "rank-normal"))
		d, _, err := engine.Prepare(t.Context(), x, y, o, nil)
		if err != nil {
			continue
		}
		sound++
		if err := d.Check(); err != nil || len(d.Permutation(s.random)) != len(d.Samples) {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
	if sound < 150 {
		t.Errorf("only %d studies could be prepared", sound)
	}
}
