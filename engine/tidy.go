package engine

import (
	"slices"
	"strings"

	"biview/internal/base/heading"
	"biview/internal/base/naming"
)

// TidyOptions ask that a table be read as the field's tools mean it: that totals, counters,
// labels and the like be set aside, and one kind of column be taken where each sample has several.
type TidyOptions struct {
	// Keep names rows, columns and words that are data, whatever they look like (--keep).
	Keep []string
	// Pick chooses among the versions of the data that a file holds, such as "iBAQ" or "species" (--pick).
	Pick string
}

// Tidied returns t less the rows and columns that cannot be data whichever way it is read: counters of
// unassigned reads, strata, and totals and means that are named so. It takes over t's Values. [Prepare], which knows
// the samples from the features, does this and more. If t.Tidy is nil, nothing is set aside.
func (t *Table) Tidied() *Table {
	v := &workingView{table: t, log: &Report{Notices: slices.Clone(t.Notices)}, tidying: tidying{ownsValues: true}}
	if t.Tidy == nil {
		return t
	}
	v.setAsideCounters()
	for _, axis := range UnknownAxis.candidates() {
		v.axis = axis
		v.setAsideStrata()
		v.setAsideStatistics(axis, false)
	}
	v.noteUnusedPick()
	v.table.Notices = v.log.Notices
	return v.table
}

// tidying is what a view remembers of how its table was tidied.
type tidying struct {
	// role is what goes before a flag's value so that it reaches this view alone.
	role string
	// ownsValues is set if the table's values may be changed.
	ownsValues bool
	// hasKind is set once a kind of column is taken, and picked once [TidyOptions.Pick] has chosen anything.
	hasKind, picked bool
	// excerpt holds a few features as read, in all of the table's samples.
	excerpt [][]float64
}

// startTidying sets aside what could otherwise pass for ids that two tables share.
func (p *preparation) startTidying() {
	first, last := p.views[0].table, p.views[len(p.views)-1].table
	for i, v := range p.views {
		v.role = [...]string{"x=", "y="}[i]
		v.ownsValues = p.options.ReuseTables && (len(p.views) == 1 || !first.sharesValues(last))
	}
	for _, v := range p.views {
		if v.table.Tidy != nil {
			v.setAsideCounters()
		}
	}
}

// tidy sets aside what is neither a sample nor a feature of views whose axes are known.
// It reports whether any view's samples changed.
func (p *preparation) tidy() (changed bool, err error) {
	for _, v := range p.views {
		if v.table.Tidy == nil {
			continue
		}
		before := v.allSampleIDs()
		if err := v.takeOwnKind(); err != nil {
			return false, err
		}
		// A label's row would hide a column of totals, and a column of lengths a row of them.
		v.setAsideNamedDescriptors()
		v.setAsideLabels()
		v.setAsideDecoys()
		v.setAsideStatistics(v.axis, true)
		v.setAsideUnlikeSamples()
		v.setAsideStrata()
		v.setAsideStatistics(v.axis.across(), true)
		v.noteDoubtfulNames()
		v.warnOfKinds()
		changed = changed || !slices.Equal(before, v.allSampleIDs())
	}
	p.setAsideSharedLabels()
	for _, v := range p.views {
		v.orient(v.axis)
	}
	return changed, nil
}

func (v *workingView) noteUnusedPick() {
	if tidy := v.table.Tidy; tidy != nil && tidy.Pick != "" && !v.picked {
		v.log.notef("%s: --pick %s has no effect on this file", v.table.Source, naming.Quote(tidy.Pick))
	}
}

func (v *workingView) keeps(name string) bool {
	return slices.ContainsFunc(v.table.Tidy.Keep, func(kept string) bool { return strings.EqualFold(kept, name) })
}

// noteDoubtfulNames points out what is named like a summary or a description, but did not look like one.
func (v *workingView) noteDoubtfulNames() {
	for _, axis := range []Axis{v.axis, v.axis.across()} {
		l := v.table.lines(axis)
		fewSummaries := axis == v.axis && 4*len(l.where(heading.MentionsSummary)) < len(l.names)
		doubtful := l.where(func(name string) bool {
			if axis == v.axis {
				return (heading.Of(name) != heading.Unknown || fewSummaries && heading.MentionsSummary(name)) && !v.keeps(name)
			}
			return slices.Contains([]heading.Statistic{heading.Mean, heading.Median, heading.SD, heading.SE}, heading.StatisticOf(name)) && !v.keeps(name)
		})
		if len(doubtful) > 0 && (axis == v.axis || len(l.names)-doubtful[0] <= 4) {
			v.log.notef("%s: read %s as data, since the values do not show otherwise; if that sums up or describes the rest, remove it from the file",
				v.table.Source, naming.Examples(naming.Pick(l.names, doubtful)))
		}
	}
}
