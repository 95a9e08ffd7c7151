package libsize

import (
	"math"
	"slices"

	"biview/internal/base/quartiles"
)

// quantile reorders values, and interpolates as R does by default.
func quantile(values []float64, p float64) float64 { return quantileWithZeros(values, 0, p) }

// quantileWithZeros is that of values with so many zeros before them.
func quantileWithZeros(values []float64, zeros int, p float64) float64 {
	place, part := math.Modf(p * float64(zeros+len(values)-1))
	low, k := 0.0, int(place)-zeros
	if k >= 0 {
		low = quartiles.Kth(values, k)
	}
	if part == 0 || k < -1 {
		return low
	}
	return low + float64(part*(slices.Min(values[k+1:])-low))
}

type interval struct{ low, high float64 }

func (r interval) holds(value float64) bool { return value >= r.low && value <= r.high }

// untrimmed holds the values whose rank, with ties sharing their mean, is outside a share at each end.
func untrimmed(values []float64, share float64) interval {
	n := len(values)
	if n == 0 {
		return interval{}
	}
	values = slices.Clone(values)
	trimmed := int(float64(n) * share)
	kept := interval{quartiles.Kth(values, trimmed), quartiles.Kth(values, n-1-trimmed)}
	if meanRank(values, kept.low) < float64(trimmed+1) {
		kept.low = math.Nextafter(kept.low, math.Inf(1))
	}
	if meanRank(values, kept.high) > float64(n-trimmed) {
		kept.high = math.Nextafter(kept.high, math.Inf(-1))
	}
	return kept
}

func meanRank(values []float64, of float64) float64 {
	twice := 1
	for _, value := range values {
		if value < of {
			twice += 2
		} else if value == of {
			twice++
		}
	}
	return float64(twice) / 2
}
