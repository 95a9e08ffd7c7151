package dependence

import (
	"slices"

	"biview/engine/internal/kernel"
)

const (
	// A smooth trend gets a degree of freedom for each samplesPerKnot samples, up to mostKnots.
	samplesPerKnot, mostKnots = 20, 8
	// Up to mostVisits times that many subjects share each get a mean of their own.
	mostVisits, samplesPerVisit = 60, 4
)

// Trend returns columns that span, with the intercept, a course over time that
// all subjects share: a mean for each visit if there are few, and otherwise a
// natural cubic spline with knots at quantiles of the times.
func Trend(times []float64) (columns [][]float64) {
	distinct := slices.Compact(slices.Sorted(slices.Values(times)))
	if len(distinct) > min(mostVisits, len(times)/samplesPerVisit) {
		return Spline(times, min(max(1, len(times)/samplesPerKnot), mostKnots))
	}
	for _, visit := range distinct[1:] {
		column := make([]float64, len(times))
		for s, time := range times {
			if time == visit {
				column[s] = 1
			}
		}
		columns = append(columns, column)
	}
	return columns
}

// Spline returns at most so many columns of a natural cubic spline, without its
// intercept (Hastie, Tibshirani and Friedman, The Elements of Statistical Learning, equation 5.4).
func Spline(times []float64, freedom int) [][]float64 {
	distinct := slices.Compact(slices.Sorted(slices.Values(times)))
	if freedom = min(freedom, len(distinct)-1); freedom == 0 {
		return nil
	}
	first, span := distinct[0], distinct[len(distinct)-1]-distinct[0]
	truncated := func(t float64, knot int) float64 {
		at := (distinct[knot*(len(distinct)-1)/freedom] - first) / span
		beyond := max(t-at, 0)
		return beyond * beyond * beyond / (1 - at)
	}
	columns := kernel.NewVectors(freedom, len(times))
	for s, time := range times {
		t := (time - first) / span
		columns[0][s] = t
		for knot := range freedom - 1 {
			columns[knot+1][s] = truncated(t, knot) - truncated(t, freedom-1)
		}
	}
	return columns
}
