package bimodules

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"biview/internal/method"
	"biview/internal/output"
)

// partNoun is what exports call a part.
const partNoun = "part"

func (b *Bimodule) noun() string {
	if b.IsPart() {
		return partNoun
	}
	return noun
}

// withParts puts each bimodule's parts after it, unless they were marked and so are items already.
// The first few parts of the bimodules that are drawn are drawn too.
func withParts(ctx context.Context, e *method.Export, items []method.Item[*Bimodule]) (all []method.Item[*Bimodule], err error) {
	figures := e.Options.Figures
	marked := map[string]method.Item[*Bimodule]{}
	for _, item := range items {
		if item.Module.IsPart() {
			marked[item.Key] = item
		}
	}
	for _, item := range items {
		if item.Module.IsPart() {
			continue
		}
		if item.Module, err = divided(ctx, item); err != nil {
			return nil, err
		}
		all = append(all, item)
		for i := range item.Module.Parts {
			part := item
			part.Module, part.Note = &item.Module.Parts[i], e.NoteOn(&item.Module.Parts[i])
			part.Key = part.Module.Label() + strings.TrimPrefix(item.Key, item.Module.Label())
			if own, isMarked := marked[part.Key]; isMarked {
				part = own
				delete(marked, part.Key)
			} else if part.Drawn = item.Drawn && figures > 0; part.Drawn {
				figures--
			}
			all = append(all, part)
		}
	}
	for _, item := range items {
		if _, left := marked[item.Key]; left {
			all = append(all, item)
		}
	}
	return all, nil
}

// divided finds the parts of a bimodule that the explorer gave up for export before it had them.
func divided(ctx context.Context, item method.Item[*Bimodule]) (*Bimodule, error) {
	b := *item.Module
	if b.Parts != nil || item.Inputs == nil || !SettingsOf(item.Settings).WantsParts() {
		return item.Module, nil
	}
	err := b.divide(ctx, item.Inputs, searchOptions(item.Settings))
	return &b, err
}

// splitParts separates the bimodules from the parts.
func splitParts(all []*exported) (bimodules, parts []*exported) {
	for _, b := range all {
		if b.IsPart() {
			parts = append(parts, b)
		} else {
			bimodules = append(bimodules, b)
		}
	}
	return bimodules, parts
}

// strayParts are those that were marked without their bimodule.
func strayParts(bimodules, parts []*exported) []*exported {
	return slices.DeleteFunc(slices.Clone(parts), func(part *exported) bool {
		return slices.ContainsFunc(bimodules, func(b *exported) bool { return b.ID == part.ID && b.Run == part.Run && len(b.Parts) > 0 })
	})
}

var partSummaryColumns = slices.Concat(method.KeyColumn[*exported](partNoun), output.Through(partColumns, (*exported).description), runColumns, nameColumn, scoreFactsInTables)

// partTables are the bimodules' tables over again, for the parts.
func partTables(parts []*exported) []output.Table {
	tables := append([]output.Table{partSummaryColumns.Table("parts", parts)}, detailTables(partNoun, "part_", parts)...)
	for i := range tables {
		tables[i] = withPartNumbers(tables[i])
	}
	return tables
}

// withPartNumbers follows a table's key with its two numbers, since R and spreadsheets would read 3.10 as 3.1.
func withPartNumbers(t output.Table) output.Table {
	key := output.Column[output.Cell]{Value: func(c output.Cell) output.Cell { return c }}
	return output.TableOf(t.Name, slices.Concat(t.Columns[:1], []string{noun, "part_number"}, t.Columns[1:]), func(add func(...output.Cell)) {
		var row []output.Cell
		for cells := range t.Rows {
			whole, rest, _ := strings.Cut(key.Printed(cells[0]), ".")
			own, run, inOtherRun := strings.Cut(rest, "_")
			if inOtherRun {
				whole += "_" + run
			}
			number, _ := strconv.Atoi(own) // Label wrote it.
			row = append(append(row[:0], cells[0], output.Annotation(whole), output.Int(number)), cells[1:]...)
			add(row...)
		}
	})
}

// heatmapGroups are those of the heatmap by co-modularity. A part's tables have none.
func (b *exported) heatmapGroups(ctx context.Context) (groups [2][]int32, err error) {
	if b.IsPart() {
		return groups, nil
	}
	h, err := b.clusteredHeatmap(ctx, b.Inputs, SettingsOf(b.Settings).K)
	return [2][]int32{h.X.Group, h.Y.Group}, err
}
