package engine

import (
	"math"
	"slices"

	"biview/internal/base/naming"
)

// featureSummary is what one look at a feature's raw values shows.
type featureSummary struct {
	least, most, leastPositive float64
	// sentinel is a value that probably stands for missing, and sentinels its count.
	sentinel                            float64
	sentinels, missing, infinite, zeros int32
	fractional                          bool
	status                              status
}

func summarise(values []float64) featureSummary {
	f := featureSummary{least: math.Inf(1), most: math.Inf(-1), leastPositive: math.Inf(1)}
	for _, value := range values {
		if missing(value) {
			f.missing++
			if !math.IsNaN(value) {
				f.infinite++
			}
			continue
		}
		if value < f.least {
			f.least = value
		}
		if value > f.most {
			f.most = value
		}
		f.fractional = f.fractional || value != math.Trunc(value)
	}
	// Zeros and the pseudocount get a loop of their own: it is free of branches
	// that the signs or genotypes would make unpredictable.
	leastBits := math.Float64bits(f.leastPositive) - 1
	for _, value := range values {
		bits := math.Float64bits(value)
		leastBits = min(leastBits, bits-1)
		if bits<<1 == 0 {
			f.zeros++
		}
	}
	f.leastPositive = math.Float64frombits(leastBits + 1)
	value, count := sentinel(values, f.least, f.most)
	f.sentinel, f.sentinels = value, int32(count)
	return f
}

// usualSentinels are numbers that other programs write for a missing value.
var usualSentinels = []float64{-9, -99, -999, -9999, -99999, -99.9, -99.99, -999.9, -999.99, 999, 9999, 99999, 999999, 9.96921e36}

// sentinel returns an extreme of values that is a usual code for missing and
// lies far from the rest, with its count. The count is 0 if there is none.
func sentinel(values []float64, least, most float64) (code float64, count int) {
	switch {
	case least < 0 && slices.Contains(usualSentinels, least):
		code = least
	case most > 0 && slices.Contains(usualSentinels, most):
		code = most
	default:
		return 0, 0
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, value := range values {
		if value == code {
			count++
		} else if !missing(value) {
			low, high = min(low, value), max(high, value)
		}
	}
	gap, spread := max(low-code, code-high), high-low
	// A lone 999 is often a true count, so it must stand much further out.
	if code < 0 && (low >= 0 || gap > spread) || gap > spread && count > 1 || gap > 8*spread && low > 0 {
		return code, count
	}
	return 0, 0
}

func (v *workingView) warnOfOddValues() {
	var withInfinite []string
	var codes []float64
	withCode, codeCount := map[float64][]string{}, map[float64]int{}
	infinite := 0
	for i, name := range v.featureNames() {
		f := &v.features[i]
		if f.infinite > 0 {
			infinite += int(f.infinite)
			withInfinite = append(withInfinite, name)
		}
		if f.sentinels > 0 {
			if withCode[f.sentinel] == nil {
				codes = append(codes, f.sentinel)
			}
			withCode[f.sentinel] = append(withCode[f.sentinel], name)
			codeCount[f.sentinel] += int(f.sentinels)
		}
	}
	if infinite > 0 {
		v.log.warnf("%s: %s treated as missing, in %s", v.table.Source, naming.Counted(infinite, "infinite value"), naming.Examples(withInfinite))
	}
	for _, code := range codes {
		v.log.warnf("%s: %g stands far from the other values in %s (%s); if it means missing, give --na=%[2]g",
			v.table.Source, code, naming.Examples(withCode[code]), naming.Counted(codeCount[code], "cell"))
	}
}
