package engine

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"biview/internal/base/quartiles"
)

// Distribution describes the values of a view. On a large view the median, the
// histogram and the shares of features come from evenly spaced features.
type Distribution struct {
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
	// Histogram holds the share of values in equal bins from Min to Max.
	Histogram []float64 `json:"histogram"`
	// Missing and Zeros are shares of all cells.
	Missing float64 `json:"missing"`
	Zeros   float64 `json:"zeros"`
	// Integers is set when every value is a whole number.
	Integers bool `json:"integers"`
	// Skewed is the share of features whose skewness is beyond ±2.
	Skewed float64 `json:"skewed"`
	// RarelyVarying is the share of features that are not constant, but differ
	// from their commonest value in under a tenth of the samples.
	RarelyVarying float64 `json:"rarely_varying"`
}

const (
	histogramBins = 24
	// describedFeatures bounds the work of describing a view.
	describedFeatures = 200
	// noticeable is the share of features at which a fault is worth advice.
	noticeable = 0.1
)

func (v *workingView) describe() {
	d := Distribution{Min: math.Inf(1), Max: math.Inf(-1), Integers: true}
	for _, f := range v.features {
		d.Min, d.Max = min(d.Min, f.least), max(d.Max, f.most)
		d.Missing += float64(f.missing)
		d.Zeros += float64(f.zeros)
		d.Integers = d.Integers && !f.fractional
	}
	if d.Min > d.Max {
		d.Min, d.Max = 0, 0
	}
	cells := float64(len(v.features)) * float64(len(v.samples))
	d.Missing /= cells
	d.Zeros /= cells
	v.describeShape(&d)
	v.report.Distribution = d
	v.report.SuggestedTransform, v.report.Advice = d.advice()
	if d.RarelyVarying >= noticeable/2 {
		v.report.SuggestedMinVarying = 0.1
		v.report.Advice += fmt.Sprintf(" %.0f%% of features vary in under a tenth of the samples, which no transform mends: try --min-varying 0.1.", 100*d.RarelyVarying)
	}
}

func (v *workingView) describeShape(d *Distribution) {
	var pooled pool
	n := len(v.samples)
	space := &scratch{values: make([]float64, n), ranked: make([]rankedValue, n)}
	count, varying := min(describedFeatures, len(v.features)), 0.0
	for k := range count {
		i := k * len(v.features) / count
		values := observed(v.asRead(i, space.values), space.values)
		pooled.add(values)
		if v.features[i].least >= v.features[i].most {
			continue
		}
		varying++
		if math.Abs(stat.Skew(values, nil)) > 2 {
			d.Skewed++
		}
		if (tally{values: values}).variesInFewer(float64(n)/10, space) {
			d.RarelyVarying++
		}
	}
	d.Skewed /= max(varying, 1)
	d.RarelyVarying /= max(varying, 1)
	d.Histogram = make([]float64, histogramBins)
	size := len(pooled.values) + pooled.zeros
	if size == 0 {
		return
	}
	d.Median = pooled.kth((size-1)/2)/2 + pooled.kth(size/2)/2
	binOf := func(value float64) int {
		if width := d.Max/2 - d.Min/2; width > 0 {
			return min(histogramBins-1, int((value/2-d.Min/2)/width*histogramBins))
		}
		return 0
	}
	for _, value := range pooled.values {
		d.Histogram[binOf(value)]++
	}
	if pooled.zeros > 0 {
		d.Histogram[binOf(0)] += float64(pooled.zeros)
	}
	for bin := range d.Histogram {
		d.Histogram[bin] /= float64(size)
	}
}

// pool gathers values, and only counts those that are zero.
type pool struct {
	values           []float64
	negatives, zeros int
}

func (p *pool) add(values []float64) {
	for _, value := range values {
		if value == 0 {
			p.zeros++
			continue
		}
		p.values = append(p.values, value)
		p.negatives += int(math.Float64bits(value) >> 63)
	}
}

// kth returns what would stand at place k if all were sorted.
func (p *pool) kth(k int) float64 {
	switch {
	case k < p.negatives:
		return quartiles.Kth(p.values, k)
	case k < p.negatives+p.zeros:
		return 0
	}
	return quartiles.Kth(p.values, k-p.zeros)
}

// advice suggests what would bring the values near enough to normal for the p-values to hold.
func (d Distribution) advice() (Transform, string) {
	skewed := fmt.Sprintf("%.0f%% of features are strongly skewed", 100*d.Skewed)
	switch {
	case d.Integers && d.Min >= 0 && d.Max <= 2:
		return NoTransform, "The values look like genotypes or presence, and need no transform."
	case d.Skewed < noticeable:
		return NoTransform, "Few features are skewed, so no transform is needed."
	case d.Min > 0:
		return Log, skewed + " and all values are positive: try log, or rank-normal."
	case d.Min == 0:
		return RankNormal, fmt.Sprintf("%s and %.0f%% of values are zero: try rank-normal, or clr for compositions.", skewed, 100*d.Zeros)
	}
	return RankNormal, skewed + ": try rank-normal."
}
