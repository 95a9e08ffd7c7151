// Package quartiles works out order statistics, and the numbers behind a box plot.
package quartiles

import (
	"slices"
)

// Box is Tukey's summary of some values.
type Box struct {
	First, Median, Third float64
	// Low and High are the last values within 1.5 boxes of the quartiles.
	Low, High float64
}

// Of summarises one or more values. Quartiles are interpolated as by R's quantile.
func Of(values []float64) Box {
	sorted := slices.Sorted(slices.Values(values))
	quartile := func(q int) float64 {
		at := q * (len(sorted) - 1)
		below, above := sorted[at/4], sorted[(at+3)/4]
		return below + float64((above-below)*float64(at%4))/4
	}
	b := Box{First: quartile(1), Median: quartile(2), Third: quartile(3)}
	reach := float64(1.5 * (b.Third - b.First))
	b.Low, b.High = b.First, b.Third
	for _, value := range sorted {
		if value >= b.First-reach && value <= b.Third+reach {
			b.Low, b.High = min(b.Low, value), max(b.High, value)
		}
	}
	return b
}
