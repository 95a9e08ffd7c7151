package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"biview/internal/base/packed"
	"biview/internal/base/parallel"
)

// Transform is a change of scale for a whole view. The empty one is [NoTransform].
type Transform string

// The transforms. Where a view has zeros, the logarithms first add a
// pseudocount c: 1 for counts, and otherwise half the least positive value.
const (
	// NoTransform leaves the values as they are.
	NoTransform Transform = "none"
	// Log is log(x + c).
	Log Transform = "log"
	// CLR is the centred log-ratio for compositions: log(x + c) less its mean
	// over all of the sample's features.
	CLR Transform = "clr"
	// Rank gives Spearman's correlation. Ties share their mean rank.
	Rank Transform = "rank"
	// RankNormal is Φ⁻¹((rank − ½)/n).
	RankNormal Transform = "rank-normal"
	// TMM is log₂ counts per million, with library sizes scaled by the trimmed
	// mean of M-values and a prior count of 2, as in edgeR.
	TMM Transform = "tmm"
	// MedianRatio is TMM with DESeq2's size factors, the median of ratios.
	MedianRatio Transform = "median-ratio"
)

func (t Transform) known() bool {
	return slices.Contains([]Transform{NoTransform, Log, CLR, Rank, RankNormal, TMM, MedianRatio}, t)
}

// transformer changes one feature's values, and leaves the missing ones missing.
type transformer func(t tally, scratch *scratch)

// newTransformer first divides by the depth, if that was asked for and the transform does not.
func (v *workingView) newTransformer(ctx context.Context) (transformer, error) {
	transform, err := v.newChangeOfScale(ctx)
	if err != nil || v.sizes == nil || slices.Contains([]Transform{CLR, TMM, MedianRatio}, v.transform) {
		return transform, err
	}
	relative := floats.ScaleTo(make([]float64, len(v.sizes)), float64(len(v.sizes))/floats.Sum(v.sizes), v.sizes)
	return func(t tally, scratch *scratch) {
		for k := range t.values {
			t.values[k] /= relative[t.sample(k)]
		}
		transform(t, scratch)
	}, nil
}

func (v *workingView) newChangeOfScale(ctx context.Context) (transformer, error) {
	switch v.transform {
	case Log, CLR:
		return v.newLogarithm(ctx)
	case TMM, MedianRatio:
		return v.newLogCPM(ctx)
	case Rank:
		return func(t tally, scratch *scratch) { t.rank(scratch.ranked) }, nil
	case RankNormal:
		return newRankNormal(len(v.samples)), nil
	}
	return func(tally, *scratch) {}, nil
}

// newLogarithm leaves it to the caller to subtract the view's centres.
func (v *workingView) newLogarithm(ctx context.Context) (transformer, error) {
	pseudocount, err := v.pseudocount()
	if err != nil {
		return nil, err
	}
	if v.transform == CLR {
		if v.centres, err = v.meanLogs(ctx, pseudocount); err != nil {
			return nil, err
		}
	}
	return func(t tally, _ *scratch) {
		for k, value := range t.values {
			t.values[k] = math.Log(value + pseudocount)
		}
	}, nil
}

func (v *workingView) checkNotNegative() error {
	for i, f := range v.features {
		if f.least < 0 {
			return fmt.Errorf("%s: the %s transform needs values of 0 or more, but feature %q has %g; "+
				"use rank or rank-normal, or transform the other view alone with --transform-x or --transform-y",
				v.table.Source, v.transform, v.featureNames()[i], f.least)
		}
	}
	return nil
}

func (v *workingView) leastPositive() float64 {
	least := math.Inf(1)
	for _, f := range v.features {
		least = min(least, f.leastPositive)
	}
	return least
}

func (v *workingView) pseudocount() (float64, error) {
	if err := v.checkNotNegative(); err != nil || v.report.Distribution.Zeros == 0 {
		return 0, err
	}
	pseudocount := v.leastPositive() / 2
	if v.report.Distribution.Integers {
		pseudocount = 1
	}
	v.log.notef("%s has zeros, so %.4g was added before taking logs", v.table.Source, pseudocount)
	return pseudocount, nil
}

// meanLogs returns each sample's mean log. The features are summed in a fixed
// number of parts, so that the rounding does not depend on the threads.
func (v *workingView) meanLogs(ctx context.Context, pseudocount float64) ([]float64, error) {
	if m, ok := v.packed.(*packed.Sparse); ok && pseudocount > 0 {
		return sparseMeanLogs(m, pseudocount), nil
	}
	const parts = 32
	n := len(v.samples)
	var sums, counts [parts][]float64
	err := parallel.For(ctx, parts, func(part int) {
		sums[part], counts[part] = make([]float64, n), make([]float64, n)
		space := make([]float64, n)
		for i := part; i < len(v.features); i += parts {
			for s, value := range v.asRead(i, space) {
				if !missing(value) {
					sums[part][s] += math.Log(value + pseudocount)
					counts[part][s]++
				}
			}
		}
	})
	if err != nil {
		return nil, err
	}
	for part := 1; part < parts; part++ {
		floats.Add(sums[0], sums[part])
		floats.Add(counts[0], counts[part])
	}
	floats.Div(sums[0], counts[0])
	return sums[0], nil
}

// sparseMeanLogs is meanLogs for a matrix with no gaps.
func sparseMeanLogs(m *packed.Sparse, pseudocount float64) []float64 {
	means, ofZero := make([]float64, m.Width), math.Log(pseudocount)
	for k, sample := range m.Columns {
		means[sample] += math.Log(m.Values[k]+pseudocount) - ofZero
	}
	features, _ := m.Size()
	for s, sum := range means {
		means[s] = ofZero + sum/float64(features)
	}
	return means
}

// rank replaces the observed values by their ranks from 1, and returns how many samples have one.
func (t tally) rank(space []rankedValue) (ranked int) {
	t.eachTie(space, func(tied []rankedValue, samples int) {
		for _, one := range tied {
			t.values[one.place] = float64(2*ranked+1+samples) / 2
		}
		ranked += samples
	})
	return ranked
}

func newRankNormal(n int) transformer {
	score := func(rank float64, of int) float64 { return mathext.NormalQuantile((rank - 0.5) / float64(of)) }
	// Ranks are whole or half numbers, so complete features share one table.
	byTwiceRank := make([]float64, 2*n+1)
	for twice := 2; twice <= 2*n; twice++ {
		byTwiceRank[twice] = score(float64(twice)/2, n)
	}
	return func(t tally, scratch *scratch) {
		count, values := t.rank(scratch.ranked), t.values
		for s, value := range values {
			if count == n {
				values[s] = byTwiceRank[int(2*value)]
			} else if !missing(value) {
				values[s] = score(value, count)
			}
		}
	}
}
