package method

import (
	"context"
	"fmt"
	"strings"

	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/traits"
)

// Modular is a [Result] whose modules can be tested against traits.
type Modular interface {
	// TraitModules lists the modules in reading order, or none if they do not belong to the inputs.
	TraitModules(*study.Inputs) []traits.Module
}

// TestTraits tests all of a result's modules together. It returns nil without data, traits or modules.
func TestTraits(ctx context.Context, r Modular, in *study.Inputs) (*traits.Table, error) {
	if !in.HasTraits() {
		return nil, nil
	}
	return in.TestTraits(ctx, r.TraitModules(in))
}

// ReportedTraits is [TestTraits] for a [Report], which cannot be cancelled and so cannot fail.
func ReportedTraits(r Modular, in *study.Inputs) *traits.Table {
	table, _ := TestTraits(context.Background(), r, in)
	return table
}

var traitColumns = output.Columns[traits.Test]{
	{Name: "name", Only: output.InJSON, Value: func(t traits.Test) output.Cell { return output.Text(t.Name) }},
	{Name: "trait", Only: output.InTables, Title: "trait", Value: func(t traits.Test) output.Cell { return output.Text(t.Name) }},
	{Name: "effect", Title: "effect", Format: "%.2f", Value: func(t traits.Test) output.Cell { return output.Number(t.Effect) }},
	{Name: "log10_p", Title: "log10 p", Format: "%.1f", Value: func(t traits.Test) output.Cell { return output.Number(t.Log10P) }},
	{Name: "log10_q", Title: "log10 q", Format: "%.1f", Value: func(t traits.Test) output.Cell { return output.Number(t.Log10Q) }},
	{Name: "significant", Value: func(t traits.Test) output.Cell { return output.Bool(t.Significant()) }},
	{Name: "kind", Value: func(t traits.Test) output.Cell { return output.Text(t.Kind()) }},
	{Name: "group", Value: func(t traits.Test) output.Cell { return output.TextIfAny(t.Group) }},
	{Name: "up", Title: "direction", Text: traits.Test.Direction, Value: func(t traits.Test) output.Cell { return output.Bool(t.Up) }},
	{Name: "n", Title: "n", Value: func(t traits.Test) output.Cell { return output.Int(t.Count) }},
	{Name: "by_subject", Value: func(t traits.Test) output.Cell { return output.Bool(t.BySubject) }},
	{Name: "ranked", Value: func(t traits.Test) output.Cell { return output.Bool(t.Ranked) }},
}

// TopTraitMeaning explains the column of top traits.
const TopTraitMeaning = "The trait that its score follows most surely, if any does at a false discovery rate of 0.05, and where the score is high (↑) or low (↓)."

// TraitColumns give a module's top trait in tables, and all of its tests in JSON. The row may be nil.
func TraitColumns[R any](of func(R) *traits.Row) output.Columns[R] {
	return output.Columns[R]{
		{Name: "top_trait", Only: output.InTables, Title: "top trait", Meaning: TopTraitMeaning, Value: func(row R) output.Cell {
			if top, ok := of(row).Top(); ok {
				return output.Text(top.Name)
			}
			return output.Cell{}
		}, Text: func(row R) string {
			if top, ok := of(row).Top(); ok {
				return fmt.Sprintf("%s (log10 q %.1f)", top.Phrase(), top.Log10Q)
			}
			return ""
		}},
		{Name: "traits", Only: output.InJSON, Nested: func(row R) any { return traitColumns.Records(of(row).Made()) }},
	}
}

// TraitSummary is a sentence on what the tests found, or empty for a nil table.
func TraitSummary(t *traits.Table) string {
	if t == nil {
		return ""
	}
	const mostNamed = 6
	var found []string
	for c, column := range t.Columns {
		count := 0
		for _, row := range t.Rows {
			if row.Tests[c].Significant() {
				count++
			}
		}
		if count > 0 {
			found = append(found, fmt.Sprintf("%s (%d)", output.OneLine(column.Name), count))
		}
	}
	switch {
	case found == nil:
		found = []string{"none"}
	case len(found) > mostNamed:
		found = append(found[:mostNamed], fmt.Sprintf("and %d more", len(found)-mostNamed))
	}
	return fmt.Sprintf("Traits that modules follow, of %d tested, at a false discovery rate of %g: %s", len(t.Columns), traits.FDR, strings.Join(found, ", "))
}

// TraitColumnsIfTested are [TraitColumns] with no field in JSON for a module that has no tests.
func TraitColumnsIfTested[R any](of func(R) *traits.Row) output.Columns[R] {
	columns := TraitColumns(of)
	tests := columns[1].Nested
	columns[1].Nested = func(row R) any {
		if of(row) == nil {
			return nil
		}
		return tests(row)
	}
	return columns
}
