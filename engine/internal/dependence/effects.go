package dependence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// subjectEffects holds what a Kalman filter makes of each subject's intercept, u, and of its slope, w.
type subjectEffects struct {
	*kalman
	u, w     []float64
	subjects []subjectSums
}

type subjectSums struct {
	start, end int
	uu, uw, ww float64
}

func newSubjectEffects(k *kalman, ends []int, line []float64) *subjectEffects {
	e := &subjectEffects{kalman: k, u: slices.Repeat([]float64{1}, len(line)), w: slices.Clone(line), subjects: make([]subjectSums, len(ends))}
	k.apply(e.u)
	k.apply(e.w)
	start := 0
	for i, end := range ends {
		u, w := e.u[start:end], e.w[start:end]
		e.subjects[i], start = subjectSums{start, end, floats.Dot(u, u), floats.Dot(u, w), floats.Dot(w, w)}, end
	}
	return e
}

// seriesFilter whitens each series, then shrinks it along its subject's intercept, and then along its slope.
type seriesFilter struct {
	*subjectEffects
	// These are variances, relative to that of the series.
	intercepts, slopes float64
}

// shrinkage is the c for which (I + variance·vvᵀ)^(−½) = I − c·vvᵀ, given |v|².
func shrinkage(variance, squared float64) float64 {
	root := math.Sqrt(1 + float64(variance*squared))
	return variance / (root * (root + 1))
}

// steps returns the shrinkage along u, which turns w into w − moved·u, and the squared length of that.
func (f *seriesFilter) steps(s subjectSums) (first, moved, squared float64) {
	first = shrinkage(f.intercepts, s.uu)
	moved = first * s.uw
	return first, moved, max(0, s.ww-float64(moved*(2*s.uw-float64(moved*s.uu))))
}

func (f *seriesFilter) apply(v []float64) {
	f.kalman.apply(v)
	f.shrink(v, false)
}

func (f *seriesFilter) applyTransposed(v []float64) {
	f.shrink(v, true)
	f.kalman.applyTransposed(v)
}

func (f *seriesFilter) shrink(v []float64, slopeFirst bool) {
	if f.intercepts == 0 && f.slopes == 0 {
		return
	}
	var first, moved, squared, second float64
	for i, s := range f.subjects {
		// Subjects seen at the same times share their roots.
		if i == 0 || s.uu != f.subjects[i-1].uu || s.uw != f.subjects[i-1].uw || s.ww != f.subjects[i-1].ww {
			if first, moved, squared = f.steps(s); f.slopes > 0 {
				second = shrinkage(f.slopes, squared)
			}
		}
		u, w, values := f.u[s.start:s.end], f.w[s.start:s.end], v[s.start:s.end]
		var uv, wv float64
		for i, value := range values {
			uv, wv = uv+float64(u[i]*value), wv+float64(w[i]*value)
		}
		alongU, alongW := float64(first*uv), 0.0
		if f.slopes > 0 {
			overlap := s.uw - float64(moved*s.uu)
			if projection := wv - float64(moved*uv); slopeFirst {
				alongW = second * projection
				alongU = float64(first * (uv - float64(alongW*overlap)))
			} else {
				alongW = second * (projection - float64(alongU*overlap))
			}
			alongU -= float64(alongW * moved)
		}
		for i := range values {
			values[i] -= float64(alongU*u[i]) + float64(alongW*w[i])
		}
	}
}

func (f *seriesFilter) logDet() float64 {
	sum := f.kalman.logDet
	for _, s := range f.subjects {
		_, _, squared := f.steps(s)
		sum += math.Log((1 + float64(f.intercepts*s.uu)) * (1 + float64(f.slopes*squared)))
	}
	return sum
}
