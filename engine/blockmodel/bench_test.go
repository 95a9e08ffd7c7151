package blockmodel_test

import (
	"fmt"
	"runtime"
	"testing"

	"biview/engine/blockmodel"
	"biview/sample"
)

// BenchmarkPaper times each method with its defaults, which are the paper's ten
// starts and ten chains of 6,000 sweeps, on the paper's largest table.
func BenchmarkPaper(b *testing.B) {
	k := []int{6, 9}
	table := simulate(b, sample.BlockOptions{Levels: []int{100, 150}, K: k}).Table
	for _, method := range methods {
		b.Run(string(method), func(b *testing.B) {
			for b.Loop() {
				if _, err := blockmodel.Fit(b.Context(), table, blockmodel.Options{K: k, Method: method}, nil); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(blockmodel.EstimateCost([]int{100, 150}, 15000, blockmodel.Options{K: k, Method: method}).Seconds, "estimated-cpu-s")
		})
	}
}

// BenchmarkGrowth fits tables of 1, 10 and 100 times the cells. Growth is linear
// when a cell's time and memory, as ratios to those in the smallest, stay near or under 1.
func BenchmarkGrowth(b *testing.B) {
	k := []int{6, 9}
	for _, method := range methods {
		var firstTime, firstBytes float64
		for _, levels := range [][]int{{100, 150}, {316, 474}, {1000, 1500}} {
			b.Run(fmt.Sprintf("%s/%dx%d", method, levels[0], levels[1]), func(b *testing.B) {
				table := simulate(b, sample.BlockOptions{Levels: levels, K: k}).Table
				o := blockmodel.Options{K: k, Method: method, Starts: 2, BurnIn: 10, Thin: 2, Draws: 5}
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				for b.Loop() {
					if _, err := blockmodel.Fit(b.Context(), table, o, nil); err != nil {
						b.Fatal(err)
					}
				}
				runtime.ReadMemStats(&after)
				cells := float64(b.N * len(table.Values))
				time, bytes := float64(b.Elapsed())/cells, float64(after.TotalAlloc-before.TotalAlloc)/cells
				if firstTime == 0 {
					firstTime, firstBytes = time, bytes
				}
				b.ReportMetric(bytes, "B/cell")
				b.ReportMetric(time/firstTime, "time-ratio")
				b.ReportMetric(bytes/firstBytes, "memory-ratio")
			})
		}
	}
}
