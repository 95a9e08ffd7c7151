package dependence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"biview/engine/internal/kernel"
)

// The power of depth in a feature's variance runs from −2 to 2.
const powerStep, highestPower = 0.1, 20

// depthFamily gives each sample a variance that is a power of its depth. Shallow
// samples are noisy in both views at once, which widens the null distribution of
// a correlation although no mean depends on depth.
type depthFamily struct{ filters []diagonal }

func newDepthFamily(logDepth []float64) *depthFamily {
	f, centre := &depthFamily{}, stat.Mean(logDepth, nil)
	for level := -highestPower; level <= highestPower; level++ {
		scales := make(diagonal, len(logDepth))
		for s, size := range logDepth {
			scales[s] = math.Exp((centre - size) * float64(level) * powerStep / 2)
		}
		f.filters = append(f.filters, scales)
	}
	return f
}

func (f *depthFamily) bounds() (low, high point) { return point{-highestPower}, point{highestPower} }
func (f *depthFamily) starts() []point           { return nil }
func (f *depthFamily) filter(at point) filter    { return f.filters[at[0]+highestPower] }
func (f *depthFamily) describe(point, *Fit)      {}

func (f *depthFamily) enter(vectors kernel.Vectors) kernel.Vectors {
	return kernel.Split(slices.Concat(vectors...), len(f.filters[0]))
}

func (f *depthFamily) leave(dst, entered kernel.Vectors) {
	for v := range dst {
		copy(dst[v], entered[v])
	}
}
