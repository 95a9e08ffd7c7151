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

func summarise(values []float64) (f featureSummary) {
	// Comparing bits needs none of the branches that signs or genotypes would make unpredictable.
	const infinity = 0x7ff << 52
	least, most, leastPositive, zeros := int64(infinity), ordered(math.Inf(-1)), uint64(infinity-1), int32(0)
	for _, value := range values {
		bits := math.Float64bits(value)
		if bits&infinity == infinity {
			if f.missing++; !math.IsNaN(value) {
				f.infinite++
			}
			continue
		}
		if bits<<1 == 0 {
			zeros++
		}
		least, most, leastPositive = min(least, ordered(value)), max(most, ordered(value)), min(leastPositive, bits-1)
	}
	f.least, f.most, f.leastPositive, f.zeros = unordered(least), unordered(most), math.Float64frombits(leastPositive+1), zeros
	f.fractional = !allWhole(values)
	value, count := sentinel(values, f.least, f.most)
	f.sentinel, f.sentinels = value, int32(count)
	return f
}

// ordered gives numbers integers in the same order, and unordered is its inverse.
func ordered(value float64) int64 { return flipNegative(int64(math.Float64bits(value))) }
func unordered(key int64) float64 { return math.Float64frombits(uint64(flipNegative(key))) }

func flipNegative(bits int64) int64 { return bits ^ int64(uint64(bits>>63)>>1) }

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
