package engine

import (
	"context"
	"fmt"
	"slices"

	"biview/engine/internal/dependence"
	"biview/engine/internal/timestamp"
	"biview/internal/base/naming"
)

const (
	// fewestSubjects levels make a column of subjects, unless its name says so; fewer are probably a phenotype.
	fewestSubjects = 8
	// fewestToExamine samples are needed to see dependence among them.
	fewestToExamine = 12
)

// designCheck looks for dependence between samples that was not declared.
type designCheck struct {
	*preparation
	basis    [][]float64
	features [2][][]float64
	examples [2]dependence.Examples
	columns  []*sampleColumn
}

// evidence is a share of variance, or an autocorrelation, in each view. It is 0 in both unless both show it.
type evidence [2]float64

func (e evidence) found() bool    { return e[0] > 0 }
func (e evidence) least() float64 { return min(e[0], e[1]) }

func (e evidence) asShares() string {
	return fmt.Sprintf("%.0f%% of the variance in X and %.0f%% in Y", 100*e[0], 100*e[1])
}

func (c *designCheck) measure(statistic func(dependence.Examples) float64) (e evidence) {
	for v, examples := range c.examples {
		if e[v] = statistic(examples); e[v] == 0 {
			return evidence{}
		}
	}
	return e
}

func (p *preparation) warnOfDependence(ctx context.Context, basis [][]float64) {
	if len(p.views) < 2 || p.design.Samples < fewestToExamine || p.design.Subject != nil && p.design.Time != nil {
		return
	}
	c := &designCheck{preparation: p, basis: basis}
	for v, view := range p.views {
		if c.features[v] = p.withoutWild(view.examined(), basis); len(c.features[v]) == 0 {
			return
		}
		c.examples[v] = dependence.NewExamples(c.features[v])
	}
	for _, field := range p.report.SampleAnnotations.Fields {
		if column := newSampleColumn(field); column != nil && field.Name != p.options.Subject && field.Name != p.options.Time {
			c.columns = append(c.columns, column)
		}
	}
	subject, share := c.findSubject(c.columns)
	if subject == nil {
		subject, share = c.findSubjectInIDs()
	}
	if subject != nil && c.allowFor(ctx, subject) != nil {
		return
	}
	message, remedy := c.findTime(subject)
	if subject != nil {
		c.warnOfSubject(subject, share, remedy)
	}
	if message != "" {
		p.report.concern(Dependence, message, remedy...)
	}
}

// findSubject returns the column most likely to hold subjects, if they matter.
func (c *designCheck) findSubject(columns []*sampleColumn) (best *sampleColumn, share evidence) {
	if c.design.Subject != nil {
		return nil, share
	}
	most := 0.0
	for _, column := range columns {
		if !c.couldBeSubject(column) {
			continue
		}
		e := c.measure(func(e dependence.Examples) float64 { return e.GroupShare(column.groups) })
		// A quantity that explains much by itself is a phenotype.
		if e.found() && column.numbers && column.role == unknownRole && c.trendShare(column.times.Values).least() > 0.7*e.least() {
			continue
		}
		score := e.least()
		if column.role == subjectRole && (e.found() || c.isQuantity(column)) {
			score++
		}
		if score > most {
			best, share, most = column, e, score
		}
	}
	return best, share
}

// findSubjectInIDs tries the ids' prefixes, unless they are dates or only repeat a column.
func (c *designCheck) findSubjectInIDs() (*sampleColumn, evidence) {
	prefixes := newSampleColumn(*c.idPrefixes())
	_, notTimes := timestamp.Parse(c.views[0].sampleIDs())
	if prefixes == nil || notTimes == nil || slices.ContainsFunc(c.columns, func(column *sampleColumn) bool { return slices.Equal(column.level, prefixes.level) }) {
		return nil, evidence{}
	}
	prefixes.role, prefixes.ofIDs = unknownRole, true
	return c.findSubject([]*sampleColumn{prefixes})
}

// isQuantity reports whether a column was regressed out as a number.
func (c *designCheck) isQuantity(column *sampleColumn) bool {
	return column.numbers && slices.Contains(c.report.Covariates, column.name)
}

func (c *designCheck) couldBeSubject(column *sampleColumn) bool {
	levels, n := len(column.groups), c.design.Samples
	if 10*levels > 9*n || column.numbers && !column.wholes {
		return false
	}
	switch column.role {
	case subjectRole:
		return levels > 2
	case batchRole:
		return true
	case unknownRole:
		return levels >= fewestSubjects && 2*levels*levels >= n && !c.isFactorial(column)
	}
	return false
}

// isFactorial reports whether a column's levels are all the combinations of other columns', as a treatment group's are.
func (c *designCheck) isFactorial(column *sampleColumn) bool {
	cells, count := make([]int, len(column.groups)), 1
	for _, factor := range c.columns {
		levels := len(factor.groups)
		if factor == column || factor.role == subjectRole || levels >= len(cells) || len(cells)%(count*levels) != 0 || !column.determines(factor) {
			continue
		}
		crossed := make([]int, len(cells))
		for g, samples := range column.groups {
			crossed[g] = cells[g]*levels + factor.level[samples[0]]
		}
		if len(slices.Compact(slices.Sorted(slices.Values(crossed)))) == count*levels {
			cells, count = crossed, count*levels
		}
	}
	return count == len(cells)
}

// allowFor whitens the examples as if the column had been declared, so that what is left shows time alone.
func (c *designCheck) allowFor(ctx context.Context, subject *sampleColumn) error {
	model := dependence.NewModel(&dependence.Design{Samples: c.design.Samples, Subject: subject.level}, c.basis, nil)
	for v, features := range c.features {
		features = cloneAll(features)
		if _, err := model.WhitenFeatures(ctx, features, nil); err != nil {
			return err
		}
		c.examples[v] = dependence.NewExamples(features)
	}
	return nil
}

// warnOfSubject takes the remedy for time if that includes this one, so that one command mends both.
func (c *designCheck) warnOfSubject(column *sampleColumn, share evidence, timeRemedy []Setting) {
	remedy := []Setting{{"subject", column.name}}
	if slices.Contains(timeRemedy, remedy[0]) {
		remedy = timeRemedy
	}
	name, groups := naming.Quote(column.name), len(column.groups)
	source := "column " + name
	if column.ofIDs {
		source = fmt.Sprintf("the start of their ids, such as %s,", naming.Quote(c.idPrefixes().Values[0]))
	}
	message := fmt.Sprintf("%s puts the samples in %d groups that explain %s; if those are subjects, families or batches, "+
		"the samples are not independent and unrelated features will correlate", source, groups, share.asShares())
	if c.isQuantity(column) {
		message = fmt.Sprintf("covariate %s looks like the ids of %d subjects but was used as a quantity, which leaves their samples dependent", name, groups)
	}
	c.report.concern(Dependence, message+": give "+commandLine(remedy), remedy...)
}
