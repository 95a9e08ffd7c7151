package study

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/base/naming"
	"biview/internal/output"
)

// Inspection is the --json object of inspect.
type Inspection struct {
	Format int `json:"format"`
	engine.Report
}

// Inspect describes the inputs, even if preparing them stopped part way.
func Inspect(in *Inputs) Inspection {
	i := Inspection{output.JSONFormat, *in.Report}
	if in.Data != nil {
		i.Notices, i.Warnings = in.Notices, in.Warnings
	}
	return i
}

// Print writes the views side by side, then what was done and what is advised.
func (i Inspection) Print(w *output.Printer) {
	views := []engine.ViewReport{i.X}
	columns := []output.Heading{{Text: true}, {Title: "X", Text: true}}
	if i.Y.Source != "" {
		views, columns = append(views, i.Y), append(columns, output.Heading{Title: "Y", Text: true})
	}
	var rows [][]string
	for _, fact := range viewFacts {
		row := []string{fact.name}
		for _, view := range views {
			if fact.cleaned && view.KeptFeatures == 0 {
				row = append(row, "")
			} else {
				row = append(row, fact.of(view))
			}
		}
		if slices.ContainsFunc(row[1:], func(cell string) bool { return cell != "" }) {
			rows = append(rows, row)
		}
	}
	w.Table(columns, rows)
	fmt.Fprintf(w, "\n%s matched, %d used, %d degrees of freedom\n", naming.Counted(i.MatchedSamples, "sample"), i.Samples, i.DegreesOfFreedom)
	if i.Covariates != nil {
		fmt.Fprintln(w, "Adjusted for", output.OneLine(strings.Join(i.Covariates, ", ")))
	}
	var advice []string
	for v, view := range views {
		if view.Advice != "" {
			advice = append(advice, columns[v+1].Title+": "+view.Advice)
		}
	}
	printList(w, "Warnings", i.Warnings)
	printList(w, "What was done", i.Notices)
	printList(w, "Advice", advice)
}

var viewFacts = []struct {
	name string
	// cleaned facts are known only once cleaning is done.
	cleaned bool
	of      func(engine.ViewReport) string
}{
	{"file", false, func(v engine.ViewReport) string { return v.Source }},
	{"samples", false, func(v engine.ViewReport) string { return fmt.Sprintf("%d, in %s", v.Samples, v.SamplesIn) }},
	{"features", false, func(v engine.ViewReport) string { return strconv.Itoa(v.Features) }},
	{"features kept", true, func(v engine.ViewReport) string { return strconv.Itoa(v.KeptFeatures) }},
	{"values filled", true, func(v engine.ViewReport) string { return strconv.Itoa(v.FilledValues) }},
	{"missing", true, func(v engine.ViewReport) string { return percent(v.Distribution.Missing) }},
	{"zeros", true, func(v engine.ViewReport) string { return percent(v.Distribution.Zeros) }},
	{"min, median, max", true, func(v engine.ViewReport) string {
		return fmt.Sprintf("%.4g, %.4g, %.4g", v.Distribution.Min, v.Distribution.Median, v.Distribution.Max)
	}},
	{"distribution", true, func(v engine.ViewReport) string { return sparkline(v.Distribution.Histogram) }},
	{"skewed features", true, func(v engine.ViewReport) string { return percent(v.Distribution.Skewed) }},
	{"transform", true, func(v engine.ViewReport) string { return string(v.Transform) }},
	{"annotations", true, func(v engine.ViewReport) string {
		var names []string
		for _, field := range v.Annotations.Fields {
			names = append(names, field.Name)
		}
		return output.FirstNames(names, 30)
	}},
}

func percent(share float64) string {
	if share > 0 && share < 0.0005 {
		return "<0.1%"
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", 100*share), ".0") + "%"
}

func sparkline(heights []float64) string {
	bars := []rune("▁▂▃▄▅▆▇█")
	line := []rune(strings.Repeat("·", len(heights)))
	for i, height := range heights {
		if height > 0 {
			line[i] = bars[int(height/slices.Max(heights)*float64(len(bars)-1))]
		}
	}
	return string(line)
}

func printList(w io.Writer, title string, sentences []string) {
	if len(sentences) > 0 {
		fmt.Fprintf(w, "\n%s\n", title)
	}
	for _, sentence := range sentences {
		fmt.Fprintln(w, "  -", strings.Join(canvas.Wrap(sentence, 96), "\n    "))
	}
}
