package blockmodel

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/figure"
	"biview/internal/output/htmlreport"
	"biview/internal/study/workspace"
)

// noun is what exports call a marked group or block.
const noun = "item"

// exported is a marked group or block with all that an export says of it.
type exported struct {
	method.Item[*Item]
	enrichment method.Enrichment
}

// exportFile is blockmodel.json: the --json object if the items are from that fit, and the items.
type exportFile struct {
	Format int `json:"format"`
	*report
	Items output.Records[*exported] `json:"items"`
}

var itemColumns = slices.Concat(method.KeyColumn[*exported](noun), output.Columns[*exported]{
	{Title: "what", Text: func(e *exported) string { return e.Module.Title() }},
	{Name: "x_group", Value: func(e *exported) output.Cell { return output.Annotation(e.Module.GroupIDs[0]) }},
	{Name: "y_group", Value: func(e *exported) output.Cell { return output.Annotation(e.Module.GroupIDs[1]) }},
	{Name: "x_size", Title: "X", Value: func(e *exported) output.Cell { return output.Int(len(e.Module.Names[0])) }},
	{Name: "y_size", Title: "Y", Value: func(e *exported) output.Cell { return output.Int(len(e.Module.Names[1])) }},
	{Name: "mean", Title: "B", Format: "%.3g", Meaning: "A block's mean, averaged over any further ways.", Value: func(e *exported) output.Cell { return e.Module.mean() }},
},
	method.NameColumns(func(e *exported) [2][]string { return e.Module.Names }),
	method.TopSetColumns(func(e *exported) method.Enrichment { return e.enrichment }),
	output.Columns[*exported]{
		method.RunColumn[*exported](),
		{Name: "k", Value: func(e *exported) output.Cell { return output.Text(string(NewGroups(e.Module.K...))) }},
		method.NoteColumn[*exported](),
	})

func (item *Item) mean() output.Cell {
	if len(item.Means) == 0 {
		return output.Cell{}
	}
	sum := 0.0
	for _, mean := range item.Means {
		sum += mean
	}
	return output.Number(sum / float64(len(item.Means)))
}

// exportItems adds what is marked to an export. whole is the fit's report, or nil unless the items are all from it.
func exportItems(e *method.Export, whole *report) {
	e.Marked = slices.Clone(e.Marked)
	for i, mark := range e.Marked {
		e.Marked[i].Item = workspace.ItemOf[*Item](mark.Mark).locatedIn(mark.Data)
	}
	var all []*exported
	b := e.Bundle
	for _, item := range method.Items[*Item](e, nil) {
		one := &exported{Item: item}
		for w, side := range item.Inputs.Sides() {
			one.enrichment[w] = method.EnrichedSets(side, item.Module.indices[w])
		}
		all, b.Figures = append(all, one), append(b.Figures, one.figures(whole)...)
		for _, set := range item.Sets(noun, "biview blockmodel: "+item.Module.Title()) {
			if len(set.Members) > 0 {
				b.Sets = append(b.Sets, set)
			}
		}
	}
	b.JSON, b.Tables = exportFile{output.JSONFormat, whole, itemColumns.Records(all)}, append(b.Tables, itemTables(all)...)
	ofFit := e.Page
	e.Page = func(ctx context.Context) (p method.Page, err error) {
		if p = (method.Page{Heading: "Blockmodel", Reference: reference}); ofFit != nil {
			p, err = ofFit(ctx)
		}
		listItems(&p, all, whole)
		return p, err
	}
}

func itemTables(all []*exported) []output.Table {
	tables := []output.Table{
		itemColumns.Table("block_items", all),
		method.MemberTable("block_item_members", noun, all, func(e *exported) [2][]float64 { return e.Module.Shares }, output.Columns[float64]{{Name: "share", Value: output.Number}}),
	}
	if slices.ContainsFunc(all, func(e *exported) bool { return e.enrichment.Any() }) {
		tables = append(tables, method.EnrichmentTable("block_item_enrichment", noun, all, func(e *exported) method.Enrichment { return e.enrichment }))
	}
	return tables
}

// listItems makes the marked items the modules of a report.
func listItems(p *method.Page, all []*exported, whole *report) {
	list := method.PageList(itemColumns, all)
	p.Noun, p.List, p.Modules = "Groups and blocks", list, nil
	p.Summary = append(p.Summary, fmt.Sprintf("This report lists the groups and blocks that were chosen: %d.", len(all)))
	for i, e := range all {
		kind, _, _ := strings.Cut(e.Module.Title(), " ")
		p.Modules = append(p.Modules, e.PageModule(kind, "", true, func(context.Context) ([]htmlreport.Block, error) {
			members, _ := method.TableNamed(itemTables([]*exported{e}), "block_item_members")
			return slices.Concat([]htmlreport.Block{method.PageFacts(list, i)}, method.FigureBlocks(e.figures(whole)...),
				method.MemberBlocks(members, noun, e.Labels(), "share"), []htmlreport.Block{method.EnrichmentBlock(e.enrichment, e.Labels())}), nil
		}))
	}
}

// figures are the members' shares and, if the fit is at hand, their cells.
func (e *exported) figures(whole *report) []output.NamedFigure {
	const mostBars = 20
	item, labels, name := e.Module, e.Labels(), "blockmodel-"+e.Key
	bars := figure.Bars{Caption: e.Caption(item.Title()+": its purest members", "Each one's share in its group."), Classes: labels[:]}
	bars.XLabel, bars.YLabel = "membership", ""
	for w, names := range e.Inputs.DisplayNames(item.Names) {
		for i, member := range names[:min(len(names), mostBars)] {
			bars.Bars = append(bars.Bars, figure.Bar{Name: member, Value: item.Shares[w][i], Class: w})
		}
	}
	figures := []output.NamedFigure{output.Ready(name+"-members", bars)}
	if whole == nil || !whole.result.hasGrid() || !whole.result.Has(item) {
		return figures
	}
	return append(figures, output.NamedFigure{Name: name + "-heatmap", Make: func(ctx context.Context) (figure.Figure, error) {
		return Figures{*e.Source, whole.result}.cellsOf(ctx, item)
	}})
}

// cellsOf draws an item's part of the observed table, or without Inputs of the fitted one.
func (f Figures) cellsOf(ctx context.Context, item *Item) (figure.Figure, error) {
	kind := Observed
	if f.Inputs == nil {
		kind = Fitted
	}
	grid, err := f.Model.Grid(ctx, f.Inputs, kind)
	if err != nil {
		return nil, err
	}
	order, sizes := grid.grouped()
	for w, g := range item.Groups {
		if g != NoGroup {
			order[w], sizes[w] = f.Model.Members(w)[g], nil
		}
	}
	picture, err := grid.heatmap(ctx, order, sizes, nil)
	caption := f.caption(item.Title()+": the "+string(kind)+" table", "Members are in order of purity.", f.wayName(0), f.wayName(1))
	return picture.figure(caption, [2][]string{picture.Rows.GroupNames, picture.Columns.GroupNames}), err
}
