package vector

import (
	"os"

	"golang.org/x/sys/cpu"
)

func init() {
	if cpu.X86.HasAVX2 && os.Getenv("BIVIEW_KERNEL") != "go" {
		dotQuads, addScaledQuads, scaleQuads = dotQuadsAVX2, addScaledQuadsAVX2, scaleQuadsAVX2
	}
}

//go:noescape
func dotQuadsAVX2(a, b []float64) (s0, s1, s2, s3 float64)

//go:noescape
func addScaledQuadsAVX2(v []float64, weight float64, from []float64)

//go:noescape
func scaleQuadsAVX2(v []float64, factor float64)
