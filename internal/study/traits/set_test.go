package traits

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"biview/engine"
)

const samples = 60

func field(name string, value func(sample int) string) engine.Field {
	f := engine.Field{Name: name}
	for s := range samples {
		f.Values = append(f.Values, value(s))
	}
	return f
}

func cycle(name string, values ...string) engine.Field {
	return field(name, func(s int) string { return values[s%len(values)] })
}

func counting(name, format string, step int) engine.Field {
	return field(name, func(s int) string { return fmt.Sprintf(format, 100+s*step) })
}

func visits(name string) engine.Field {
	return field(name, func(s int) string { return fmt.Sprint(s / 4) })
}

func TestWhatAColumnIsTakenFor(t *testing.T) {
	for _, c := range []struct {
		field engine.Field
		want  string
	}{
		{counting("weight", "%d.5", 1), "number"},
		{counting("days", "%d", 7), "number"},
		{counting("patient_age", "%d", 3), "number"},
		{cycle("dose", "50", "150", "1500", ""), "number"},
		{cycle("case", "0", "1"), "two groups"},
		{cycle("diet", "fish", "coc", "lin"), "several groups"},
		{cycle("batch", "1", "2", "3"), "several groups"},
		{cycle("treatment_id", "1", "2", "3"), "several groups"},
		{cycle("stage", "1", "2", "3a", "3b"), "several groups"},
		{counting("order", "%d", 1), "holds ids"},
		{counting("Animal.Number", "%d", 7), "holds ids"},
		{counting("tube", "T%d", 1), "holds ids"},
		{visits("hostSubjectId"), "holds ids"},
		{field("town", func(s int) string { return fmt.Sprint("t", s/2) }), "has no two groups"},
		{cycle("units", "years", ""), "is constant"},
		{cycle("empty", ""), "is empty"},
		{cycle("crp", "1", "2", "3", "4", "5", "6", "<0.5"), "holds numbers but also"},
	} {
		column, err := readColumn(c.field, false)
		got := column.Kind()
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.field.Name, got, c.want)
		}
	}
}

func TestRareGroupsCountAsMissing(t *testing.T) {
	f := cycle("stage", "s10", "s2")
	f.Values[0], f.Values[1] = "odd", "odd"
	column, err := readColumn(f, false)
	if err != nil || !slices.Equal(column.Groups, []string{"s2", "s10"}) || !math.IsNaN(column.Values[0]) || column.Values[2] != 1 {
		t.Errorf("got %v, %v", column, err)
	}
}

// choose prepares two views whose one feature each is low where the diet is fish.
func choose(t *testing.T, options engine.PrepareOptions, names []string, fields ...engine.Field) (Set, error) {
	t.Helper()
	random, ids := rand.New(rand.NewPCG(1, 1)), counting("", "s%d", 1).Values
	view := func() *engine.Table {
		table := &engine.Table{Rows: []string{"f"}, Columns: ids, SamplesIn: engine.InColumns}
		for s := range samples {
			table.Values = append(table.Values, random.NormFloat64()+2*float64(min(1, s%3)))
		}
		return table
	}
	options.SampleAnnotations = &engine.Annotations{IDs: ids, Fields: append(fields, cycle("diet", "fish", "coc", "lin"))}
	if options.Adjust != nil {
		options.Covariates = options.SampleAnnotations
	}
	d, report, err := engine.Prepare(t.Context(), view(), view(), options, nil)
	if err != nil {
		t.Fatal(err)
	}
	return Choose(t.Context(), d, report, names)
}

func TestWhatIsAdjustedForIsLeftOut(t *testing.T) {
	s, err := choose(t, engine.PrepareOptions{Adjust: []string{"sex"}, Subject: "who"}, nil, cycle("sex", "f", "m"), cycle("male", "0", "1"), visits("who"))
	if err != nil || len(s.Columns) != 1 || !strings.Contains(strings.Join(s.Notices, "\n"), `"male" leaves nothing to test`) {
		t.Errorf("got %v and %q, %v", s.Columns, s.Notices, err)
	}
}

func TestColumnsByName(t *testing.T) {
	order := counting("order", "%d", 1)
	if s, err := choose(t, engine.PrepareOptions{}, []string{"order", "order"}, order); err != nil || len(s.Columns) != 1 {
		t.Errorf("a column that looks like ids was asked for: got %v, %v", s.Columns, err)
	}
	if s, err := choose(t, engine.PrepareOptions{}, []string{None}); err != nil || s.Columns != nil {
		t.Errorf("none: got %v, %v", s.Columns, err)
	}
	for name, want := range map[string]string{"Diet": `no column "Diet"; they have units, diet`, "units": `"units" is constant`} {
		if _, err := choose(t, engine.PrepareOptions{}, []string{name}, cycle("units", "years")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestTopTraitNamesTheGroupThatStandsOut(t *testing.T) {
	arm := field("arm", func(s int) string { return fmt.Sprint(s / 4 % 2) })
	s, err := choose(t, engine.PrepareOptions{}, nil, visits("patient"), arm)
	if err != nil {
		t.Fatal(err)
	}
	table, err := s.Test(t.Context(), []Module{{X: []int32{0}, Y: []int32{0}}})
	if err != nil {
		t.Fatal(err)
	}
	row := table.Rows[0]
	if got := row.TopPhrase(); got != "diet: fish ↓" {
		t.Errorf("the top trait is %q", got)
	}
	if arm := row.Tests[0]; !arm.BySubject || arm.Count != 15 {
		t.Errorf("a trait of 15 undeclared patients was tested as %+v", arm.Association)
	}
	if means := row.GroupMeans(s.data, s.Columns[1], 5); means.Groups[1] != "fish" || means.Means[1] > -0.7 || means.Means[0] < 0 {
		t.Errorf("got %+v", means)
	}
}
