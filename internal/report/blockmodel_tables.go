package report

import (
	"slices"

	"biview/internal/output"
	"biview/internal/pipeline"
)

// blockmodelTables are those of a fit that go in the workbook too.
func blockmodelTables(list BlockmodelFit, in *pipeline.Inputs) []output.Table {
	r := list.result
	tables := []output.Table{blocksTable(r), groupsTable(list)}
	for w := range r.Ways {
		tables = append(tables, membershipsTable(r, w, in))
	}
	tables = append(tables, convergenceTable(r))
	if r.Choice != nil {
		tables = append(tables, choiceTable(r))
	}
	if r.Enrichment != nil {
		tables = append(tables, blockEnrichmentTable(r))
	}
	if r.Comparison != nil {
		tables = append(tables, comparisonTable(r))
	}
	if r.Prediction != nil {
		tables = append(tables, classPredictionTable(r.Prediction))
	}
	return tables
}

// wayColumns has a column for each way, followed by others.
func wayColumns(r *pipeline.Blockmodel, suffix string, others ...string) (columns []string) {
	for w := range r.Ways {
		columns = append(columns, pipeline.WayKey(w)+suffix)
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

func blocksTable(r *pipeline.Blockmodel) output.Table {
	rows := make([][]output.Cell, len(r.Fit.B))
	for block, mean := range r.Fit.B {
		for w, g := range r.Fit.Groups(block) {
			rows[block] = append(rows[block], output.Text(r.Ways[w].Groups[g]))
		}
		rows[block] = append(rows[block], output.Number(mean))
	}
	return tableOfRows("block_means", wayColumns(r, "_group", "mean"), rows)
}

func groupsTable(list BlockmodelFit) output.Table {
	var rows [][]output.Cell
	for w, way := range list.Ways {
		for g, levels := range list.result.Members(w) {
			rows = append(rows, []output.Cell{
				output.Text(pipeline.WayKey(w)), output.Text(way.Groups[g]), output.Number(way.Sizes[g]), output.Int(len(levels)), output.Text(way.Classes[g]),
			})
		}
	}
	return tableOfRows("block_groups", []string{"way", "group", "size", "first_members", "class"}, rows)
}

func membershipsTable(r *pipeline.Blockmodel, w int, in *pipeline.Inputs) output.Table {
	way, classes := r.Ways[w], r.Ways[pipeline.PartnerWay(w)].Groups
	var (
		side        *pipeline.Side
		annotations featureColumns
	)
	features := map[string]int32{}
	if in != nil && w < 2 {
		side = []*pipeline.Side{&in.X, &in.Y}[w]
		annotations.add(side)
		for i, name := range side.Names {
			features[name] = int32(i)
		}
	}
	columns := []string{"name", "first", "first_class", "second", "second_class", "known"}
	for _, group := range way.Groups {
		columns = append(columns, "in_"+group)
	}
	return output.Table{Name: pipeline.WayKey(w) + "_memberships", Columns: annotations.after(columns...), Rows: func(yield func([]output.Cell) bool) {
		var row []output.Cell
		for level, a := range r.Associations(w) {
			row = append(row[:0], output.Text(way.Levels[level]), nameAt(way.Groups, a.Group[0]), nameAt(classes, a.Class[0]),
				nameAt(way.Groups, a.Group[1]), nameAt(classes, a.Class[1]), output.Text(way.KnownNames(level)))
			for _, weight := range r.Fit.Memberships[w][level] {
				row = append(row, output.Number(weight))
			}
			if row = annotations.appendCells(row, side, features[way.Levels[level]]); !yield(row) {
				return
			}
		}
	}}
}

func convergenceTable(r *pipeline.Blockmodel) output.Table {
	var rows [][]output.Cell
	for start, trace := range r.Fit.Traces {
		for step, objective := range trace {
			rows = append(rows, []output.Cell{
				output.Int(start + 1), output.Int(step + 1), output.Number(objective), output.Bool(start == r.Fit.Best), output.Bool(step < r.Fit.BurnInPoints),
			})
		}
	}
	return tableOfRows("convergence", []string{"start", "step", "objective", "best", "burn_in"}, rows)
}

func choiceTable(r *pipeline.Blockmodel) output.Table {
	rows := make([][]output.Cell, len(r.Choice.Curve))
	for i, c := range r.Choice.Curve {
		for _, k := range c.K {
			rows[i] = append(rows[i], output.Int(k))
		}
		rows[i] = append(rows[i], output.Text(string(r.Choice.Criterion)), output.Number(c.Value), output.Number(c.BIC), output.Number(c.PaperBIC),
			output.Number(c.Explained), output.Bool(slices.Equal(c.K, r.Choice.K)))
	}
	return tableOfRows("choice_of_k", wayColumns(r, "_k", "criterion", "value", "bic", "paper_bic", "explained", "chosen"), rows)
}

func blockEnrichmentTable(r *pipeline.Blockmodel) output.Table {
	var rows [][]output.Cell
	for _, e := range r.Enrichment {
		tested := []output.Cell{output.Text(pipeline.WayKey(e.Way)), output.Text(string(e.Selection)), output.Text(e.Of), output.Int(e.Features)}
		rows = append(rows, append(tested, EnrichedSet{e.Set, e.Description, e.Members, e.Size, e.Fold, e.Log10P, e.Log10Q}.cells()...))
	}
	return tableOfRows("block_enrichment", append([]string{"way", "selection", "of", "features"}, enrichmentColumns...), rows)
}

func comparisonTable(r *pipeline.Blockmodel) output.Table {
	c, classes := r.Comparison, r.Ways[1].Groups
	var rows [][]output.Cell
	for feature, name := range r.Ways[0].Levels {
		a, b := c.Classes[0][feature], c.Classes[1][feature]
		rows = append(rows, []output.Cell{
			output.Text(name), output.Bool(c.Keeps(feature)), nameAt(classes, a[0]), nameAt(classes, b[0]), nameAt(classes, a[1]), nameAt(classes, b[1]),
		})
	}
	return tableOfRows("comparison", []string{"name", "kept", "class_" + c.Levels[0], "class_" + c.Levels[1], "second_class_" + c.Levels[0], "second_class_" + c.Levels[1]}, rows)
}

func classPredictionTable(p *pipeline.ClassPrediction) output.Table {
	var rows [][]output.Cell
	for _, a := range p.Rows {
		rows = append(rows, []output.Cell{
			output.Text(pipeline.WayKey(p.Way)), output.Bool(a.Multiple), output.Bool(a.Hidden),
			output.Number(a.Features), output.Number(a.Present), output.Number(a.Chance), output.Number(a.Absent),
		})
	}
	return tableOfRows("class_prediction", []string{"way", "multiple", "hidden", "features", "present", "chance", "absent"}, rows)
}
