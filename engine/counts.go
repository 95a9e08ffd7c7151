package engine

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"biview/engine/internal/libsize"
	"biview/internal/base/naming"
	"biview/internal/base/packed"
)

// priorCount is added to a count in a sample of mean size before taking logs, as in edgeR's cpm.
const priorCount = 2

func (v *workingView) allFeatures() [][]float64 {
	features := make([][]float64, len(v.features))
	for i := range features {
		features[i] = v.feature(i)
	}
	return features
}

// totals sums each sample's counts as read, over the features from first on that are a step apart.
func (v *workingView) totals(first, step int) []float64 {
	totals, space := make([]float64, len(v.samples)), make([]float64, len(v.samples))
	m, sparse := v.packed.(*packed.Sparse)
	for i := first; i < len(v.features); i += step {
		if !sparse {
			libsize.Add(totals, v.asRead(i, space))
			continue
		}
		samples, counts := m.Entries(i)
		for k, s := range samples {
			libsize.Add(totals[s:], counts[k:k+1])
		}
	}
	return totals
}

// effectiveSizes returns the samples' library sizes: by the median of ratios
// under that transform, and otherwise by TMM. It needs the values as read.
func (v *workingView) effectiveSizes(ctx context.Context) (sizes []float64, err error) {
	if v.sizes != nil {
		return v.sizes, nil
	}
	totals := v.totals(0, 1)
	var empty []string
	for s, id := range v.sampleIDs() {
		if totals[s] == 0 || missing(totals[s]) {
			empty = append(empty, id)
		}
	}
	if empty != nil {
		return nil, fmt.Errorf("%s has no counts in %s, so the depth is not known; leave out %s with --drop-samples", v.table.Source, naming.Counted(len(empty), "sample"), naming.Examples(empty))
	}
	var features libsize.Counts
	if m, sparse := v.packed.(*packed.Sparse); sparse {
		features = libsize.Sparse(m)
	} else {
		features = libsize.Dense(v.allFeatures())
	}
	if v.transform != MedianRatio {
		v.sizes, err = libsize.TMM(ctx, features, totals)
		return v.sizes, err
	}
	sizes, sparse, err := libsize.MedianOfRatios(ctx, features, totals)
	if v.sizes = sizes; sparse {
		v.log.notef("%s: nearly every feature has a zero, so the size factors come from positive counts alone", v.table.Source)
	}
	return sizes, err
}

func (v *workingView) newLogCPM(ctx context.Context) (transformer, error) {
	if err := v.checkNotNegative(); err != nil {
		return nil, err
	}
	sizes, err := v.effectiveSizes(ctx)
	if err != nil {
		return nil, err
	}
	// Two counts would swamp proportions, which take half their least positive value instead.
	prior := float64(priorCount)
	if !v.report.Distribution.Integers && stat.Mean(sizes, nil) < 1000 {
		prior = v.leastPositive() / 2
	}
	priorShare := prior / stat.Mean(sizes, nil)
	return func(t tally, _ *scratch) {
		for k, value := range t.values {
			t.values[k] = math.Log2((value/sizes[t.sample(k)] + priorShare) / (1 + 2*priorShare) * 1e6)
		}
	}, nil
}
