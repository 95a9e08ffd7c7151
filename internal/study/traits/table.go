package traits

import (
	"cmp"
	"context"
	"math"
	"slices"

	"biview/engine/score"
	"biview/engine/trait"
	"biview/internal/base/parallel"
)

// FDR is the false discovery rate at which a module is said to follow a trait.
const FDR = 0.05

// Module is a finding of any method. One of its sides may be empty.
type Module struct {
	// Label is as "3.2", and Title as "Part 3.2".
	Label, Title string
	// Name starts with the label. If it is empty, the module is named by its heaviest members.
	Name string
	X, Y []int32
}

// Table holds the tests of some modules, whose false discovery rate is controlled together.
type Table struct {
	Columns []Column
	Rows    []*Row
}

// Row is a module with its scores, and a test for each column.
type Row struct {
	Module
	Scores score.Module
	Tests  []Test
}

// Test is that of a module's score against one trait.
type Test struct {
	*Column
	trait.Association
	// Group is the higher of two groups, or of several the one that stands out most.
	Group string
	// Up says that the score is high in that group, or rises with the quantity.
	Up bool
}

// Test scores the modules and tests them. It returns nil if there are no traits or no modules.
func (s Set) Test(ctx context.Context, modules []Module) (*Table, error) {
	if len(s.Columns) == 0 || len(modules) == 0 {
		return nil, nil
	}
	t, scores := &Table{s.Columns, make([]*Row, len(modules))}, make([][]float64, len(modules))
	err := parallel.For(ctx, len(modules), func(i int) {
		t.Rows[i] = &Row{Module: modules[i], Scores: score.Of(s.data, modules[i].X, modules[i].Y)}
		scores[i] = t.Rows[i].Scores.Joint
	})
	if err != nil {
		return nil, err
	}
	traits := make([]trait.Trait, len(s.Columns))
	for c, column := range s.Columns {
		traits[c] = s.trait(column)
	}
	associations, err := trait.Test(ctx, s.data, scores, traits)
	for i, row := range associations {
		for c, a := range row {
			t.Rows[i].Tests = append(t.Rows[i].Tests, newTest(&s.Columns[c], a, scores[i]))
		}
	}
	return t, err
}

func newTest(c *Column, a trait.Association, scores []float64) Test {
	t := Test{Column: c, Association: a, Up: a.Effect > 0}
	switch len(c.Groups) {
	case 0:
	case 2:
		if t.Group = c.Groups[0]; t.Up {
			t.Group = c.Groups[1]
		}
		t.Up = true
	default:
		groups, farthest := c.Split(scores), -1.0
		all := slices.Concat(groups...)
		for g, values := range groups {
			// This is the group's correlation with the score, but for a constant.
			if r := (mean(values) - mean(all)) * math.Sqrt(float64(len(values))/float64(len(all)-len(values))); math.Abs(r) > farthest {
				t.Group, t.Up, farthest = c.Groups[g], r > 0, math.Abs(r)
			}
		}
	}
	return t
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// Split divides a value for each sample among the groups.
func (c Column) Split(values []float64) [][]float64 {
	groups := make([][]float64, len(c.Groups))
	for s, group := range c.Values {
		if !math.IsNaN(group) {
			groups[int(group)] = append(groups[int(group)], values[s])
		}
	}
	return groups
}

// Significant reports whether the module follows the trait.
func (t Test) Significant() bool { return t.Log10Q <= math.Log10(FDR) }

// Direction says where the score is high or low, as in "fish ↑", or for a quantity "↓".
func (t Test) Direction() string {
	arrow := "↓"
	if t.Up {
		arrow = "↑"
	}
	if t.Groups == nil {
		return arrow
	}
	return t.Group + " " + arrow
}

// Phrase is as "dose ↓" or "diet: fish ↑".
func (t Test) Phrase() string {
	if t.Groups == nil {
		return t.Name + " " + t.Direction()
	}
	return t.Name + ": " + t.Direction()
}

// Row returns that of the module with exactly these members, or nil. The table may be nil.
func (t *Table) Row(members [2][]int32) *Row {
	if t != nil {
		for _, row := range t.Rows {
			if slices.Equal(row.X, members[0]) && slices.Equal(row.Y, members[1]) {
				return row
			}
		}
	}
	return nil
}

// Labelled returns the row with a label, or nil. The table may be nil.
func (t *Table) Labelled(label string) *Row {
	if t != nil {
		for _, row := range t.Rows {
			if row.Label == label {
				return row
			}
		}
	}
	return nil
}

// Made returns the tests that could be made. The row may be nil.
func (r *Row) Made() []Test {
	if r == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(r.Tests), func(t Test) bool { return math.IsNaN(t.Effect) })
}

// Best is the place of the test with the least p-value.
func (r *Row) Best() (best int) {
	for c, t := range r.Tests {
		if b := r.Tests[best]; cmp.Or(cmp.Compare(t.Log10P, b.Log10P), cmp.Compare(math.Abs(b.Effect), math.Abs(t.Effect))) < 0 {
			best = c
		}
	}
	return best
}

// Top returns the best test, and whether it is significant. The row may be nil.
func (r *Row) Top() (Test, bool) {
	if r == nil {
		return Test{}, false
	}
	best := r.Tests[r.Best()]
	return best, best.Significant()
}

// TopPhrase is that of the top trait, or empty. The row may be nil.
func (r *Row) TopPhrase() string {
	if top, ok := r.Top(); ok {
		return top.Phrase()
	}
	return ""
}

// Headings name the columns. One of two groups names the group whose effect is positive.
func (t *Table) Headings() []string {
	headings := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		if headings[i] = c.Name; len(c.Groups) == 2 {
			headings[i] += ": " + c.Groups[1]
		}
	}
	return headings
}
