package method

import (
	"cmp"
	"context"
	"slices"

	"biview/engine"
	"biview/internal/output"
	"biview/internal/output/htmlreport"
	"biview/internal/study"
	"biview/internal/study/traits"
)

// Scored is an exported module with its tests.
type Scored struct {
	*Source
	*traits.Row
	// Key and Drawn are as in [Item].
	Key   string
	Drawn bool
}

// ScoreItems finds each item's tests among those of the export's result. Items that
// were marked in other runs are tested with the others of their inputs. Without data or traits the Row is nil.
func ScoreItems[M Module](ctx context.Context, e *Export, items []Item[M], title func(M) string) ([]Scored, error) {
	var whole *traits.Table
	var err error
	if r, ok := e.Result.(Modular); ok {
		if whole, err = TestTraits(ctx, r, e.Inputs); err != nil {
			return nil, err
		}
	}
	scored, others := make([]Scored, len(items)), map[*study.Inputs][]int{}
	for i, item := range items {
		members, _ := item.Module.Features()
		if scored[i] = (Scored{Source: item.Source, Key: item.Key, Drawn: item.Drawn}); item.Inputs == e.Inputs {
			scored[i].Row = whole.Row(members)
		}
		if scored[i].Row == nil && item.Inputs.HasTraits() {
			others[item.Inputs] = append(others[item.Inputs], i)
		}
	}
	for in, places := range others {
		var modules []traits.Module
		for _, i := range places {
			members, _ := items[i].Module.Features()
			modules = append(modules, traits.Module{Label: items[i].Key, Title: title(items[i].Module), X: members[0], Y: members[1]})
		}
		table, err := in.Traits.Test(ctx, modules)
		if err != nil {
			return nil, err
		}
		for k, i := range places {
			scored[i].Row = table.Rows[k]
		}
	}
	return scored, nil
}

// AddTraits adds the tables and figures of the modules that were tested, in files
// that start with the prefix, and a section to the Page, which must have been set.
func (e *Export) AddTraits(prefix, noun string, all []Scored) {
	all = slices.DeleteFunc(slices.Clone(all), func(s Scored) bool { return s.Row == nil })
	if len(all) == 0 {
		return
	}
	key := output.Columns[Scored]{{Name: noun, Value: func(s Scored) output.Cell { return output.Text(s.Key) }}}
	e.Bundle.Tables = append(e.Bundle.Tables,
		output.Flatten(prefix+"traits", all, key, func(s Scored) []traits.Test { return s.Made() }, traitColumns),
		traitScores(prefix+"trait_scores", all, key))
	table := &traits.Table{Columns: all[0].Inputs.Traits.Columns}
	for _, s := range all {
		if s.Inputs == all[0].Inputs {
			table.Rows = append(table.Rows, s.Row)
		}
		if _, ok := s.Top(); ok && s.Drawn {
			e.Bundle.Figures = append(e.Bundle.Figures, TraitFigure(*s.Source, s.Row, s.Best(), s.Key))
		}
	}
	heatmap := TraitHeatmap(*all[0].Source, table, prefix)
	if e.Options.Figures > 0 {
		e.Bundle.Figures = append(e.Bundle.Figures, heatmap)
	}
	blocks := append([]htmlreport.Block{htmlreport.Paragraph(TraitSummary(table) + ".")}, FigureBlocks(heatmap)...)
	e.AddSection(htmlreport.Section{Title: "Traits", Blocks: blocks}, traitMethods)
}

// AddSection adds to the Page, which must have been set, a section before its list and a sentence of its methods.
func (e *Export) AddSection(section htmlreport.Section, methods string) {
	describe := e.Page
	e.Page = func(ctx context.Context) (Page, error) {
		page, err := describe(ctx)
		page.Opening, page.Methods = append(page.Opening, section), page.Methods+methods
		return page, err
	}
}

// traitScores has what is needed to repeat the tests or draw the plots.
func traitScores(name string, all []Scored, key output.Columns[Scored]) output.Table {
	type sample struct {
		Described
		score float64
	}
	var annotations []*engine.Annotations
	for _, s := range all {
		annotations = append(annotations, s.Inputs.Report.SampleAnnotations)
	}
	columns := output.Columns[sample]{
		{Name: "sample", Value: func(s sample) output.Cell { return output.Text(s.Annotations.IDs[s.Index]) }},
		{Name: "score", Value: func(s sample) output.Cell { return output.Number(s.score) }},
	}
	return output.Flatten(name, all, key, func(s Scored) (samples []sample) {
		for i, score := range s.Scores.Joint {
			samples = append(samples, sample{Described{s.Inputs.Report.SampleAnnotations, int32(i)}, score})
		}
		return samples
	}, Annotated(columns, key[0].Name, annotations, func(s sample) Described { return s.Described }))
}

// Blocks are the module's tests in the HTML report, with a plot of its top trait.
func (s Scored) Blocks() (blocks []htmlreport.Block) {
	tests := s.Made()
	if len(tests) == 0 {
		return nil
	}
	if _, ok := s.Top(); ok {
		blocks = FigureBlocks(TraitFigure(*s.Source, s.Row, s.Best(), s.Key))
	}
	slices.SortStableFunc(tests, func(a, b traits.Test) int { return cmp.Compare(a.Log10P, b.Log10P) })
	table := PageList(traitColumns, tests)
	table.Title = "Traits"
	return append(blocks, table)
}

const traitMethods = " Each module was summarised by one score for each sample, which was tested against each trait by the F-test of a linear model " +
	"with the same covariates and design; heavy-tailed values were replaced by normal scores where that is valid, p-values of skewed data were raised to those over permutations, " +
	"and the false discovery rate was controlled over all modules and traits by the procedure of Benjamini and Hochberg."
