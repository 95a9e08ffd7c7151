package lanes

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 {
		combine, multiply, softmax, weigh = combineAVX2, multiplyAVX2, softmaxAVX2, weighAVX2
		addThenDot, sparseDots = addThenDotAVX2, sparseDotsAVX2
	}
}

//go:noescape
func combineAVX2(sum *Row, weights []float64, rows []Row)

//go:noescape
func multiplyAVX2(products, rows []Row, by *Row)

//go:noescape
func softmaxAVX2(scores []Row, totals, means *Row)

//go:noescape
func weighAVX2(running []Eight, gaussians []Gaussians, weights []float32, y float32)

//go:noescape
func addThenDotAVX2(v []float64, factor float64, added, next []float64) float64

//go:noescape
func sparseDotsAVX2(dst *[EntryRows]float64, entries []Entries, v []float64)
