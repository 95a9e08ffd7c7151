// Package libsize estimates how deeply each sample was sequenced, from features
// that hold a count for each sample. A count that is not finite is passed over.
package libsize

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Add adds a feature's counts to the samples' totals.
func Add(totals, counts []float64) {
	for s, count := range counts {
		if isCount(count) {
			totals[s] += count
		}
	}
}

func isCount(v float64) bool { return v >= 0 && v <= math.MaxFloat64 }

// TMM returns effective library sizes by the trimmed mean of M-values (Robinson and
// Oshlack, Genome Biology 11, 2010), with the defaults of edgeR's calcNormFactors. Totals must be positive.
func TMM(ctx context.Context, table Counts, totals []float64) ([]float64, error) {
	reference, err := referenceSample(ctx, table, totals)
	if err != nil {
		return nil, err
	}
	logFactors, standard := make([]float64, len(totals)), make([]float64, table.features)
	own := table.sample(reference, new(listed))
	for k, i := range own.features {
		standard[i] = own.counts[k]
	}
	err = table.eachSample(ctx, func(s int, own listed) {
		logFactors[s] = trimmedMean(own, standard, totals[s], totals[reference]) * math.Ln2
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

// referenceSample has the most ordinary upper quartile, or if most of those are 0 the greatest sum of square roots.
func referenceSample(ctx context.Context, table Counts, totals []float64) (int, error) {
	// Features with no counts at all are left out.
	seen := make([]atomic.Bool, table.features)
	_ = table.eachSample(ctx, func(_ int, own listed) { // The next pass reports a cancellation.
		for _, i := range own.features {
			if !seen[i].Load() {
				seen[i].Store(true)
			}
		}
	})
	features := 0
	for i := range seen {
		if seen[i].Load() {
			features++
		}
	}
	quartiles, roots := make([]float64, len(totals)), make([]float64, len(totals))
	err := table.eachSample(ctx, func(s int, own listed) {
		for _, count := range own.counts {
			roots[s] += math.Sqrt(count)
		}
		quartiles[s] = quantileWithZeros(own.counts, features-len(own.counts), 0.75) / totals[s]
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
func trimmedMean(sample listed, standard []float64, total, standardTotal float64) float64 {
	counts := sample.counts
	ratios, abundances, weights := make([]float64, 0, len(counts)), make([]float64, 0, len(counts)), make([]float64, 0, len(counts))
	for k, count := range counts {
		if i := sample.features[k]; standard[i] > 0 {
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
