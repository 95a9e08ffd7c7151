package blockmodel

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"biview/engine/blockmodel"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/htmlreport"
	"biview/views"
)

const reference = "E. M. Airoldi, X. Wang and X. Lin. Multi-way blockmodels for analyzing coordinated high-dimensional responses. " +
	"Annals of Applied Statistics 7(4), 2431–2457, 2013."

// page is the HTML report of a fit, whose modules are its groups.
func page(ctx context.Context, e *method.Export, list report, kinds []CellKind) method.Page {
	r := list.result
	f := Figures{e.Source, r}
	var sizes []string
	for w, way := range r.Ways {
		sizes = append(sizes, fmt.Sprintf("%s (%s)", f.wayName(w), views.Count(len(way.Levels))))
	}
	p := method.Page{Heading: "Blockmodel", Noun: "Groups", Advice: r.Advice(), Methods: methods(r), Reference: reference, Summary: append([]string{
		fmt.Sprintf("%s groups explain %.1f%% of the variance in a table of %s.", Times(r.Fit.K), 100*r.Fit.Explained, strings.Join(sizes, " × ")),
		"Each feature belongs in some share to each group of its side, and each pair of groups has a mean, which says how they go together.",
	}, r.Notices...)}
	overview := []output.NamedFigure{f.Means()}
	if kinds != nil {
		overview = append(overview, f.Cells(kinds[0]))
	}
	for w := range r.Ways {
		overview = append(overview, f.Memberships(w))
	}
	tables := tables(list, e.Inputs)
	p.Opening = []htmlreport.Section{{Title: "Overview", Blocks: method.FigureBlocks(overview...)}, {Title: "Chance", Blocks: f.chanceBlocks(tables, kinds)}}
	grid := sync.OnceValues(func() (*CellGrid, error) {
		if kinds == nil {
			return nil, nil
		}
		grid, err := r.Grid(ctx, e.Inputs, kinds[0])
		if err == nil {
			// A group's heatmap goes by ids, which are shorter than the names that the inputs supply.
			grid.inputs = nil
		}
		return grid, err
	})
	groups := list.groups()
	p.List = method.PageList(f.listColumns(), groups)
	for i, g := range groups {
		module := htmlreport.Module{Title: "Group " + g.name, Name: "of " + f.wayName(g.way), Blocks: func(ctx context.Context) ([]htmlreport.Block, error) {
			cells, err := grid()
			blocks := append([]htmlreport.Block{method.PageFacts(p.List, i)}, method.FigureBlocks(f.ofGroup(ctx, g, cells)...)...)
			blocks = append(blocks, method.Scored{Source: &e.Source, Row: g.traits}.Blocks()...)
			return append(blocks, f.groupTables(g, tables)...), cmp.Or(err, ctx.Err())
		}}
		p.Modules = append(p.Modules, module)
	}
	return p
}

func (f Figures) listColumns() output.Columns[group] {
	meanings := map[string]string{
		"size": "The sum of all memberships in it.", "first": "How many have it as their largest membership.",
		"goes with": "The group of the other side with which its block mean is largest in size.",
	}
	columns := slices.Clone(groupColumns)
	for i, c := range columns {
		columns[i].Meaning = meanings[c.Title]
	}
	return append(columns, output.Column[group]{Title: "enriched for", Text: func(g group) string {
		if sets := slices.Concat(f.enrichmentOf(g)[0], f.enrichmentOf(g)[1]); sets != nil {
			return sets[0].Title()
		}
		return ""
	}})
}

func (f Figures) enrichmentOf(g group) (sets method.Enrichment) {
	for _, e := range f.Model.Enrichment {
		if e.Way == g.way && e.Selection == FirstGroup && e.Of == g.name {
			sets[g.way] = append(sets[g.way], e.set())
		}
	}
	return sets
}

func (f Figures) groupTables(g group, tables []output.Table) []htmlreport.Block {
	memberships, _ := method.TableNamed(tables, WayKey(g.way)+"_memberships")
	hidden := []string{"first_class", "second_class"}
	for _, other := range f.Model.Ways[g.way].Groups {
		if other != g.name {
			hidden = append(hidden, "in_"+other)
		}
	}
	members := method.PageTable(memberships, method.Where{"first": g.name}, hidden...)
	method.SortByStrength(members, "in "+strings.ReplaceAll(g.name, "_", " "))
	return []htmlreport.Block{method.MemberBlock(members, f.wayName(g.way)), method.EnrichmentBlock(f.enrichmentOf(g), f.Labels())}
}

func (f Figures) chanceBlocks(tables []output.Table, kinds []CellKind) []htmlreport.Block {
	r := f.Model
	text, figures := "A blockmodel finds as many groups as it is asked for, even in noise, and gives no p-values. ", []output.NamedFigure{f.Convergence()}
	if r.Choice == nil {
		text += "Here k was given, so nothing shows that so many groups are needed; --k auto compares it with fewer."
	} else {
		text += fmt.Sprintf("Here k was chosen by %s among %s, which guards against groups that only fit noise.", criterionNames[r.Choice.Criterion], views.Plural(len(r.Choice.Curve), "candidate"))
		figures = append(figures, f.Choice())
	}
	if slices.Contains(kinds, Residual) {
		text, figures = text+" A pattern left in the residuals calls for more groups.", append(figures, f.Cells(Residual))
	}
	blocks := append([]htmlreport.Block{htmlreport.Paragraph(text)}, method.FigureBlocks(figures...)...)
	if prediction, ok := method.TableNamed(tables, "class_prediction"); ok {
		blocks = append(blocks, method.PageTable(prediction, nil))
	}
	if comparison, ok := method.TableNamed(tables, "comparison"); ok {
		shown := method.PageTable(comparison, nil)
		shown.MostRows = 500
		blocks = append(blocks, htmlreport.Paragraph(r.Comparison.Summary(r.Fit.K[1])), shown)
	}
	return blocks
}

var criterionNames = map[blockmodel.Criterion]string{blockmodel.BIC: "BIC", blockmodel.HeldOut: "the error on held-out cells"}

func methods(r *Model) string {
	how := map[blockmodel.Method]string{
		blockmodel.Direct: "by maximising its posterior directly", blockmodel.VEM: "by variational EM", blockmodel.Gibbs: "by collapsed Gibbs sampling",
	}[r.Fit.Method]
	text := fmt.Sprintf("A mixed-membership blockmodel (Airoldi et al. 2013) with a %s response and %s groups was fitted to %s cells (%s), %s, from %s.",
		r.Fit.Response, Times(r.Fit.K), views.Count(r.Cells), r.Quantity, how, views.Plural(len(r.Fit.Traces), "start"))
	if r.Choice != nil {
		text += " The numbers of groups were chosen by " + criterionNames[r.Choice.Criterion] + "."
	}
	if r.Enrichment != nil {
		text += " Groups were tested for enrichment against the table's own features by Fisher's exact test, at a false discovery rate of 0.05."
	}
	return text
}
