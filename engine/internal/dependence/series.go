package dependence

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"biview/engine/internal/kernel"
)

// The axes of a seriesFamily's grid.
const (
	subjectAxis = iota
	rhoAxis
	nuggetAxis
)

const (
	// A subject's share has log odds within ±shareLimit.
	shareLimit = 7
	// Fisher's z of ρ runs from −2 to 4.
	rhoStep, lowestRho, highestRho = 0.1, -20, 40
	// The nugget's log odds run from −3 to 5.
	leastNugget, nuggetStep, highestNugget = -3, 0.5, 17
	// keptGains bounds the samples, over all of a family's Kalman filters, whose gains are kept.
	keptGains = 4 << 20
)

// seriesFamily is the covariance of subjects, of time, or of both. Within a subject,
//
//	V = h + (1 − h)·((1 − ν)·ρ^gap + ν·I)
//
// and subjects are independent. The nugget ν is noise that passes at once; without
// it, a slow drift under such noise would survive. Each product takes time linear in n.
type seriesFamily struct {
	// order lists the samples series after series, and ends where each series ends.
	order, ends []int
	// gaps is the time since the sample before, in typical gaps, or +Inf at the start of a series.
	gaps      []float64
	low, high point
	shareStep float64

	kalmans sync.Map
	kept    atomic.Int64
}

func newSeriesFamily(d *Design) *seriesFamily {
	f := &seriesFamily{shareStep: 0.125}
	typical := d.TypicalGap()
	for _, samples := range d.Series() {
		for i, s := range samples {
			gap := math.Inf(1)
			if i > 0 && typical > 0 {
				gap = (d.Time[s] - d.Time[samples[i-1]]) / typical
			}
			f.order, f.gaps = append(f.order, s), append(f.gaps, gap)
		}
		f.ends = append(f.ends, len(f.order))
	}
	if typical > 0 {
		f.low[rhoAxis], f.high[rhoAxis], f.high[nuggetAxis] = lowestRho, highestRho, highestNugget
		f.shareStep *= 2
	}
	if d.Subject != nil {
		f.high[subjectAxis] = int(2*shareLimit/f.shareStep) + 1
	}
	return f
}

func (f *seriesFamily) bounds() (low, high point) { return f.low, f.high }

func (f *seriesFamily) starts() []point {
	half := f.high[subjectAxis] / 2
	if f.high[rhoAxis] == 0 {
		return []point{{half}, {half * 3 / 4}}
	}
	return []point{{half}, {0, 8, 0}, {half, 8, 0}, {0, 20, 8}}
}

func (f *seriesFamily) subjectOdds(at point) float64 {
	return odds(at[subjectAxis], -shareLimit, f.shareStep)
}

func (f *seriesFamily) describe(at point, fit *Fit) {
	fit.Subject = share(f.subjectOdds(at))
	fit.Rho = math.Tanh(float64(at[rhoAxis]) * rhoStep)
	fit.Nugget = share(odds(at[nuggetAxis], leastNugget, nuggetStep))
}

func (f *seriesFamily) enter(vectors kernel.Vectors) kernel.Vectors {
	entered := newVectors(len(vectors), len(f.order))
	for v, vector := range vectors {
		for i, s := range f.order {
			entered[v][i] = vector[s]
		}
	}
	return entered
}

func (f *seriesFamily) leave(dst, entered kernel.Vectors) {
	for v, vector := range entered {
		for i, s := range f.order {
			dst[v][s] = vector[i]
		}
	}
}

func (f *seriesFamily) filter(at point) filter {
	return &seriesFilter{f.kalman(at), f.ends, f.subjectOdds(at)}
}

func (f *seriesFamily) kalman(at point) *kalman {
	at[subjectAxis] = 0
	if known, ok := f.kalmans.Load(at); ok {
		return known.(*kalman)
	}
	var fit Fit
	f.describe(at, &fit)
	k := newKalman(f.gaps, fit.Rho, fit.Nugget)
	k.constant = slices.Repeat([]float64{1}, len(f.gaps))
	k.apply(k.constant)
	if f.kept.Add(int64(len(f.gaps))) <= keptGains {
		f.kalmans.Store(at, k)
	}
	return k
}

// seriesFilter whitens each series, and then shrinks what is left of its subject's mean.
type seriesFilter struct {
	kalman *kalman
	ends   []int
	odds   float64
}

func (f *seriesFilter) apply(v []float64) {
	f.kalman.apply(v)
	f.shrinkMeans(v)
}

func (f *seriesFilter) applyTransposed(v []float64) {
	f.shrinkMeans(v)
	f.kalman.applyTransposed(v)
}

// shrinkMeans multiplies each subject's values by (I + odds·uuᵀ)^(−½), where u is a whitened constant.
func (f *seriesFilter) shrinkMeans(v []float64) {
	if f.odds == 0 {
		return
	}
	start := 0
	for _, end := range f.ends {
		u, values := f.kalman.constant[start:end], v[start:end]
		var along, squared float64
		for i, weight := range u {
			along += float64(weight * values[i])
			squared += float64(weight * weight)
		}
		cut := along / squared * (1 - 1/math.Sqrt(1+float64(f.odds*squared)))
		for i, weight := range u {
			values[i] -= float64(cut * weight)
		}
		start = end
	}
}

func (f *seriesFilter) logDet() float64 {
	sum, start := f.kalman.logDet, 0
	for _, end := range f.ends {
		squared := 0.0
		for _, weight := range f.kalman.constant[start:end] {
			squared += float64(weight * weight)
		}
		sum, start = sum+math.Log1p(f.odds*squared), end
	}
	return sum
}
