package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"biview/internal/base/heading"
	"biview/internal/base/naming"
)

const (
	// checkedPlaces is how many values of a line must fit a statistic. fewestPlaces is how many a line with no telling name needs.
	checkedPlaces, fewestPlaces = 30, 4
	// mostOddNames is how many names without a number may stand out among numbered ones.
	mostOddNames = 60
)

// setAsideStatistics removes the lines that sum up the others. Unless anyName is set, they must be named so.
func (v *workingView) setAsideStatistics(axis Axis, anyName bool) {
	l := v.table.lines(axis)
	plain := l.where(func(name string) bool { return !heading.IsNumbered(name) })
	suspects := slices.DeleteFunc(slices.Clone(plain), func(line int) bool {
		standsOut := l.fewAre(plain) || line == 0 || line == len(l.names)-1
		return heading.StatisticOf(l.names[line]) == heading.NoStatistic && (!anyName || !standsOut)
	})
	if anyName {
		suspects = slices.Compact(slices.Sorted(slices.Values(slices.Concat(suspects, l.likeSumOrMean()))))
	}
	if len(suspects) == 0 {
		return
	}
	// What was summed is every other line, or those that look like data.
	bases := [][]int{naming.Indices(len(l.names)), l.where(func(name string) bool { return heading.Of(name) == heading.Unknown })}
	if l.fewAre(plain) {
		bases = append(bases, l.where(heading.IsNumbered))
	}
	bases = slices.CompactFunc(bases, slices.Equal)
	found := slices.DeleteFunc(suspects[:min(len(suspects), mostOddNames)], func(line int) bool {
		return !slices.ContainsFunc(bases, func(base []int) bool { return l.sumsUp(line, base) })
	})
	v.setAside(axis, found, aside{reason: "with totals or other statistics of the rest", annotates: true})
}

// likeSumOrMean lists the lines that are near the sum or the mean of all others at a few places.
func (l lines) likeSumOrMean() []int {
	const tolerance, mostLines = 0.02, 100_000
	if len(l.names) > mostLines {
		return nil
	}
	all := naming.Indices(len(l.names))
	found := slices.Clone(all)
	for _, place := range evenlySpaced(l.places, 2*fewestPlaces) {
		values := l.across(all, place)
		total, sd := floats.Sum(values), stat.StdDev(values, nil)
		found = slices.DeleteFunc(found, func(line int) bool {
			value := l.at(line, place)
			return math.Abs(2*value-total) > tolerance*math.Abs(value) && math.Abs(value-total/float64(len(values))) > tolerance*sd
		})
	}
	// Many fit only where the values are sparse or missing.
	if len(found) > mostOddNames {
		return nil
	}
	// In a smooth spectrum, some wavelength follows the mean.
	return slices.DeleteFunc(found, func(line int) bool {
		return heading.IsNumbered(l.names[line]) && !heading.MentionsSummary(l.names[line])
	})
}

// fewAre reports whether some lines are few enough to stand out from the rest.
func (l lines) fewAre(some []int) bool {
	return len(some) <= mostOddNames && 2*len(some) < len(l.names)
}

// sumsUp reports whether a line holds a statistic of the others in base.
func (l lines) sumsUp(line int, base []int) bool {
	named := heading.StatisticOf(l.names[line])
	candidates, fewest := []heading.Statistic{named}, min(2, l.places)
	if named == heading.NoStatistic {
		candidates, fewest = []heading.Statistic{heading.Sum, heading.Mean, heading.SD}, fewestPlaces
	}
	base = slices.DeleteFunc(slices.Clone(base), func(other int) bool { return other == line })
	var seen []float64
	for _, place := range evenlySpaced(l.places, checkedPlaces) {
		value, others := l.at(line, place), l.across(base, place)
		if missing(value) || len(others) < fewest+1 || value == 0 && floats.Norm(others, 1) == 0 {
			continue
		}
		candidates = slices.DeleteFunc(candidates, func(s heading.Statistic) bool {
			return !isStatistic(s, value, others, s == named) && !exceedsCounts(l.names[line], value, others)
		})
		if seen = append(seen, value); len(candidates) == 0 {
			return false
		}
	}
	// A few small whole numbers can add up by chance.
	return len(seen) >= fewest && (named != heading.NoStatistic || slices.Min(seen) < slices.Max(seen) && floats.Norm(seen, math.Inf(1)) > 2)
}

// isStatistic allows for rounding, and for more of it if the line is named for the statistic.
func isStatistic(s heading.Statistic, value float64, others []float64, named bool) bool {
	tolerance := 0.005
	if named {
		tolerance = 0.02
	}
	n, sd := float64(len(others)), stat.StdDev(others, nil)
	near := func(exact float64) bool {
		return math.Abs(value-exact) <= 2*tolerance*min(sd, floats.Norm(others, 1)/n)
	}
	// Some programs divide by n, and some by n-1.
	nearSpread := func(spread, exact float64) bool {
		return spread <= exact*(1+tolerance) && spread >= exact*math.Sqrt(1-1/n)*(1-tolerance)
	}
	switch s {
	case heading.Sum:
		return math.Abs(value-floats.Sum(others)) <= tolerance/2*min(math.Abs(value), n*sd)
	case heading.Mean:
		return near(floats.Sum(others) / n)
	case heading.Median:
		return near(sortedMedian(others))
	case heading.Least:
		return near(slices.Min(others))
	case heading.Greatest:
		return near(slices.Max(others))
	case heading.SD:
		return nearSpread(value, sd)
	case heading.SE:
		return nearSpread(value*math.Sqrt(n), sd)
	case heading.Variance:
		return nearSpread(math.Sqrt(value), sd)
	case heading.NoStatistic:
	}
	return false
}

// exceedsCounts reports whether a line named for a total could be that of more counts than the table still has.
func exceedsCounts(name string, value float64, others []float64) bool {
	words := heading.Words(name)
	// Alone, "depth" is as likely that of a lake.
	isTotal := heading.StatisticOf(name) == heading.Sum && (len(words) > 1 || words[0] == "total" || words[0] == "libsize")
	return isTotal && allWhole(others) && slices.Min(others) >= 0 && value >= floats.Sum(others)
}

func allWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(value float64) bool { return !missing(value) && value != math.Trunc(value) })
}

// sortedMedian returns the median of values, which it sorts.
func sortedMedian(values []float64) float64 {
	slices.Sort(values)
	return values[(len(values)-1)/2]/2 + values[len(values)/2]/2
}
