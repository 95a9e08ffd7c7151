package method

import (
	"fmt"
	"strings"

	"biview/engine"
	"biview/internal/output/htmlreport"
	"biview/views"
)

// dataBlocks say what was read, matched, dropped and filled.
func (s Source) dataBlocks() []htmlreport.Block {
	in, labels := s.Inputs, s.Labels()
	if in == nil {
		return []htmlreport.Block{htmlreport.Paragraph("The input files were not at hand when this report was made. They are listed under Methods.")}
	}
	if in.Report == nil {
		size := fmt.Sprintf("%s has %s members, and %s has %s.", labels[0], views.Count(len(in.X.Names)), labels[1], views.Count(len(in.Y.Names)))
		if in.Network != nil {
			size += " They are joined by " + views.Plural(len(in.Network.Edges), "edge") + "."
		}
		return []htmlreport.Block{htmlreport.Paragraph(size), htmlreport.Bullets(in.Notices)}
	}
	r := in.Report
	table := htmlreport.Table{Columns: []htmlreport.Column{{}, {Title: labels[0]}, {Title: labels[1]}}}
	for _, fact := range viewFacts {
		table.Rows = append(table.Rows, []string{fact.name, fact.of(r.X), fact.of(r.Y)})
	}
	matched := fmt.Sprintf("%s are in both tables, and %s were used, which leaves %s degrees of freedom.",
		views.Plural(r.MatchedSamples, "sample"), views.Count(r.Samples), views.Count(r.DegreesOfFreedom))
	if r.Covariates != nil {
		matched += " Adjusted for " + strings.Join(r.Covariates, ", ") + "."
	}
	blocks := []htmlreport.Block{table, htmlreport.Paragraph(matched), htmlreport.Bullets(in.Notices)}
	omit := func(what string, groups ...engine.Dropped) {
		for _, g := range groups {
			blocks = append(blocks, htmlreport.Names{Label: fmt.Sprintf("%s left out, %s (%s):", what, g.Reason, views.Count(len(g.Names))), Names: g.Names})
		}
	}
	omit("Samples", r.DroppedSamples...)
	for side, view := range [2]engine.ViewReport{r.X, r.Y} {
		omit("Samples", engine.Dropped{Reason: "only in " + labels[side], Names: view.UnmatchedSamples})
		omit("Features of "+labels[side], view.DroppedFeatures...)
	}
	return blocks
}

var viewFacts = []struct {
	name string
	of   func(engine.ViewReport) string
}{
	{"file", func(v engine.ViewReport) string { return v.Source }},
	{"samples read", func(v engine.ViewReport) string { return views.Count(v.Samples) }},
	{"features read", func(v engine.ViewReport) string { return views.Count(v.Features) }},
	{"features kept", func(v engine.ViewReport) string { return views.Count(v.KeptFeatures) }},
	{"gaps filled", func(v engine.ViewReport) string { return views.Count(v.FilledValues) }},
	{"zeros", func(v engine.ViewReport) string { return views.Number(100*v.Distribution.Zeros) + "%" }},
	{"transform", func(v engine.ViewReport) string { return string(v.Transform) }},
}

// EnrichmentMethods is a sentence for the paragraph of methods, if any sets were tested.
func (s Source) EnrichmentMethods() string {
	if s.Inputs == nil || s.Inputs.X.Library == nil && s.Inputs.Y.Library == nil {
		return ""
	}
	return " Members were tested for enrichment against the measured features by Fisher's exact test, at a false discovery rate of 0.05."
}

// PValueMethods is a sentence for the paragraph of methods on how correlations were tested.
func (s Source) PValueMethods() string {
	if s.Settings.PValues == engine.PermutationPValues {
		return " P-values from normal theory were raised where the exact moments over permutations of the samples call for it, as on sparse or skewed features."
	}
	return " P-values assume normally distributed features."
}
