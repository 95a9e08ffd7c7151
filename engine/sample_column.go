package engine

import (
	"fmt"
	"slices"
	"strings"

	"biview/engine/internal/dependence"
	"biview/engine/internal/timestamp"
)

// sampleColumn is a column that most samples have a value in.
type sampleColumn struct {
	name string
	role columnRole
	// level numbers the distinct values, and groups lists the samples of each. Each missing value is its own.
	level  []int
	groups [][]int
	// times is set if the values are numbers or dates, or labels in a column named for a time.
	times           timestamp.Times
	numbers, wholes bool
	ofIDs           bool
}

func newSampleColumn(field Field) *sampleColumn {
	c := &sampleColumn{name: field.Name, role: roleOf(field.Name), numbers: !field.Categorical && isNumeric(field.Values)}
	values, known := slices.Clone(field.Values), slices.DeleteFunc(slices.Clone(field.Values), func(v string) bool { return v == "" })
	if 10*len(known) < 9*len(values) {
		return nil
	}
	for s, value := range values {
		if value == "" {
			values[s] = fmt.Sprint("\x00", s)
		}
	}
	c.level, _ = numberLevels(values)
	if c.groups = (&dependence.Design{Samples: len(values), Subject: c.level}).Series(); len(c.groups) == 1 {
		return nil
	}
	c.wholes = c.numbers && !slices.ContainsFunc(known, func(v string) bool { return strings.Contains(strings.TrimSuffix(v, ".0"), ".") })
	if times, err := timestamp.Parse(known); err == nil && (c.numbers || times.Dates || c.role == timeRole) {
		c.times = timestamp.Times{Values: spreadOverGaps(times.Values, field.Values), Dates: times.Dates}
	}
	if c.times.Dates {
		c.role = timeRole
	}
	return c
}

// spreadOverGaps places the known times among the cells, and gives the empty ones distinct times just after the last.
func spreadOverGaps(known []float64, cells []string) []float64 {
	times, last := make([]float64, len(cells)), slices.Max(known)
	step := (last - slices.Min(known)) / float64(len(cells)*len(cells))
	for s, cell := range cells {
		if times[s] = last + step*float64(s+1); cell != "" {
			times[s], known = known[0], known[1:]
		}
	}
	return times
}

func (column *sampleColumn) determines(other *sampleColumn) bool {
	for s, level := range column.level {
		if other.level[s] != other.level[column.groups[level][0]] {
			return false
		}
	}
	return true
}
