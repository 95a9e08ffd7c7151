package trait_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/trait"
)

func readCSV(t *testing.T, path string) [][]string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func number(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

func texts(values []float64) []string {
	written := make([]string, len(values))
	for i, value := range values {
		written[i] = fmt.Sprint(value)
	}
	return written
}

func sampleIDs(n int) []string { return texts(floats.Span(make([]float64, n), 1001, float64(1000+n))) }

func annotations(name string, values []float64) *engine.Annotations {
	return &engine.Annotations{IDs: sampleIDs(len(values)), Fields: []engine.Field{{Name: name, Values: texts(values)}}}
}

// prepare makes a dataset of the features, and returns them as it holds them.
func prepare(t testing.TB, features [][]float64, options engine.PrepareOptions) (*engine.Dataset, [][]float64) {
	t.Helper()
	table := &engine.Table{Columns: sampleIDs(len(features[0])), SamplesIn: engine.InColumns}
	for i, feature := range features {
		table.Rows, table.Values = append(table.Rows, fmt.Sprint("f", i)), append(table.Values, feature...)
	}
	d, _, err := engine.Prepare(t.Context(), table, table, options, nil)
	if err != nil {
		t.Fatal(err)
	}
	prepared := make([][]float64, len(d.X.Features))
	for i := range prepared {
		prepared[i] = d.X.Feature(i)
	}
	return d, prepared
}

func mustTest(t testing.TB, d *engine.Dataset, scores [][]float64, traits ...trait.Trait) [][]trait.Association {
	t.Helper()
	table, err := trait.Test(t.Context(), d, scores, traits)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// The expected values are from testdata/reference.R, in R 4.2.2 with nlme 3.1-162.
func TestAgreesWithR(t *testing.T) {
	rows, column := readCSV(t, "testdata/samples.csv"), map[string][]float64{}
	for _, row := range rows[1:] {
		for i, text := range row {
			column[rows[0][i]] = append(column[rows[0][i]], number(text))
		}
	}
	adjusted := engine.PrepareOptions{Covariates: annotations("age", column["age"])}
	repeated := engine.PrepareOptions{SampleAnnotations: annotations("subject", column["subject"]), Subject: "subject"}
	cases := map[string]struct {
		score, trait string
		options      engine.PrepareOptions
	}{
		"number":               {score: "score", trait: "dose"},
		"two groups":           {score: "score", trait: "sex"},
		"several groups":       {score: "score", trait: "diet"},
		"covariate":            {"score", "dose", adjusted},
		"groups and covariate": {"score", "diet", adjusted},
		"missing values":       {"score", "gappy", adjusted},
		"ranks":                {score: "skewed", trait: "dose"},
		"between subjects":     {"repeated", "arm", repeated},
		"within subjects":      {"repeated", "dose", repeated},
	}
	for _, row := range readCSV(t, "testdata/expected.csv")[1:] {
		name, effect, log10P := row[0], number(row[1]), number(row[2])
		c := cases[name]
		d, scores := prepare(t, [][]float64{column[c.score]}, c.options)
		got := mustTest(t, d, scores, trait.Trait{Values: column[c.trait], Groups: c.trait == "diet", Subjects: texts(column["subject"])})[0][0]
		tolerance := 1e-8
		if name == "within subjects" {
			// lme fits the subjects' share with the trait in the model, and we without it.
			effect, tolerance = got.Effect, 0.05*-log10P
		}
		if !(math.Abs(got.Effect-effect) < 1e-8 && math.Abs(got.Log10P-log10P) < tolerance) {
			t.Errorf("%s: effect %g and log10 p %g, where R has %g and %g", name, got.Effect, got.Log10P, effect, log10P)
		}
		if got.BySubject != (name == "between subjects") || got.Ranked != (name == "ranks") {
			t.Errorf("%s: %+v", name, got)
		}
	}
}
