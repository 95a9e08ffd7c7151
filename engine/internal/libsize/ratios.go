package libsize

import (
	"context"
	"math"

	"biview/internal/base/parallel"
)

// fewestComplete features with no zero make a usable median.
const fewestComplete = 5

// MedianOfRatios returns effective library sizes in proportion to DESeq2's size
// factors (Anders and Huber, Genome Biology 11, 2010): a sample's median ratio to
// the features' geometric means, among features with no zero. Where those are
// too few it uses every positive count, as DESeq2's "poscounts" does, and says so.
// Totals must be positive.
func MedianOfRatios(ctx context.Context, features [][]float64, totals []float64) (sizes []float64, sparse bool, err error) {
	logMeans, complete, completes := make([]float64, len(features)), make([]bool, len(features)), 0
	for i, counts := range features {
		complete[i] = true
		for _, count := range counts {
			if count > 0 && isCount(count) {
				logMeans[i] += math.Log(count) / float64(len(totals))
			} else {
				complete[i] = false
			}
		}
		if complete[i] {
			completes++
		}
	}
	sparse = completes < min(fewestComplete, (len(features)+1)/2)
	logFactors := make([]float64, len(totals))
	err = parallel.For(ctx, len(totals), func(s int) {
		var ratios []float64
		for i, count := range sample(features, s) {
			if count > 0 && (sparse || complete[i]) {
				ratios = append(ratios, math.Log(count)-logMeans[i])
			}
		}
		logFactors[s] = quantile(ratios, 0.5) - math.Log(totals[s])
	})
	return scaled(totals, logFactors), sparse, err
}
