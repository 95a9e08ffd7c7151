package libsize

import (
	"context"
	"math"
)

// fewestComplete features with no zero make a usable median.
const fewestComplete = 5

// MedianOfRatios returns effective library sizes in proportion to DESeq2's size
// factors (Anders and Huber, Genome Biology 11, 2010): a sample's median ratio to
// the features' geometric means, among features with no zero. Where those are
// too few it uses every positive count, as DESeq2's "poscounts" does, and says so.
// Totals must be positive.
func MedianOfRatios(ctx context.Context, table Counts, totals []float64) (sizes []float64, sparse bool, err error) {
	logMeans, positives, space := make([]float64, table.features), make([]int, table.features), new(listed)
	completes := 0
	for s := 0; s < len(totals) && ctx.Err() == nil; s++ {
		own := table.sample(s, space)
		for k, i := range own.features {
			logMeans[i] += math.Log(own.counts[k]) / float64(len(totals))
			if positives[i]++; positives[i] == len(totals) {
				completes++
			}
		}
	}
	sparse = completes < min(fewestComplete, (table.features+1)/2)
	logFactors := make([]float64, len(totals))
	err = table.eachSample(ctx, func(s int, own listed) {
		var ratios []float64
		for k, i := range own.features {
			if sparse || positives[i] == len(totals) {
				ratios = append(ratios, math.Log(own.counts[k])-logMeans[i])
			}
		}
		logFactors[s] = quantile(ratios, 0.5) - math.Log(totals[s])
	})
	return scaled(totals, logFactors), sparse, err
}
