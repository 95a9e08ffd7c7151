// Package dependence handles samples that are not independent: repeated measures
// of subjects, series in time, and relatives.
//
// Each feature gets the covariance between samples that its restricted
// likelihood prefers, and is whitened by it. A white feature's correlation with
// anything independent of it has the usual null distribution, so the methods
// need to know nothing more, except how to shuffle.
package dependence

import (
	"cmp"
	"slices"
)

// Design says how samples are related. Its zero parts are absent.
type Design struct {
	// Samples is their number.
	Samples int
	// Subject numbers each sample's subject from 0, with no number left out.
	Subject []int
	// Time must not repeat within a subject, or at all if there are no subjects.
	Time []float64
	// Kinship relates the subjects if OfSubjects is set, and otherwise the samples.
	Kinship    *Kinship
	OfSubjects bool
	// LogDepth holds the log of a size for each sample, on which its noise may depend.
	LogDepth []float64
}

// Series lists the samples of each subject, in order of time. Without subjects, all form one series.
func (d *Design) Series() [][]int {
	series := make([][]int, 1)
	if d.Subject != nil {
		series = make([][]int, slices.Max(d.Subject)+1)
	}
	for s := range d.Samples {
		subject := 0
		if d.Subject != nil {
			subject = d.Subject[s]
		}
		series[subject] = append(series[subject], s)
	}
	if d.Time != nil {
		for _, samples := range series {
			slices.SortStableFunc(samples, func(a, b int) int { return cmp.Compare(d.Time[a], d.Time[b]) })
		}
	}
	return series
}

// Tie returns two samples of one series that have the same time, if there are any.
func (d *Design) Tie() (a, b int, found bool) {
	for _, samples := range d.Series() {
		for i := 1; i < len(samples); i++ {
			if d.Time[samples[i]] == d.Time[samples[i-1]] {
				return samples[i-1], samples[i], true
			}
		}
	}
	return 0, 0, false
}

// TypicalGap is the median time between neighbours in a series, or 0 if there are none.
func (d *Design) TypicalGap() float64 {
	var gaps []float64
	for _, samples := range d.Series() {
		for i := 1; i < len(samples) && d.Time != nil; i++ {
			gaps = append(gaps, d.Time[samples[i]]-d.Time[samples[i-1]])
		}
	}
	return median(gaps)
}

// median sorts values, and returns the lower of the middle ones, or 0 if there are none.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}
