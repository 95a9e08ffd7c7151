package bimodules

import (
	"fmt"
	"strings"

	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
)

// tuningCurve is the --json object of tune.
type tuningCurve struct {
	Format       int           `json:"format"`
	Runs         int           `json:"runs"`
	MaxEdgeError float64       `json:"max_edge_error"`
	Points       []TuningPoint `json:"points"`
	// Recommended is null when no α is acceptable.
	Recommended *float64     `json:"recommended_alpha"`
	Advice      study.Advice `json:"advice"`
}

// Report describes edge error against α.
func (t *Tuning) Report(*study.Inputs) method.Report {
	s := TuneSettingsOf(t.Settings)
	curve := tuningCurve{output.JSONFormat, s.Runs, s.MaxEdgeError, t.Points, nil, t.Advice()}
	if t.Recommended > 0 {
		curve.Recommended = &t.Recommended
	}
	return curve
}

// columns end in a bar for each α, which is printed only.
func (c tuningCurve) columns() output.Columns[TuningPoint] {
	const barWidth = 20
	largest := c.MaxEdgeError
	for _, p := range c.Points {
		largest = max(largest, p.Mean)
	}
	recommends := func(p TuningPoint) bool { return c.Recommended != nil && *c.Recommended == p.Alpha }
	return output.Columns[TuningPoint]{
		{Name: "alpha", Value: func(p TuningPoint) output.Cell { return output.Number(p.Alpha) }},
		{Title: "alpha", Text: func(p TuningPoint) string { return fmt.Sprint(p.Alpha) }},
		{Name: "edge_error", Title: "edge error", Format: "%.3f", Value: func(p TuningPoint) output.Cell { return output.Number(p.Mean) }},
		{Name: "sd", Title: "sd", Format: "%.3f", Value: func(p TuningPoint) output.Cell { return output.Number(p.Spread) }},
		{Name: "bimodules", Title: "bimodules", Format: "%.1f", Value: func(p TuningPoint) output.Cell { return output.Number(p.Bimodules) }},
		{Name: "recommended", Title: " ", Value: func(p TuningPoint) output.Cell { return output.Bool(recommends(p)) }, Text: func(p TuningPoint) string {
			bar := strings.Repeat("█", int(barWidth*p.Mean/largest+0.5))
			if recommends(p) {
				return strings.TrimSpace(bar + " ← recommended")
			}
			return bar
		}},
	}
}

// Print writes the curve as a table.
func (c tuningCurve) Print(w *output.Printer) {
	fmt.Fprintf(w, "Edge error in %s\n\n", naming.Counted(c.Runs, "half-permutation"))
	if c.columns().Leading("alpha", "bimodules").Print(w, c.Points); !c.Advice.Warning {
		fmt.Fprintf(w, "\n%s\n", c.Advice.Text)
	}
}

// Tables implements [method.Tabular].
func (c tuningCurve) Tables() []output.Table {
	return []output.Table{c.columns().Table("tuning", c.Points)}
}
