package libsize

import (
	"context"
	"math"

	"biview/internal/base/packed"
	"biview/internal/base/parallel"
)

// Counts is a table of counts, read a sample at a time.
type Counts struct {
	features, samples int
	// sample lists one sample's positive counts in the order of their features, in space.
	sample func(s int, space *listed) listed
}

type listed struct {
	features []int32
	counts   []float64
}

func (l *listed) add(feature int32, count float64) {
	if count > 0 && count <= math.MaxFloat64 {
		l.features, l.counts = append(l.features, feature), append(l.counts, count)
	}
}

func (l *listed) reset() { l.features, l.counts = l.features[:0], l.counts[:0] }

// Dense takes features that each hold a count for each sample.
func Dense(features [][]float64) Counts {
	return Counts{len(features), len(features[0]), func(s int, space *listed) listed {
		space.reset()
		for i, feature := range features {
			space.add(int32(i), feature[s])
		}
		return *space
	}}
}

// Sparse takes a matrix with a row for each feature, and holds a copy of it.
func Sparse(features *packed.Sparse) Counts {
	bySample := features.Transposed().(*packed.Sparse)
	return Counts{bySample.Width, features.Width, func(s int, space *listed) listed {
		space.reset()
		features, counts := bySample.Entries(s)
		for k, feature := range features {
			space.add(feature, counts[k])
		}
		return *space
	}}
}

// eachSample calls do from several goroutines. It may reorder the counts.
func (c Counts) eachSample(ctx context.Context, do func(s int, own listed)) error {
	return parallel.ForEach(ctx, c.samples, func() func(int) {
		space := new(listed)
		return func(s int) { do(s, c.sample(s, space)) }
	})
}
