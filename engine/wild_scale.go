package engine

import (
	"math"
	"slices"

	"biview/internal/base/naming"
	"biview/internal/base/quartiles"
)

// keepExcerpt copies a few features before cleaning takes their scale away.
func (v *workingView) keepExcerpt() {
	// Among more samples than leave room for this many, one matters only if it holds much of the variance.
	const fewestFeatures = 16
	l := v.table.lines(v.axis.across())
	if room := examinedValues / max(1, l.places); room >= fewestFeatures {
		all := naming.Indices(l.places)
		for _, feature := range evenlySpaced(len(l.names), min(examinedFeatures/2, room)) {
			v.excerpt = append(v.excerpt, l.valuesOf(feature, all))
		}
	}
}

// offScaleSamples returns the samples whose values as read lie far from the rest in most features. Shares of the
// variance miss those that are several or among few others, and those that a transform pulls in.
func (p *preparation) offScaleSamples() []int {
	// In interquartile ranges. One view must show it more plainly than two that agree.
	const farInBoth, farInOne = 3, 10
	n := len(p.views[0].samples)
	distances := [2][]float64{1: make([]float64, n)}
	for i, v := range p.views {
		distances[i] = distancesBeyondQuartiles(v.comparableExcerpt(p.options.AdjustDepth), n)
	}
	return slices.DeleteFunc(naming.Indices(n), func(s int) bool {
		x, y := distances[0][s], distances[1][s]
		return min(x, y) <= farInBoth && max(x, y) <= farInOne
	})
}

// comparableExcerpt returns the excerpt's features that vary in many of the samples used. Amounts
// have long tails, so they come as logarithms, and without the samples' depths if those are to be removed.
func (v *workingView) comparableExcerpt(adjustsDepth bool) (features [][]float64) {
	const fewestSamples = 6
	areAmounts := v.report.Distribution.Min >= 0
	for _, all := range v.excerpt {
		values := naming.Pick(all, v.samples)
		seen := observed(values, nil)
		if len(seen) < fewestSamples {
			continue
		} else if first, third := outerQuartiles(seen); first == third {
			continue
		}
		if areAmounts {
			floor := summarise(seen).leastPositive / 2
			for s, value := range values {
				values[s] = math.Log(max(value, floor))
			}
		}
		features = append(features, values)
	}
	if areAmounts && (adjustsDepth || slices.Contains([]Transform{CLR, TMM, MedianRatio}, v.transform)) {
		removeDepths(features, len(v.samples))
	}
	return features
}

// removeDepths takes from each sample's logarithms their median excess over the features' medians.
func removeDepths(features [][]float64, samples int) {
	medians, excess := make([]float64, len(features)), make([]float64, len(features))
	for i, values := range features {
		medians[i] = sortedMedian(observed(values, nil))
	}
	for s := range samples {
		for i, values := range features {
			excess[i] = values[s] - medians[i]
		}
		if seen := observed(excess, nil); len(seen) > 0 {
			depth := sortedMedian(seen)
			for _, values := range features {
				values[s] -= depth
			}
		}
	}
}

// distancesBeyondQuartiles gives, for each sample, the interquartile ranges by which it lies outside them in most features.
func distancesBeyondQuartiles(features [][]float64, samples int) []float64 {
	beyond := make([][]float64, samples)
	for s := range beyond {
		beyond[s] = make([]float64, 0, len(features))
	}
	for _, values := range features {
		first, third := outerQuartiles(observed(values, nil))
		for s, value := range values {
			if distance := max(first-value, value-third) / (third - first); !missing(distance) {
				beyond[s] = append(beyond[s], distance)
			}
		}
	}
	distances := make([]float64, samples)
	for s, own := range beyond {
		// One wild value makes no wild sample.
		if len(own) >= max(2, len(features)/4) {
			distances[s] = quartiles.Kth(own, (len(own)-1)/2)
		}
	}
	return distances
}

// outerQuartiles rounds the quartiles' places outwards, and reorders the values.
func outerQuartiles(values []float64) (first, third float64) {
	last := len(values) - 1
	return quartiles.Kth(values, last/4), quartiles.Kth(values, last-last/4)
}
