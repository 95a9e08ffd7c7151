package engine_test

import (
	"fmt"
	"strings"
	"testing"

	"biview/engine"
	"biview/internal/dev/testenv"
)

func TestUndeclaredDesignsAreNamedAndDeclaredOnesAreNot(t *testing.T) {
	for _, design := range designs {
		s := design.new(1)
		x, y := s.views(40, 30, false)
		_, report := prepare(t, x, y, engine.PrepareOptions{SampleAnnotations: s.annotations()})
		for flag, column := range map[string]string{"subject": s.options.Subject, "time": s.options.Time} {
			if got := remedies(report); strings.Contains(got, "--"+flag+" "+flag) != (column != "") {
				t.Errorf("%s: the remedies are %q", design.name, got)
			}
		}
		// One series takes the remedy, and runs of subjects are warned of with it or without.
		_, report = prepare(t, x, y, engine.PrepareOptions{})
		_, asSeries := prepare(t, x, y, engine.PrepareOptions{Time: "rows"})
		want := map[bool]string{true: "--time rows,", false: "?,?"}[s.options.Subject == ""]
		if s.options.Kinship == nil && remedies(report)+","+remedies(asSeries) != want {
			t.Errorf("%s, with no columns: the remedies are %q, then %q", design.name, remedies(report), remedies(asSeries))
		}
		if _, report = prepare(t, x, y, s.declared()); report.Warnings != nil {
			t.Errorf("%s, declared: %q", design.name, report.Warnings)
		}
	}
}

func TestColumnsAreTakenForWhatTheyAre(t *testing.T) {
	const n = 192
	label := func(name string, level func(int) int) engine.Field {
		return engine.Field{Name: name, Values: newStudy(0, n, always(1)).column(func(i int) string { return fmt.Sprint("L", level(i)) })}
	}
	number := func(name string, value func(int) float64) engine.Field {
		return engine.Field{Name: name, Values: newStudy(0, n, always(1)).column(func(i int) string { return fmt.Sprint(value(i)) })}
	}
	runsOf := func(size int) func(int) int { return func(i int) int { return i / size } }
	scattered := func(i int) int { return i * 77 % n }
	scatteredRuns := func(i int) int { return scattered(i) / 6 }
	grouped := func(level func(int) int) func(*study) []float64 {
		return func(s *study) []float64 { return s.byLevel(level) }
	}
	following := func(value func(int) float64) func(*study) []float64 {
		return func(s *study) []float64 {
			for i := range s.time {
				s.time[i] = value(i)
			}
			return s.course(line)
		}
	}
	uneven := func(i int) float64 { return float64(scattered(i)*scattered(i)) / 7 }
	place := func(i int) float64 { return float64(scattered(i)) }
	ids := number("code", func(i int) float64 { return float64(100 + scatteredRuns(i)) })
	dates := engine.Field{Name: "taken", Values: newStudy(0, n, always(1)).column(func(i int) string { return fmt.Sprintf("%d-%02d-15", 2000+scattered(i)/12, 1+scattered(i)%12) })}
	for _, c := range []struct {
		name       string
		effect     func(*study) []float64
		columns    []engine.Field
		covariates bool
		want       string
	}{
		{"sorted by five groups", grouped(runsOf(40)), []engine.Field{label("kind", runsOf(40))}, false, ""},
		{"sorted by groups that no column gives", grouped(runsOf(50)), nil, false, ""},
		{"twelve diets", grouped(runsOf(16)), []engine.Field{label("Diet", runsOf(16))}, false, ""},
		{"factorial", grouped(runsOf(12)), []engine.Field{label("cell", runsOf(12)), label("a", runsOf(48)), label("b", func(i int) int { return i / 12 % 4 })}, false, ""},
		{"a measurement", following(uneven), []engine.Field{number("ldl", uneven)}, false, ""},
		{"a rounded measurement", following(func(i int) float64 { return float64(scatteredRuns(i)) }), []engine.Field{ids}, false, ""},
		{"age in a cross-section", following(uneven), []engine.Field{number("age", uneven)}, false, ""},
		{"subjects that explain nothing", (*study).noise, []engine.Field{label("patient", scatteredRuns)}, false, ""},
		{"subjects under any name", grouped(scatteredRuns), []engine.Field{label("who", scatteredRuns)}, false, "--subject who"},
		{"subjects within diets", grouped(scatteredRuns), []engine.Field{label("diet", func(i int) int { return scatteredRuns(i) % 2 }), ids}, false, "--subject code"},
		{"four plates", grouped(runsOf(48)), []engine.Field{label("PlateID", runsOf(48))}, false, "--subject PlateID"},
		{"ids as a covariate", grouped(scatteredRuns), []engine.Field{ids}, true, "--subject code"},
		{"named ids as a covariate", (*study).noise, []engine.Field{{Name: "subject_id", Values: ids.Values}}, true, "--subject subject_id"},
		{"whole numbers as a covariate", (*study).noise, []engine.Field{ids}, true, ""},
		{"days", following(uneven), []engine.Field{number("studyDay", uneven)}, false, "--time studyDay"},
		{"dates", following(place), []engine.Field{dates}, false, "--time taken"},
		{"an index", following(place), []engine.Field{number("k", place)}, false, "--time k"},
		{"shared days", following(func(i int) float64 { return float64(scatteredRuns(i)) }), []engine.Field{{Name: "day", Values: ids.Values}}, false, "--subject rows --time day"},
	} {
		s := newStudy(1, n, always(1))
		s.draw = func() []float64 { return mix(0.4, c.effect(s), s.noise()) }
		x, y := s.views(40, 30, false)
		var options engine.PrepareOptions
		if table := (&engine.Annotations{IDs: s.ids(), Fields: c.columns}); c.covariates {
			options.Covariates = table
		} else {
			options.SampleAnnotations = table
		}
		if _, report := prepare(t, x, y, options); remedies(report) != c.want {
			t.Errorf("%s: got %q, want %q\n%q", c.name, remedies(report), c.want, report.Warnings)
		}
	}
}

func TestSubjectsAreSeenInIDs(t *testing.T) {
	s := designs[0].new(1)
	x, y := s.views(40, 30, false)
	x.Columns = s.column(func(i int) string { return fmt.Sprintf("P%d_v%g", s.subject[i], s.time[i]) })
	y.Columns = x.Columns
	if _, report := prepare(t, x, y, engine.PrepareOptions{}); remedies(report) != "--subject ids" {
		t.Errorf("got %q", report.Warnings)
	}
	if _, report := prepare(t, x, y, engine.PrepareOptions{Subject: "ids"}); report.Design.Subjects != 40 || report.Warnings != nil {
		t.Errorf("got %+v and %q", report.Design, report.Warnings)
	}
}

// falseAlarms counts the studies of independent samples that draw a concern. A third are skewed, and a third have a strong shared factor.
func falseAlarms(t testing.TB, studies int) (alarms []string) {
	for seed := range studies {
		n := []int{16, 40, 120, 300}[seed%4]
		s := newStudy(seed, n/4, always(4))
		if seed%3 == 0 {
			s.draw = func() []float64 { return lognormal(s.noise()) }
		}
		x, y := s.views([]int{plantedX, 8, 100}[seed/4%3], plantedY, seed%8 < 4 && seed%3 != 0)
		diet := engine.Field{Name: "group", Values: s.column(func(i int) string { return fmt.Sprint(i % 3) })}
		order := engine.Field{Name: "order", Values: s.column(func(i int) string { return fmt.Sprint(i * 7 % n) })}
		if _, report := prepare(t, x, y, engine.PrepareOptions{SampleAnnotations: s.annotations(diet, order)}); report.Concerns != nil {
			alarms = append(alarms, fmt.Sprint(seed, report.Warnings))
		}
	}
	return alarms
}

func TestIndependentSamplesDrawFewConcerns(t *testing.T) {
	studies := 48
	if testenv.IsLong() {
		studies = 1000
	}
	alarms := falseAlarms(t, studies)
	if t.Logf("%d of %d", len(alarms), studies); len(alarms) > 1+studies/50 {
		t.Error(strings.Join(alarms, "\n"))
	}
}
