package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"biview/engine/internal/dependence"
	"biview/internal/base/naming"
)

const (
	// trendFreedom is enough to see a trend, and stepFreedom to follow a file sorted by a few groups.
	trendFreedom, stepFreedom = 3, 5
	correlateInTime           = "so unrelated features will correlate"
	nameTheSubjects           = "put each sample's subject in a table, and give --samples FILE --subject COL"
)

// findTime returns a warning if the samples seem to follow an order in time. subject may be nil.
func (c *designCheck) findTime(subject *sampleColumn) (message string, remedy []Setting) {
	if c.design.Time != nil {
		return "", nil
	}
	// Columns named for a time come first, and among those the finest.
	columns := slices.DeleteFunc(slices.Clone(c.columns), func(column *sampleColumn) bool {
		return column.times.Values == nil || column == subject || column.role > ageRole
	})
	slices.SortStableFunc(columns, func(a, b *sampleColumn) int {
		return cmp.Or(cmp.Compare(b.role, a.role), cmp.Compare(len(b.groups), len(a.groups)))
	})
	for _, column := range columns {
		if design, remedy := c.seriesBy(column, subject); design != nil {
			if facts := c.timeEvidence(column, design); facts != "" {
				return fmt.Sprintf("column %s orders the samples and %s, %s; if it is a time, give %s", naming.Quote(column.name), facts, correlateInTime, commandLine(remedy)), remedy
			}
		}
	}
	if subject == nil {
		if message, remedy = c.checkRows(); message != "" {
			return message, remedy
		}
	}
	return c.checkTiedTimes(columns, subject)
}

// seriesBy returns the design that has a column as its time, with the settings
// that declare it, or nil if its values would repeat within a series.
func (c *designCheck) seriesBy(time, subject *sampleColumn) (*dependence.Design, []Setting) {
	design, remedy := &dependence.Design{Samples: c.design.Samples, Subject: c.design.Subject, Time: time.times.Values}, []Setting{{"time", time.name}}
	candidates := []*sampleColumn{subject}
	if subject == nil && design.Subject == nil && time.role != unknownRole {
		// Subjects that explain nothing themselves still tell the series apart.
		candidates = append(candidates, slices.DeleteFunc(slices.Clone(c.columns), func(other *sampleColumn) bool {
			return other == time || 2*len(other.groups) > design.Samples || other.role == timeRole || other.role == ageRole
		})...)
	}
	for _, candidate := range candidates {
		if candidate != nil {
			design.Subject, remedy = candidate.level, []Setting{{"subject", candidate.name}, {"time", time.name}}
		}
		if _, _, tied := design.Tie(); !tied {
			return design, remedy
		}
	}
	return nil, nil
}

// timeEvidence describes how both views follow a column, or is empty. A
// phenotype explains variance too, so a trend counts only in what is clearly a time.
func (c *designCheck) timeEvidence(column *sampleColumn, design *dependence.Design) string {
	isTime := column.role == timeRole || design.Subject != nil && column.role == ageRole
	if e := c.trendShare(design.Time); e.found() && (isTime || isEvenlySpaced(design) && !c.isSorted(design.Series())) {
		return "its trend explains " + e.asShares()
	}
	e := c.measure(func(e dependence.Examples) float64 { return e.Autocorrelation(design.Series()) })
	if !e.found() || !isTime && (c.isSorted(design.Series()) || !c.resembleBeyondTrend(design)) {
		return ""
	}
	return "neighbours in it " + e.asResemblance()
}

func (e evidence) asResemblance() string {
	return fmt.Sprintf("resemble each other (autocorrelation %.2f in X and %.2f in Y)", e[0], e[1])
}

func (c *designCheck) trend(times []float64, freedom int) [][]float64 {
	return extendBasis(slices.Clone(c.basis[:1]), dependence.Spline(times, freedom))[1:]
}

func (c *designCheck) trendShare(times []float64) evidence {
	if times == nil {
		return evidence{}
	}
	trend := c.trend(times, trendFreedom)
	return c.measure(func(e dependence.Examples) float64 { return e.TrendShare(trend) })
}

// isEvenlySpaced reports whether the times count off the samples of each series, as no measurement does.
func isEvenlySpaced(design *dependence.Design) bool {
	gap := design.TypicalGap()
	for _, samples := range design.Series() {
		for i := 1; i < len(samples); i++ {
			if math.Abs(design.Time[samples[i]]-design.Time[samples[i-1]]-gap) > gap/100 {
				return false
			}
		}
	}
	return true
}

func (c *designCheck) resembleBeyondTrend(design *dependence.Design) bool {
	trend := c.trend(design.Time, stepFreedom)
	return c.measure(func(e dependence.Examples) float64 { return e.Without(trend).Autocorrelation(design.Series()) }).found()
}

// isSorted reports whether neighbours in some series resemble each other only
// because they share a phenotype: a column's, or one that shows as a few steps.
func (c *designCheck) isSorted(series [][]int) bool {
	explains := func(level []int, groups [][]int) bool {
		split := splitSeries(series, level)
		return 2*len(split) <= c.design.Samples &&
			!c.measure(func(e dependence.Examples) float64 { return e.Within(groups).Autocorrelation(split) }).found()
	}
	for _, column := range c.columns {
		isPhenotype := column.role == phenotypeRole || column.role == unknownRole && !c.couldBeSubject(column)
		if isPhenotype && 3*len(column.groups) <= c.design.Samples && explains(column.level, column.groups) {
			return true
		}
	}
	if len(series) > 1 {
		return false
	}
	place := make([]float64, c.design.Samples)
	for i, s := range series[0] {
		place[s] = float64(i)
	}
	runs := c.examples[0].Steps(series[0], c.trend(place, stepFreedom))
	level := make([]int, c.design.Samples)
	for r, run := range runs {
		for _, s := range run {
			level[s] = r
		}
	}
	return runs != nil && explains(level, runs)
}

// splitSeries parts each series by its samples' levels, and keeps their order.
func splitSeries(series [][]int, level []int) (split [][]int) {
	for _, samples := range series {
		place := map[int]int{}
		for _, s := range samples {
			if _, seen := place[level[s]]; !seen {
				place[level[s]], split = len(split), append(split, nil)
			}
			split[place[level[s]]] = append(split[place[level[s]]], s)
		}
	}
	return split
}

// checkTiedTimes looks for a trend in a time that several samples share.
func (c *designCheck) checkTiedTimes(columns []*sampleColumn, subject *sampleColumn) (string, []Setting) {
	for _, column := range columns {
		if column.role != timeRole || len(column.groups) < fewestSubjects || subject != nil || c.design.Subject != nil || slices.Contains(c.report.Covariates, column.name) {
			continue
		}
		if e := c.trendShare(column.times.Values); e.found() {
			remedy := []Setting{{"subject", fromRows}, {"time", column.name}}
			return fmt.Sprintf("column %s orders the samples and its trend explains %s, %s; if each sample is of another subject, give %s",
				naming.Quote(column.name), e.asShares(), correlateInTime, commandLine(remedy)), remedy
		}
	}
	return "", nil
}
