package engine

import (
	"slices"
	"strings"

	"biview/internal/base/heading"
	"biview/internal/base/naming"
)

var labelsSamples = aside{reason: "labelling the samples", annotates: true, categorical: true}

// setAsideLabels removes the "features" that are named for the samples' classes, order or ids, and hold such numbers.
func (v *workingView) setAsideLabels() {
	axis := v.axis.across()
	isNamed := func(name string) bool { return heading.IsLabel(name) || heading.Of(name) == heading.Identifier }
	if !slices.ContainsFunc(v.featureNames(), isNamed) {
		return
	}
	holding := func(fits func(name string, values []float64) bool) []int {
		l := v.table.lines(axis)
		return slices.DeleteFunc(l.where(isNamed), func(line int) bool { return !fits(l.names[line], l.valuesOf(line, naming.Indices(l.places))) })
	}
	v.setAside(axis, holding(func(_ string, values []float64) bool { return areClasses(values) }), labelsSamples)
	v.setAside(axis, holding(func(name string, values []float64) bool {
		return allWhole(values) && (heading.Of(name) == heading.Identifier || len(levelsOf(values)) == len(values))
	}), aside{reason: "numbering the samples", annotates: true})
}

// areClasses reports whether values are whole numbers that repeat: very few, or numbered from the start with no gaps, unlike small counts.
func areClasses(values []float64) bool {
	const fewClasses = 5
	levels := levelsOf(values)
	n := len(levels)
	return n > 0 && 2*n <= len(values) && allWhole(levels) && (n <= fewClasses || levels[0] <= 1 && levels[n-1]-levels[0] == float64(n-1))
}

// levelsOf returns the different values, in order.
func levelsOf(values []float64) []float64 {
	sorted := observed(values, nil)
	slices.Sort(sorted)
	return slices.Compact(sorted)
}

// setAsideSharedLabels removes the few features that both views have with like names and the same values, if they
// are classes or traits. Each would be paired with itself.
func (p *preparation) setAsideSharedLabels() {
	const searched, mostShared = 10, 5
	x, y := p.views[0], p.views[len(p.views)-1]
	if x == y || x.table.Tidy == nil || y.table.Tidy == nil || p.options.ByPosition {
		return
	}
	a, b := x.table.lines(x.axis.across()), y.table.lines(y.axis.across())
	var inA, inB []int
	for _, i := range outermost(len(a.names), searched) {
		for _, j := range outermost(len(b.names), searched) {
			if mayNameOneLabel(a.names[i], b.names[j]) && p.isSharedLabel(i, j) {
				inA, inB = append(inA, i), append(inB, j)
			}
		}
	}
	if len(inA) > mostShared || 2*len(inA) >= min(len(a.names), len(b.names)) {
		return
	}
	slices.Sort(inB)
	why := aside{reason: "describing the samples, and the same in both files", annotates: true}
	x.setAside(x.axis.across(), slices.Compact(inA), why)
	y.setAside(y.axis.across(), slices.Compact(inB), why)
}

// mayNameOneLabel reports whether two names are the same, or both those of traits, as "Diagnosis" and "Disease" are.
func mayNameOneLabel(a, b string) bool {
	return strings.EqualFold(a, b) && !heading.IsNumbered(a) || heading.IsTrait(a) && heading.IsTrait(b)
}

// outermost lists the first and the last few of n places.
func outermost(n, few int) []int {
	places := naming.Indices(min(n, 2*few))
	for i := few; i < len(places); i++ {
		places[i] += n - len(places)
	}
	return places
}

// isSharedLabel compares feature i of X with feature j of Y.
func (p *preparation) isSharedLabel(i, j int) bool {
	x, y := p.views[0], p.views[1]
	a, b := x.table.lines(x.axis.across()), y.table.lines(y.axis.across())
	values := a.valuesOf(i, naming.Indices(a.places))
	if !areClasses(values) && !heading.IsTrait(a.names[i]) {
		return false
	}
	compared := 0
	for s, partner := range matchIDs(x.allSampleIDs(), y.allSampleIDs(), p.options.IDMap).partner {
		if partner < 0 || missing(values[s]) {
			continue
		}
		if compared++; values[s] != b.at(j, partner) {
			return false
		}
	}
	return compared > minDegreesOfFreedom
}
