package engine

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"biview/engine/internal/dependence"
	"biview/engine/internal/timestamp"
)

// checkRows looks at the order of the ids if they are dates, and otherwise at that of the file.
func (c *designCheck) checkRows() (string, []Setting) {
	design, remedy := &dependence.Design{Samples: c.design.Samples, Subject: c.design.Subject}, []Setting{{"time", fromRows}}
	if ids, err := timestamp.Parse(c.views[0].sampleIDs()); err == nil && ids.Dates {
		design.Time, remedy[0].Value = ids.Values, fromIDs
	}
	series := design.Series()
	e := c.measure(func(e dependence.Examples) float64 { return e.Autocorrelation(series) })
	if !e.found() || design.Time == nil && c.isSorted(series) {
		return "", nil
	}
	if design.Time != nil {
		return fmt.Sprintf("the sample ids are dates, and neighbouring rows %s, %s; give %s", e.asResemblance(), correlateInTime, commandLine(remedy)), remedy
	}
	if design.Subject == nil && comeInRuns(c.examples, series[0]) {
		return fmt.Sprintf("neighbouring rows %s, %s; they come in runs, as repeated measures do: %s (or if they are one series, give --time rows)", e.asResemblance(), correlateInTime, nameTheSubjects), nil
	}
	message := fmt.Sprintf("neighbouring rows %s, %s; if they are in order of time, give %s, or name a column of --samples with --time", e.asResemblance(), correlateInTime, commandLine(remedy))
	if design.Subject == nil {
		message += "; if they are repeated measures, name the subjects' column with --subject"
	}
	return message, remedy
}

// comeInRuns reports whether the resemblance of neighbours breaks off at the same places in both views.
func comeInRuns(examples [2]dependence.Examples, series []int) bool {
	const agreement = 0.5
	x, y := examples[0].Resemblances(series), examples[1].Resemblances(series)
	// Their changes are compared, since a trend makes both rise towards its ends.
	changes := func(v []float64) []float64 { return floats.SubTo(make([]float64, len(v)-1), v[1:], v[:len(v)-1]) }
	return stat.Correlation(changes(x), changes(y), nil) > agreement && min(stat.Mean(x, nil), stat.Mean(y, nil)) > 0.1
}

// warnOfRuns checks, before they are whitened, that rows declared to be one series look like one.
func (p *preparation) warnOfRuns() {
	if len(p.views) < 2 || p.options.Time != fromRows || p.design.Subject != nil || p.design.Samples < fewestToExamine {
		return
	}
	x, y := p.views[0].examined(), p.views[1].examined()
	if len(x) > 0 && len(y) > 0 && comeInRuns([2]dependence.Examples{dependence.NewExamples(x), dependence.NewExamples(y)}, p.design.Series()[0]) {
		p.report.concern(Dependence, "the rows come in runs that break off at the same places in both views, which --time alone does not allow for; if they are repeated measures, "+nameTheSubjects)
	}
}
