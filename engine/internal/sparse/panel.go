package sparse

import (
	"context"
	"math"
	"sync"

	"biview/engine/internal/kernel"
	"biview/internal/base/memory"
	"biview/internal/base/parallel"
)

const (
	// width is how many vectors are multiplied in one pass over the non-zeros.
	width = 32
	// blockSamples of a panel stay in the second-level cache while runFeatures lists go through them.
	blockSamples, runFeatures = 2048, 256
)

// row has a number for each vector of a panel, which has a row for each sample.
type row = [width]float64

// The routines in use, which init replaces where there is assembly. Each goes through a list,
// less its background, up to the first sample beyond the panel, and says how far that was.
var (
	// gather adds each value times its sample's row to sum.
	gather = gatherGo
	// scatter adds each value times weights to its sample's row.
	scatter = scatterGo
)

func gatherGo(sum *row, panel []row, samples []int32, values []float64, background float64) int {
	for k, i := range samples {
		if int(i) >= len(panel) {
			return k
		}
		value := values[k] - background
		for j, v := range &panel[i] {
			sum[j] = math.FMA(value, v, sum[j])
		}
	}
	return len(samples)
}

func scatterGo(weights *row, panel []row, samples []int32, values []float64, background float64) int {
	for k, i := range samples {
		if int(i) >= len(panel) {
			return k
		}
		value, sum := values[k]-background, &panel[i]
		for j, weight := range weights {
			sum[j] = math.FMA(value, weight, sum[j])
		}
	}
	return len(samples)
}

// sweep takes each list with its row through the panel, a block of samples at a time.
func sweep(ctx context.Context, routine func(*row, []row, []int32, []float64, float64) int, features []feature, rows, panel []row) {
	done := make([]int, len(features))
	for end := 0; end < len(panel) && ctx.Err() == nil; {
		end = min(len(panel), end+blockSamples)
		for k := range features {
			f := &features[k]
			done[k] += routine(&rows[k], panel[:end], f.samples[done[k]:], f.values[done[k]:len(f.samples)], f.background)
		}
	}
}

// gatherAll hands each list's products with a panel to use, from any goroutine.
func gatherAll(ctx context.Context, features []feature, panel []row, use func(k int, products *row)) {
	length := min(runFeatures, max(16, len(features)/parallel.Workers()))
	_ = parallel.ForEach(ctx, (len(features)+length-1)/length, func() func(int) {
		sums := make([]row, length)
		return func(run int) {
			some := features[run*length : min(len(features), (run+1)*length)]
			clear(sums)
			sweep(ctx, gather, some, sums, panel)
			for k := range some {
				use(run*length+k, &sums[k])
			}
		}
	})
}

// fill sets a panel's first columns to the vectors, and the rest to zero.
func fill(panel []row, vectors kernel.Vectors) {
	const stretch = 64
	for from := 0; from < len(panel); from += stretch {
		rows := panel[from:min(len(panel), from+stretch)]
		clear(rows)
		for j, v := range vectors {
			for i, value := range v[from:][:len(rows)] {
				rows[i][j%width] = value
			}
		}
	}
}

// borrowPanel returns a panel, which is not cleared.
func borrowPanel(samples int) (panel []row, release func()) {
	held, _ := panels.Get().(*[]row)
	if held == nil || len(*held) < samples {
		held = new(memory.Block[row](samples))
	}
	return (*held)[:samples], func() { panels.Put(held) }
}

var panels sync.Pool
