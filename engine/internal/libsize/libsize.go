// Package libsize estimates how deeply each sample was sequenced, from features
// that hold a count for each sample. A count that is not finite is passed over.
package libsize

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"biview/internal/base/parallel"
)

// Totals sums each of n samples' counts.
func Totals(features [][]float64, n int) []float64 {
	totals := make([]float64, n)
	for _, counts := range features {
		for s, count := range counts {
			if isCount(count) {
				totals[s] += count
			}
		}
	}
	return totals
}

func isCount(v float64) bool { return v >= 0 && v <= math.MaxFloat64 }

// TMM returns effective library sizes by the trimmed mean of M-values (Robinson and
// Oshlack, Genome Biology 11, 2010), with the defaults of edgeR's calcNormFactors. Totals must be positive.
func TMM(ctx context.Context, features [][]float64, totals []float64) ([]float64, error) {
	features = slices.DeleteFunc(slices.Clone(features), func(counts []float64) bool {
		return !slices.ContainsFunc(counts, func(count float64) bool { return count > 0 })
	})
	reference, err := referenceSample(ctx, features, totals)
	if err != nil {
		return nil, err
	}
	logFactors, standard := make([]float64, len(totals)), sample(features, reference)
	err = parallel.For(ctx, len(totals), func(s int) {
		logFactors[s] = trimmedMean(sample(features, s), standard, totals[s], totals[reference]) * math.Ln2
	})
	return scaled(totals, logFactors), err
}

// scaled multiplies totals by factors, brought to a geometric mean of 1.
func scaled(totals, logFactors []float64) []float64 {
	sizes, centre := make([]float64, len(totals)), stat.Mean(logFactors, nil)
	for s, total := range totals {
		sizes[s] = total * math.Exp(logFactors[s]-centre)
	}
	return sizes
}

// sample returns one sample's counts, with 0 for those missing.
func sample(features [][]float64, s int) []float64 {
	counts := make([]float64, len(features))
	for i, feature := range features {
		if isCount(feature[s]) {
			counts[i] = feature[s]
		}
	}
	return counts
}

// referenceSample has the most ordinary upper quartile, or if most of those are 0 the greatest sum of square roots.
func referenceSample(ctx context.Context, features [][]float64, totals []float64) (int, error) {
	quartiles, roots := make([]float64, len(totals)), make([]float64, len(totals))
	err := parallel.For(ctx, len(totals), func(s int) {
		counts := sample(features, s)
		for _, count := range counts {
			roots[s] += math.Sqrt(count)
		}
		quartiles[s] = quantile(counts, 0.75) / totals[s]
	})
	if quantile(slices.Clone(quartiles), 0.5) < 1e-20 {
		return floats.MaxIdx(roots), err
	}
	mean := stat.Mean(quartiles, nil)
	for s, quartile := range quartiles {
		quartiles[s] = math.Abs(quartile - mean)
	}
	return floats.MinIdx(quartiles), err
}

// trimmedMean is the precision-weighted mean log₂ ratio of two samples, without
// the outer 30% by ratio and the outer 5% by abundance at each end.
func trimmedMean(counts, standard []float64, total, standardTotal float64) float64 {
	ratios, abundances, weights := make([]float64, 0, len(counts)), make([]float64, 0, len(counts)), make([]float64, 0, len(counts))
	for i, count := range counts {
		if count > 0 && standard[i] > 0 {
			own, other := count/total, standard[i]/standardTotal
			ratios, abundances = append(ratios, math.Log2(own/other)), append(abundances, (math.Log2(own)+math.Log2(other))/2)
			weights = append(weights, 1/((total-count)/total/count+(standardTotal-standard[i])/standardTotal/standard[i]))
		}
	}
	byRatio, byAbundance := untrimmed(ratios, 0.3), untrimmed(abundances, 0.05)
	var sum, weight float64
	for i, ratio := range ratios {
		if byRatio.holds(ratio) && byAbundance.holds(abundances[i]) {
			sum, weight = sum+float64(ratio*weights[i]), weight+weights[i]
		}
	}
	if mean := sum / weight; !math.IsNaN(mean) {
		return mean
	}
	return 0
}
