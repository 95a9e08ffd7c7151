package bimodules

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/figure"
	"biview/internal/output/htmlreport"
	"biview/internal/study"
	"biview/views"
)

// Describe gives a module's numbers in a line.
func (m *Replicated) Describe() string {
	if math.IsNaN(m.Strength) {
		return "a whole side is missing"
	}
	text := "q = " + method.FromLog10(m.Log10Q)
	if len(m.Edges) > 0 {
		text += fmt.Sprintf(", the same sign in %.0f%% of %s", 100*m.SignAgreement, views.Plural(len(m.Edges), "edge"))
	}
	return text
}

// Figure plots each edge's r in the second cohort against that in the first, for one module or with nil for all bimodules.
func (r *Replication) Figure(m *Replicated) output.NamedFigure {
	name, shown := "replication", r.Items
	caption := figure.Caption{Title: r.Summary(), Subtitle: "Each essential edge's correlation.", Transform: "Second cohort: " + r.Cleaning,
		XLabel: fmt.Sprintf("r in the first cohort (n = %d)", r.FirstSamples), YLabel: fmt.Sprintf("r in the second cohort (n = %d)", r.Samples)}
	if m != nil {
		name, shown = name+"-"+m.Label(), []*Replicated{m}
		caption.Title, caption.Subtitle = m.Title()+" in a second cohort: "+m.Name, "Each essential edge's correlation: "+m.Describe()+"."
	}
	if r.SharedSamples > 0 {
		caption.Subtitle += " The cohorts share " + views.Plural(r.SharedSamples, "sample id") + "."
	}
	return output.NamedFigure{Name: name, Make: func(context.Context) (figure.Figure, error) {
		plot, verdicts := figure.Scatter{Caption: caption, Diagonal: true}, &engine.Field{Name: "replicated"}
		for _, item := range shown {
			for i := 0; i < len(item.Edges) && (item == m || item.Part == 0); i++ {
				plot.X, plot.Y = append(plot.X, item.Edges[i].First), append(plot.Y, item.Edges[i].Second)
				verdicts.Values = append(verdicts.Values, item.Verdict())
			}
		}
		if m == nil {
			plot.By = verdicts
		}
		return plot, nil
	}}
}

// Figures implements [method.Illustrated]: all the edges, and then those of the first few modules.
func (r *Replication) Figures(source method.Source) (figures []output.NamedFigure) {
	for _, m := range r.Items {
		if len(m.Edges) > 0 && len(figures) < source.Settings.Export.Figures {
			figures = append(figures, r.Figure(m))
		}
	}
	if figures == nil {
		return nil
	}
	return append([]output.NamedFigure{r.Figure(nil)}, figures...)
}

const replicationMethods = "In a second cohort, the correlation of each module's two scores was tested with the first cohort's weights and signs."

// Introduction implements [method.Introduced].
func (r *Replication) Introduction() method.Page {
	p := method.Page{Heading: "Replication", Methods: replicationMethods, Summary: []string{
		fmt.Sprintf("%s at a false discovery rate of %g, in %s.", r.Summary(), ReplicationFDR, views.Plural(r.Samples, "sample")),
	}}
	for _, warning := range r.Warnings {
		p.Advice = append(p.Advice, study.Advice{Warning: true, Text: warning})
	}
	return p
}

// addReplication adds to an export of the result, which may be nil, its test in a second cohort if it has one.
func (r *Result) addReplication(e *method.Export) {
	if r == nil || r.Replication == nil {
		return
	}
	test := r.Replication
	e.Bundle.Tables, e.Bundle.Figures = append(e.Bundle.Tables, test.Tables()...), append(e.Bundle.Figures, test.Figures(e.Source)...)
	e.AddSection(htmlreport.Section{Title: "Second cohort", Blocks: slices.Concat(
		[]htmlreport.Block{htmlreport.Paragraph(strings.Join(append([]string{test.Summary()}, test.Warnings...), "; ") + ".")},
		method.FigureBlocks(test.Figure(nil)), []htmlreport.Block{method.PageList(ReplicationColumns, test.Items)},
	)}, " "+replicationMethods)
}
