package bimodules

import (
	"cmp"
	"context"
	"fmt"

	"biview/engine"
	"biview/internal/base/parallel"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/figure"
)

// noun is what exports call an item.
const noun = "bimodule"

// exported is a bimodule or a part with all that an export says of it.
type exported struct {
	method.Item[*Bimodule]
	described
	// edges are the essential ones, by place among the bimodule's members.
	edges []engine.Edge
	// groups holds the heatmap's group of each member of X and of Y.
	groups [2][]int32
	scored method.Scored
}

// exportFile is bimodules.json: the --json object with fuller entries.
type exportFile struct {
	Format int `json:"format"`
	*report
	Bimodules output.Records[*exported] `json:"bimodules"`
	// Parts are those that were marked without their bimodule.
	Parts *output.Records[*exported] `json:"parts,omitempty"`
}

// export tells of the search as a whole too, if all the bimodules are from it.
func export(ctx context.Context, e *method.Export) error {
	items, err := withParts(ctx, e, method.Items(e, func() []*Bimodule { return e.Result.(*Result).listed() }))
	if err != nil {
		return err
	}
	all, errs := make([]*exported, len(items)), make([]error, len(items))
	done := parallel.Counter(len(all), e.Progress)
	cancelled := parallel.For(ctx, len(all), func(i int) {
		all[i], errs[i] = newExported(ctx, items[i])
		done()
	})
	if err := cmp.Or(cancelled, cmp.Or(errs...)); err != nil {
		return err
	}
	scored, err := method.ScoreItems(ctx, e, items, (*Bimodule).Title)
	if err != nil {
		return err
	}
	addTraitsTo(all, scored)
	bimodules, parts := splitParts(all)
	file, bundle := exportFile{Format: output.JSONFormat, Bimodules: summaryColumns.Leading(firstInJSON...).Records(bimodules)}, e.Bundle
	if stray := strayParts(bimodules, parts); len(stray) > 0 {
		file.Parts = new(partSummaryColumns.Leading(firstInJSON...).Records(stray))
	}
	var whole *Result
	if e.Covers(SameSearch) {
		whole = e.Result.(*Result)
		file.report = whole.summary()
	}
	e.Page = func(context.Context) (method.Page, error) { return page(e, whole, all), nil }
	if e.Options.Figures > 0 {
		bundle.Figures = hotspots(e.Leading(), all)
	}
	bundle.JSON = file
	defer whole.addReplication(e)
	defer e.AddTraits("", "module", scored)
	if bimodules == nil && parts != nil {
		bundle.Tables = partTables(parts)
		addSetsAndPictures(bundle, parts)
		return nil
	}
	bundle.Tables, bundle.Annex = tables(bimodules), &output.Bundle{Name: "parts"}
	if parts != nil || SettingsOf(e.Leading().Settings).WantsParts() {
		bundle.Tables = append(bundle.Tables, partTables(parts)...)
	}
	addSetsAndPictures(bundle, bimodules)
	addSetsAndPictures(bundle.Annex, parts)
	return nil
}

func addSetsAndPictures(bundle *output.Bundle, modules []*exported) {
	for _, b := range modules {
		bundle.Sets = append(bundle.Sets, b.Sets(b.noun(), fmt.Sprintf("biview %s at alpha %g", b.noun(), b.Settings.Alpha))...)
		if b.Inputs == nil {
			continue
		}
		bundle.Graphs = append(bundle.Graphs, figure.Graph{Name: b.Key, X: b.XNames, Y: b.YNames, Edges: b.edges})
		if b.Drawn {
			bundle.Figures = append(bundle.Figures, b.figures().All()...)
		}
		if b.Drawn && b.enrichment.Any() {
			bundle.Figures = append(bundle.Figures, b.figures().Enrichment())
		}
	}
}

func newExported(ctx context.Context, item method.Item[*Bimodule]) (*exported, error) {
	b := &exported{Item: item, described: describe(item.Inputs, item.Module)}
	if b.Inputs == nil {
		return b, nil
	}
	b.edges = item.Module.edgesByPlace(b.Inputs)
	var err error
	b.groups, err = b.heatmapGroups(ctx)
	return b, err
}

func (b *exported) description() described { return b.described }

func (b *exported) figures() Figures { return Figures{*b.Source, b.Module, b.Key} }
