package bimodules

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/htmlreport"
	"biview/views"
)

const reference = "M. Dewaskar, J. Palowitch, M. He, M. I. Love and A. B. Nobel. Finding groups of cross-correlated features in bi-view data. " +
	"Journal of Machine Learning Research 24, 2023."

// page is the HTML report of some bimodules. r is nil unless they are all from it.
func page(e *method.Export, r *Result, all []*exported) method.Page {
	source := e.Leading()
	p := method.Page{Heading: "Bimodules", Methods: methods(source), Reference: reference}
	_, parts := splitParts(all)
	if len(e.Marked) > 0 {
		p.Summary = []string{"This report holds " + views.Plural(len(e.Marked), "chosen module") + "."}
	}
	if r != nil {
		p.Summary, p.Advice = append(p.Summary, r.headline()), r.Advice()
	}
	p.Summary = append(p.Summary, "A bimodule is a group of features from each table, such that the two groups are correlated with each other. "+
		"Correlation is not cause, and bimodules may overlap.")
	if parts != nil {
		p.Summary = append(p.Summary, "A bimodule that holds several signals is followed by its parts, one for each. Parts describe it, and have no p-values of their own.")
	}
	p.Opening = []htmlreport.Section{{Title: "Chance", Blocks: r.chanceBlocks()}, {Title: "Overview", Blocks: method.FigureBlocks(hotspots(source, all)...)}}
	p.List = method.PageList(output.Through(columns, (*exported).description), all)
	for i, b := range all {
		p.List.Rows[i][0] = b.Key
		module := b.PageModule(strings.Fields(b.Title())[0], b.name.String(), len(e.Marked) > 0, func(context.Context) ([]htmlreport.Block, error) {
			return append([]htmlreport.Block{method.PageFacts(p.List, i)}, b.blocks()...), nil
		})
		module.Within = b.IsPart() && i > 0 && all[i-1].ID == b.ID && all[i-1].Run == b.Run && (!all[i-1].IsPart() || p.Modules[i-1].Within)
		p.Modules = append(p.Modules, module)
	}
	return p
}

func (r *Result) headline() string {
	all := SettingsOf(r.Settings).All
	text := fmt.Sprintf("The search found %s at %s, among %s × %s features on %s", views.Plural(len(r.Listed(all)), noun), levels(r.Settings),
		views.Count(r.XFeatures), views.Count(r.YFeatures), views.Plural(r.Samples, "sample"))
	if chance, checked := r.ByChance(all); checked {
		return text + fmt.Sprintf("; chance alone gives %.1f.", chance)
	}
	return text + "."
}

// chanceBlocks take a nil result for bimodules that were marked under other settings.
func (r *Result) chanceBlocks() []htmlreport.Block {
	if r == nil {
		return []htmlreport.Block{htmlreport.Paragraph("These bimodules were marked in other searches than the last. The commands under Methods repeat each, with its check for chance.")}
	}
	all := SettingsOf(r.Settings).All
	check := "The search was not repeated on shuffled samples, so how much of this is chance has not been measured."
	if chance, checked := r.ByChance(all); checked {
		var counts []string
		for _, count := range r.ShuffledCounts(all) {
			counts = append(counts, strconv.Itoa(count))
		}
		check = fmt.Sprintf("The search was repeated with the samples of one table shuffled, which leaves nothing real to find. "+
			"It then found %.1f bimodules on average (in %s: %s), against %s in the real data.",
			chance, views.Plural(len(counts), "shuffle"), strings.Join(counts, ", "), views.Count(len(r.Listed(all))))
	}
	return []htmlreport.Block{htmlreport.Paragraph(check + " Of all pairs, " + r.Power() + ". Of " + r.SeedAccount() + ".")}
}

func (b *exported) blocks() (blocks []htmlreport.Block) {
	if b.Inputs != nil {
		// Without classes to colour, the scatter of samples is not worth its bytes.
		blocks = method.FigureBlocks(slices.DeleteFunc(b.figures().All(), func(f output.NamedFigure) bool {
			return b.figures().sampleClasses() == nil && f.Name == b.figures().Samples(nil).Name
		})...)
	}
	blocks = append(blocks, b.scored.Blocks()...)
	labels, members := b.Labels(), detailTables(b.noun(), "", []*exported{b})[0]
	blocks = append(blocks, method.MemberBlocks(members, b.noun(), labels, "weight", "strongest r")...)
	return append(blocks, method.EnrichmentBlock(b.enrichment, labels))
}

func methods(source method.Source) string {
	s := SettingsOf(source.Settings)
	text := "Bimodules were found by the Bimodule Search Procedure (Dewaskar et al. 2023) at " + levels(source.Settings) +
		": from a single feature, it takes in turn the features of the other table whose summed squared correlation with the present set " +
		"is significant by the procedure of Benjamini and Yekutieli, until the two sets repeat." + source.PValueMethods()
	if !s.All {
		text += " One representative is reported for each cluster of overlapping bimodules."
	}
	if s.WantsParts() {
		text += " A bimodule whose cross-correlation had several singular values above those of shuffled samples was divided into parts, " +
			"by varimax rotation and reassignment of its members; their stability is the mean Jaccard similarity over 20 bootstrap resamples."
	}
	if s.Shuffles > 0 {
		text += " The number expected by chance is the mean over " + views.Plural(s.Shuffles, "shuffle") + " of the samples."
	}
	return text + " Networks show the essential edges: the pairs that reach the largest |r| at which the bimodule stays connected." + source.EnrichmentMethods()
}
