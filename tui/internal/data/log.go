package data

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/study"
	"biview/tui/internal/ui"
	"biview/views"
)

// logPane tells in sentences what was done to the input.
type logPane struct{ ui.Text }

func (p *logPane) fill(in *study.Inputs, r *engine.Report, absence string) {
	p.Clear()
	if in == nil {
		p.Paragraph(absence, views.Muted)
		if in = (&study.Inputs{}); r != nil {
			in.Notices, in.Warnings = r.Notices, r.Warnings
		}
	}
	for _, warning := range in.Warnings {
		p.Paragraph("! "+brief(warning, in.Files), views.Warning)
	}
	if in.Simulated {
		p.Entry("source", "Simulated data with planted bimodules. Press O to open two tables of your own.")
	}
	if r != nil {
		p.describe(r)
	}
	for _, notice := range in.Notices {
		p.Entry("note", brief(notice, in.Files))
	}
	if r != nil && r.SampleAnnotations != nil && len(r.SampleAnnotations.Fields) > 0 {
		p.Entry("columns", "The samples have "+fieldNames(r.SampleAnnotations))
	}
	label := "files"
	for _, file := range in.Files {
		p.Entry(label, file.Role+": "+file.Path)
		label = ""
	}
}

var quoted = regexp.MustCompile(`"[^"]*"`)

// brief drops the folders from a sentence, and the start of any very long name.
// Both stand in full elsewhere on the tab.
func brief(sentence string, files []study.File) string {
	const longest = 32
	for _, file := range files {
		sentence = strings.ReplaceAll(sentence, file.Path+":", filepath.Base(file.Path)+":")
	}
	return quoted.ReplaceAllStringFunc(sentence, func(name string) string {
		if canvas.Width(name) <= 2*longest {
			return name
		}
		return `"…` + canvas.Tail(name, longest)
	})
}

func (p *logPane) describe(r *engine.Report) {
	p.Entry("samples", fmt.Sprintf("%s matched, %s used, %s degrees of freedom",
		views.Count(r.MatchedSamples), views.Count(r.Samples), views.Count(r.DegreesOfFreedom)))
	if len(r.Covariates) > 0 {
		p.Entry("adjusted", strings.Join(r.Covariates, ", "))
	}
	if len(r.HiddenFactors) > 0 {
		shares := make([]string, len(r.HiddenFactors))
		for i, share := range r.HiddenFactors {
			shares[i] = percent(share)
		}
		p.Entry("PCs", strings.Join(shares, ", ")+" of the variance removed")
	}
}

func (p *logPane) Title() string { return "What was done" }

func (p *logPane) Keys() []ui.Binding { return nil }

func (p *logPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "matched, used", Meaning: "Samples whose id is in both tables, and those of them that have values in both and every covariate."},
		{Label: "degrees of freedom", Meaning: "The samples used, less one for the mean and one for each covariate column, principal component and term of a trend in time or depth."},
	}
}
