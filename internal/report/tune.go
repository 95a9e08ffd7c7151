package report

import (
	"fmt"
	"io"
	"strings"

	"biview/internal/base/naming"
	"biview/internal/output"
	"biview/internal/pipeline"
)

// TuningCurve is the --json object of tune.
type TuningCurve struct {
	Format       int                    `json:"format"`
	Runs         int                    `json:"runs"`
	MaxEdgeError float64                `json:"max_edge_error"`
	Points       []pipeline.TuningPoint `json:"points"`
	// Recommended is null when no α is acceptable.
	Recommended *float64        `json:"recommended_alpha"`
	Advice      pipeline.Advice `json:"advice"`
}

// Tune describes edge error against α.
func Tune(t *pipeline.Tuning) TuningCurve {
	curve := TuningCurve{Format, t.Settings.Tuning.Runs, t.Settings.Tuning.MaxEdgeError, t.Points, nil, t.Advice()}
	if t.Recommended > 0 {
		curve.Recommended = &t.Recommended
	}
	return curve
}

func (c TuningCurve) recommends(p pipeline.TuningPoint) bool {
	return c.Recommended != nil && *c.Recommended == p.Alpha
}

// Print writes the curve as a table with a bar for each α.
func (c TuningCurve) Print(w io.Writer) {
	const barWidth = 20
	largest := c.MaxEdgeError
	for _, p := range c.Points {
		largest = max(largest, p.Mean)
	}
	var rows [][]string
	for _, p := range c.Points {
		bar := strings.Repeat("█", int(barWidth*p.Mean/largest+0.5))
		if c.recommends(p) {
			bar = strings.TrimSpace(bar + " ← recommended")
		}
		rows = append(rows, []string{fmt.Sprint(p.Alpha), fmt.Sprintf("%.1f", p.Bimodules), fmt.Sprintf("%.3f", p.Mean), fmt.Sprintf("%.3f", p.Spread), bar})
	}
	fmt.Fprintf(w, "Edge error in %s\n\n", naming.Counted(c.Runs, "half-permutation"))
	printTable(w, []Column{{"alpha", true}, {Title: "bimodules"}, {Title: "edge error"}, {Title: "sd"}, {Text: true}}, rows)
	if !c.Advice.Warning {
		fmt.Fprintf(w, "\n%s\n", c.Advice.Text)
	}
}

// Table is the curve for export.
func (c TuningCurve) Table() output.Table {
	var rows [][]output.Cell
	for _, p := range c.Points {
		rows = append(rows, []output.Cell{output.Number(p.Alpha), output.Number(p.Mean), output.Number(p.Spread), output.Number(p.Bimodules), output.Bool(c.recommends(p))})
	}
	return tableOfRows("tuning", []string{"alpha", "edge_error", "sd", "bimodules", "recommended"}, rows)
}
