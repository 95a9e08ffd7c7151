package sparse

import (
	"os"

	"golang.org/x/sys/cpu"
)

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA && os.Getenv("BIVIEW_KERNEL") != "go" {
		gather, scatter = gatherAVX2, scatterAVX2
	}
}

//go:noescape
func gatherAVX2(own *row, panel []row, samples []int32, values []float64, background float64) int

//go:noescape
func scatterAVX2(own *row, panel []row, samples []int32, values []float64, background float64) int
