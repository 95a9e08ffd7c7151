package parts

import (
	"math"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/vector"
)

// rotatedLoadings returns the signals' singular vectors, X's stacked on Y's, rotated by varimax.
func rotatedLoadings(m *members, scores [2]scores) kernel.Vectors {
	x, y := m.correlate(0, scores[1]), m.correlate(1, scores[0])
	loadings := make(kernel.Vectors, len(x))
	for i := range loadings {
		vector.Normalise(x[i])
		vector.Normalise(y[i])
		loadings[i] = slices.Concat(x[i], y[i])
	}
	varimax(loadings)
	return loadings
}

// varimax rotates pairs of loadings in turn, to maximise the variance of their
// squares (Kaiser, Psychometrika 23, 1958). Rows are not normalised, so that
// members with little of any signal have little say.
func varimax(loadings kernel.Vectors) {
	const mostSweeps, negligibleSine = 50, 2e-3
	work := kernel.NewVectors(3, len(loadings[0]))
	for i := range work[2] {
		work[2][i] = 1
	}
	for sweep, turned := 0, true; turned && sweep < mostSweeps; sweep++ {
		turned = false
		for i, a := range loadings {
			for _, b := range loadings[:i] {
				cos, sin := bestTurn(a, b, work)
				if math.Abs(sin) < negligibleSine {
					continue
				}
				turned = true
				for k, x := range a {
					a[k], b[k] = float64(cos*x)+float64(sin*b[k]), float64(cos*b[k])-float64(sin*x)
				}
			}
		}
	}
}

// bestTurn returns the cosine and sine of Kaiser's angle. work has two spare vectors and one of ones.
func bestTurn(a, b []float64, work kernel.Vectors) (cos, sin float64) {
	u, v, b := work[0][:len(a)], work[1][:len(a)], b[:len(a)]
	for k, x := range a {
		u[k], v[k] = (x-b[k])*(x+b[k]), 2*x*b[k]
	}
	var sums [6]float64
	kernel.Dots(sums[:], work[:2], work)
	uu, uv, sumU, vv, sumV, n := sums[0], sums[1], sums[2], sums[4], sums[5], float64(len(a))
	sin4, cos4 := 2*(uv-sumU*sumV/n), uu-vv-(sumU-sumV)*(sumU+sumV)/n
	length := math.Sqrt(float64(sin4*sin4) + float64(cos4*cos4))
	if length < vector.Tiny {
		return 1, 0
	}
	cos2 := math.Sqrt(max(0, 1+cos4/length) / 2)
	return math.Sqrt((1 + cos2) / 2), math.Copysign(math.Sqrt(max(0, 1-cos2)/2), sin4)
}
