package blockmodel

import (
	"fmt"
	"slices"

	"biview/engine"
	"biview/engine/blockmodel"
	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/traits"
)

// tables are those of a fit that go in the workbook too.
func tables(list report, in *study.Inputs) []output.Table {
	r := list.result
	tables := []output.Table{blocksTable(r), groupColumns.Table("block_groups", list.groups())}
	for w := range r.Ways {
		tables = append(tables, membershipsTable(r, w, in))
	}
	tables = append(tables, convergenceTable(r))
	if r.Choice != nil {
		tables = append(tables, choiceColumns(r.Choice).Table("choice_of_k", r.Choice.Curve))
	}
	if r.Enrichment != nil {
		tables = append(tables, enrichmentColumns.Table("block_enrichment", r.Enrichment))
	}
	if r.Comparison != nil {
		tables = append(tables, comparisonTable(r))
	}
	if r.Prediction != nil {
		tables = append(tables, r.Prediction.columns().Table("class_prediction", r.Prediction.Rows))
	}
	return tables
}

// wayColumns has a column for each way, followed by others.
func wayColumns(r *Model, suffix string, others ...string) (columns []string) {
	for w := range r.Ways {
		columns = append(columns, WayKey(w)+suffix)
	}
	return append(columns, others...)
}

// nameAt is missing for an index of −1.
func nameAt(names []string, i int) output.Cell {
	if i < 0 {
		return output.Cell{}
	}
	return output.Text(names[i])
}

func blocksTable(r *Model) output.Table {
	return output.TableOf("block_means", wayColumns(r, "_group", "mean"), func(add func(...output.Cell)) {
		for block, mean := range r.Fit.B {
			var row []output.Cell
			for w, g := range r.Fit.Groups(block) {
				row = append(row, output.Text(r.Ways[w].Groups[g]))
			}
			add(append(row, output.Number(mean))...)
		}
	})
}

// group is one group of a way.
type group struct {
	way         int
	name, class string
	size        float64
	// members have it as their first membership, the purest first.
	members []string
	traits  *traits.Row
}

func (f report) groups() (groups []group) {
	for w, way := range f.Ways {
		names := naming.LastRanks(f.result.DisplayNames(w, f.inputs))
		for g, levels := range f.result.Members(w) {
			groups = append(groups, group{w, way.Groups[g], way.Classes[g], way.Sizes[g], naming.Pick(names, levels), f.traits.Labelled(GroupLabel(w, way.Groups[g]))})
		}
	}
	return groups
}

var groupColumns = append(output.Columns[group]{
	{Name: "way", Value: func(g group) output.Cell { return output.Text(WayKey(g.way)) }},
	{Name: "group", Title: "group", Value: func(g group) output.Cell { return output.Text(g.name) }},
	{Name: "size", Title: "size", Format: "%.1f", Value: func(g group) output.Cell { return output.Number(g.size) }},
	{Name: "first_members", Title: "first", Value: func(g group) output.Cell { return output.Int(len(g.members)) }},
	{Name: "class", Title: "goes with", Value: func(g group) output.Cell { return output.Text(g.class) }},
	{Title: "purest members", Text: func(g group) string { return output.FirstNames(g.members, membersWidth) }},
}, method.TraitColumns(func(g group) *traits.Row { return g.traits })...)

func membershipsTable(r *Model, w int, in *study.Inputs) output.Table {
	way, classes, of := r.Ways[w], r.Ways[PartnerWay(w)].Groups, r.Associations(w)
	columns := output.Columns[int]{
		{Name: "name", Value: func(level int) output.Cell { return output.Text(way.Levels[level]) }},
		{Name: "first", Value: func(level int) output.Cell { return nameAt(way.Groups, of[level].Group[0]) }},
		{Name: "first_class", Value: func(level int) output.Cell { return nameAt(classes, of[level].Class[0]) }},
		{Name: "second", Value: func(level int) output.Cell { return nameAt(way.Groups, of[level].Group[1]) }},
		{Name: "second_class", Value: func(level int) output.Cell { return nameAt(classes, of[level].Class[1]) }},
		{Name: "known", Value: func(level int) output.Cell { return output.Text(way.KnownNames(level)) }},
	}
	for g, name := range way.Groups {
		columns = append(columns, output.Column[int]{Name: "in_" + name, Value: func(level int) output.Cell { return output.Number(r.Fit.Memberships[w][level][g]) }})
	}
	if in != nil && w < 2 {
		side, features := in.Sides()[w], map[string]int32{}
		for i, name := range side.Names {
			features[name] = int32(i)
		}
		columns = method.Annotated(columns, "", []*engine.Annotations{side.Annotations}, func(level int) method.Described {
			return method.Described{Annotations: side.Annotations, Index: features[way.Levels[level]]}
		})
	}
	return columns.Table(WayKey(w)+"_memberships", naming.Indices(len(way.Levels)))
}

func convergenceTable(r *Model) output.Table {
	return output.TableOf("convergence", []string{"start", "step", "objective", "best", "burn_in"}, func(add func(...output.Cell)) {
		for start, trace := range r.Fit.Traces {
			for step, objective := range trace {
				add(output.Int(start+1), output.Int(step+1), output.Number(objective), output.Bool(start == r.Fit.Best), output.Bool(step < r.Fit.BurnInPoints))
			}
		}
	})
}

func choiceColumns(choice *blockmodel.Choice) (columns output.Columns[blockmodel.Candidate]) {
	type candidate = blockmodel.Candidate
	for w := range choice.K {
		columns = append(columns, output.Column[candidate]{Name: WayKey(w) + "_k", Value: func(c candidate) output.Cell { return output.Int(c.K[w]) }})
	}
	title, format := "BIC", "%.1f"
	if choice.Criterion == blockmodel.HeldOut {
		title, format = "held-out RMSE", "%.4g"
	}
	return append(columns, output.Columns[candidate]{
		{Title: "k", Text: func(c candidate) string { return Times(c.K) }},
		{Name: "criterion", Value: func(candidate) output.Cell { return output.Text(string(choice.Criterion)) }},
		{Name: "value", Title: title, Format: format, Value: func(c candidate) output.Cell { return output.Number(c.Value) }},
		{Name: "bic", Value: func(c candidate) output.Cell { return output.Number(c.BIC) }},
		{Name: "paper_bic", Value: func(c candidate) output.Cell { return output.Number(c.PaperBIC) }},
		{Name: "explained", Title: "explained", Value: func(c candidate) output.Cell { return output.Number(c.Explained) },
			Text: func(c candidate) string { return fmt.Sprintf("%.1f%%", 100*c.Explained) }},
		{Name: "chosen", Title: " ", Value: func(c candidate) output.Cell { return output.Bool(slices.Equal(c.K, choice.K)) },
			Text: func(c candidate) string { return map[bool]string{true: "chosen"}[slices.Equal(c.K, choice.K)] }},
	}...)
}

var enrichmentColumns = append(output.Columns[Enrichment]{
	{Name: "way", Value: func(e Enrichment) output.Cell { return output.Text(WayKey(e.Way)) }},
	{Name: "selection", Value: func(e Enrichment) output.Cell { return output.Text(string(e.Selection)) }},
	{Name: "of", Value: func(e Enrichment) output.Cell { return output.Text(e.Of) }},
	{Name: "features", Value: func(e Enrichment) output.Cell { return output.Int(e.Features) }},
}, output.Through(method.EnrichmentColumns, Enrichment.set)...)

func (e Enrichment) set() method.EnrichedSet {
	return method.EnrichedSet{Set: e.Set, Description: e.Description, Members: e.Members, Size: e.Size, Fold: e.Fold, Log10P: e.Log10P, Log10Q: e.Log10Q}
}

func comparisonTable(r *Model) output.Table {
	c, classes := r.Comparison, r.Ways[1].Groups
	columns := []string{"name", "kept", "class_" + c.Levels[0], "class_" + c.Levels[1], "second_class_" + c.Levels[0], "second_class_" + c.Levels[1]}
	return output.TableOf("comparison", columns, func(add func(...output.Cell)) {
		for feature, name := range r.Ways[0].Levels {
			a, b := c.Classes[0][feature], c.Classes[1][feature]
			add(output.Text(name), output.Bool(c.Keeps(feature)), nameAt(classes, a[0]), nameAt(classes, b[0]), nameAt(classes, a[1]), nameAt(classes, b[1]))
		}
	})
}

func (p *ClassPrediction) columns() output.Columns[ClassAccuracy] {
	return output.Columns[ClassAccuracy]{
		{Name: "way", Value: func(ClassAccuracy) output.Cell { return output.Text(WayKey(p.Way)) }},
		{Name: "multiple", Value: func(a ClassAccuracy) output.Cell { return output.Bool(a.Multiple) }},
		{Name: "hidden", Value: func(a ClassAccuracy) output.Cell { return output.Bool(a.Hidden) }},
		{Title: "features with", Text: ClassAccuracy.Kind},
		{Name: "features", Title: "number", Format: "%.0f", Value: func(a ClassAccuracy) output.Cell { return output.Number(a.Features) }},
		{Name: "present", Title: "classes found", Format: "%.2f", Value: func(a ClassAccuracy) output.Cell { return output.Number(a.Present) }},
		{Name: "chance", Title: "by chance", Format: "%.2f", Value: func(a ClassAccuracy) output.Cell { return output.Number(a.Chance) }},
		{Name: "absent", Title: "others ruled out", Format: "%.2f", Value: func(a ClassAccuracy) output.Cell { return output.Number(a.Absent) }},
	}
}
