package engine

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/stat"

	"biview/internal/base/heading"
	"biview/internal/base/lazyregexp"
	"biview/internal/base/naming"
)

var describesFeatures = aside{reason: "describing the features", annotates: true}

// detectionName matches the heading that follows each sample's in Illumina's tables, perhaps numbered to make it unique.
var detectionName = lazyregexp.New(`^(?i)detection[ ._]*p[-._ ]?val(ue)?[._]*\d*$`)

// setAsideNamedDescriptors removes the "samples" that have names such as "retention time", which no sample has.
func (v *workingView) setAsideNamedDescriptors() {
	l := v.table.lines(v.axis)
	named := l.where(func(name string) bool {
		return heading.Of(name) >= heading.Property && (!heading.IsControl(name) || heading.StatisticOf(name) != heading.NoStatistic) ||
			detectionName().MatchString(name)
	})
	// Ids are whole numbers, and "Boise ID" is a place.
	v.setAside(v.axis, slices.DeleteFunc(named, func(line int) bool {
		return heading.Of(l.names[line]) == heading.Identifier && !allWhole(l.valuesOf(line, evenlySpaced(l.places, checkedPlaces)))
	}), describesFeatures)
}

// setAsideUnlikeSamples removes the "samples" whose names and values are both unlike those of the rest.
// The less the name says, the more the values must.
func (v *workingView) setAsideUnlikeSamples() {
	const comparedSamples, comparedFeatures = 200, 200
	l := v.table.lines(v.axis)
	odd := oddlyNamed(l)
	isSuspect := func(line int) bool { return slices.Contains(odd, line) || heading.Of(l.names[line]) != heading.Unknown }
	suspects := slices.DeleteFunc(naming.Indices(len(l.names)), func(line int) bool { return !isSuspect(line) })
	usual := slices.DeleteFunc(evenlySpaced(len(l.names), comparedSamples), isSuspect)
	if len(suspects) == 0 || len(usual) <= minDegreesOfFreedom {
		return
	}
	r := newSampleRange(l, usual, evenlySpaced(l.places, comparedFeatures))
	v.setAside(v.axis, slices.DeleteFunc(suspects, func(line int) bool {
		name, values := l.names[line], l.valuesOf(line, r.features)
		if heading.Of(name) != heading.Unknown {
			return !r.isUnlike(values)
		}
		return heading.IsControl(name) || !r.cannotHold(values)
	}), describesFeatures)
}

// oddlyNamed lists the few lines whose names lack the number, or the pattern, that the others have.
func oddlyNamed(l lines) []int {
	if plain := l.where(func(name string) bool { return !heading.IsNumbered(name) }); !l.fewAre(plain) {
		return nil
	}
	counts, commonest := make(map[string]int), 0
	for _, name := range l.names {
		pattern := namePattern(name)
		counts[pattern]++
		commonest = max(commonest, counts[pattern])
	}
	return l.where(func(name string) bool {
		return !heading.IsNumbered(name) || counts[namePattern(name)] == 1 && 5*commonest >= 4*len(l.names)
	})
}

// namePattern writes each run of letters as a and of digits as 0.
func namePattern(name string) string {
	previous := rune(0)
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			r = 'a'
		} else if unicode.IsDigit(r) {
			r = '0'
		}
		if r == previous {
			return -1
		}
		previous = r
		return r
	}, name)
}

// sampleRange is what the usual samples have at some features.
type sampleRange struct {
	features []int
	// least, typical and most are each feature's least, mean and greatest value.
	least, typical, most []float64
	// samples holds the usual samples' values.
	samples [][]float64
}

func newSampleRange(l lines, usual, features []int) *sampleRange {
	r := &sampleRange{}
	for _, feature := range features {
		if values := l.across(usual, feature); len(values) > minDegreesOfFreedom {
			r.features, r.typical = append(r.features, feature), append(r.typical, stat.Mean(values, nil))
			r.least, r.most = append(r.least, slices.Min(values)), append(r.most, slices.Max(values))
		}
	}
	for _, sample := range usual {
		r.samples = append(r.samples, l.valuesOf(sample, r.features))
	}
	return r
}

// shareOfObserved returns the share of the observed values that pass a test, which is given each one's feature.
func shareOfObserved(values []float64, passes func(i int) bool) float64 {
	passed, observed := 0.0, 0.0
	for i, value := range values {
		if !missing(value) {
			if observed++; passes(i) {
				passed++
			}
		}
	}
	return passed / max(observed, 1)
}

// isUnlike reports whether values differ from every sample's in range, in form or in which features are high.
func (r *sampleRange) isUnlike(values []float64) bool {
	// A sample's own value is the greatest or the least with chance 2/(n+1).
	byChance := 2 / float64(len(r.samples)+1)
	outside := shareOfObserved(values, func(i int) bool { return values[i] < r.least[i] || values[i] > r.most[i] })
	return outside >= min(0.9, 0.4+2*byChance) || r.differsInForm(values) || r.differsInProfile(values)
}

// cannotHold reports whether values are no sample's, however deep or shallow.
func (r *sampleRange) cannotHold(values []float64) bool {
	// A blank is low in every feature, and stays to be warned of.
	above := shareOfObserved(values, func(i int) bool { return values[i] > r.most[i] })
	farAbove := shareOfObserved(values, func(i int) bool { return values[i] > r.most[i]+3*(r.most[i]-r.least[i]) })
	return farAbove > 0.5 && !r.isScaledSample(values) || r.differsInForm(values) && (above > 0.5 || r.isPatternless(values)) || r.numbersFeatures(values)
}

// differsInForm reports whether values are whole numbers where no sample's are, or the other way round.
func (r *sampleRange) differsInForm(values []float64) bool {
	whole := allWhole(values)
	return len(values) >= fewestPlaces && !slices.ContainsFunc(r.samples, func(sample []float64) bool { return allWhole(sample) == whole })
}

func (r *sampleRange) isPatternless(values []float64) bool {
	return r.differsInProfile(values) && shareOfObserved(values, func(i int) bool { return values[i] == 0 }) < 0.2
}

// differsInProfile reports whether all samples agree on which features are high, and values does not.
func (r *sampleRange) differsInProfile(values []float64) bool {
	const fewestFeatures, margin = 30, 0.25
	if len(values) < fewestFeatures {
		return false
	}
	own := r.concordance(values)
	return !slices.ContainsFunc(r.samples, func(sample []float64) bool { return r.concordance(sample) < own+margin })
}

// concordance is Goodman and Kruskal's gamma between values and the features' means.
func (r *sampleRange) concordance(values []float64) float64 {
	balance, pairs := 0.0, 0.0
	for i := range values {
		for j := range i {
			if product := (values[i] - values[j]) * (r.typical[i] - r.typical[j]); product > 0 {
				balance, pairs = balance+1, pairs+1
			} else if product < 0 {
				balance, pairs = balance-1, pairs+1
			}
		}
	}
	return balance / max(pairs, 1)
}

// isScaledSample reports whether values are a sample's but for one factor, as a deep library's are.
func (r *sampleRange) isScaledSample(values []float64) bool {
	own := r.scatter(values)
	return slices.ContainsFunc(r.samples, func(sample []float64) bool { return own <= 1.5*r.scatter(sample) })
}

// scatter is the standard deviation of the logarithms of values over the features' means.
func (r *sampleRange) scatter(values []float64) float64 {
	var logs []float64
	for i, value := range values {
		if ratio := math.Log(math.Abs(value / r.typical[i])); !missing(ratio) {
			logs = append(logs, ratio)
		}
	}
	if len(logs) < 2 {
		return 0
	}
	return stat.StdDev(logs, nil)
}

// numbersFeatures reports whether values count the features off.
func (r *sampleRange) numbersFeatures(values []float64) bool {
	return len(values) > fewestPlaces && shareOfObserved(values, func(i int) bool { return values[i]-values[0] == float64(r.features[i]-r.features[0]) }) == 1
}
