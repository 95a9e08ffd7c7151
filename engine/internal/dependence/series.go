package dependence

import (
	"math"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/stat"

	"biview/engine/internal/kernel"
)

// The axes of a seriesFamily's grid.
const (
	subjectAxis = iota
	rhoAxis
	nuggetAxis
	slopeAxis
)

const (
	// A subject's share has log odds within ±shareLimit.
	shareLimit = 7
	// Fisher's z of ρ runs from −2 to 4.
	rhoStep, lowestRho, highestRho = 0.1, -20, 40
	// The nugget's log odds run from −3 to 5.
	leastNugget, nuggetStep, highestNugget = -3, 0.5, 17
	// The log odds of slopes run from −4 to 4. Features get them only if as a whole they reach commonSlope.
	leastSlope, slopeStep, highestSlope, commonSlope = -4, 0.5, 17, 4
	// keptGains bounds the samples, over all of a family's Kalman filters, whose gains are kept.
	keptGains = 4 << 20
)

// seriesFamily is the covariance of subjects, of time, or of both. Within a subject,
//
//	V = h + (1 − h)·((1 − ν)·ρ^gap + ν·I + s·ttᵀ)
//
// and subjects are independent. The nugget ν is noise that passes at once; without
// it, a slow drift under such noise would survive. s is the variance of the subjects'
// own slopes in standardised time t. Each product takes time linear in n.
type seriesFamily struct {
	// order lists the samples series after series, and ends where each series ends.
	order, ends []int
	// gaps is the time since the sample before, in typical gaps, or +Inf at the start of a series.
	gaps []float64
	// line is t, or 0 if there are no slopes.
	line      []float64
	low, high point
	shareStep float64

	known sync.Map
	kept  atomic.Int64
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
	if d.Subject != nil && len(f.ends) < d.Samples {
		f.high[subjectAxis] = int(2*shareLimit/f.shareStep) + 1
	}
	if f.line = make([]float64, len(f.order)); typical > 0 && len(f.ends) > 1 {
		f.high[slopeAxis] = highestSlope
		mean, sd := stat.MeanStdDev(d.Time, nil)
		for i, s := range f.order {
			f.line[i] = (d.Time[s] - mean) / sd
		}
	}
	return f
}

// dropRareSlopes spares each feature a search for slopes that the typical one lacks.
func (f *seriesFamily) dropRareSlopes(typical *point) {
	if typical[slopeAxis] < commonSlope {
		f.high[slopeAxis], typical[slopeAxis] = 0, 0
	}
}

// newResidualFamily is a further autoregression. Two in a row whiten a series that is smoother than one can.
func newResidualFamily(d *Design) *seriesFamily {
	f := newSeriesFamily(d)
	f.high = point{rhoAxis: highestRho}
	return f
}

func (f *seriesFamily) bounds() (low, high point) { return f.low, f.high }

func (f *seriesFamily) starts() []point {
	half := f.high[subjectAxis] / 2
	if f.high[rhoAxis] == 0 {
		return []point{{half}, {half * 3 / 4}}
	}
	return []point{{half}, {0, 8, 0}, {half, 8, 0}, {0, 20, 8}, {half, 0, 0, 9}}
}

func (f *seriesFamily) subjectOdds(at point) float64 {
	return odds(at[subjectAxis], -shareLimit, f.shareStep)
}

func (f *seriesFamily) describe(at point, fit *Fit) {
	fit.Slope = odds(at[slopeAxis], leastSlope, slopeStep)
	fit.Subject = share(f.subjectOdds(at))
	fit.Rho = math.Tanh(float64(at[rhoAxis]) * rhoStep)
	fit.Nugget = share(odds(at[nuggetAxis], leastNugget, nuggetStep))
}

func (f *seriesFamily) enter(vectors kernel.Vectors) kernel.Vectors {
	entered := kernel.NewVectors(len(vectors), len(f.order))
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
	return &seriesFilter{f.effects(at), f.subjectOdds(at), odds(at[slopeAxis], leastSlope, slopeStep)}
}

func (f *seriesFamily) effects(at point) *subjectEffects {
	at[subjectAxis], at[slopeAxis] = 0, 0
	if known, ok := f.known.Load(at); ok {
		return known.(*subjectEffects)
	}
	var fit Fit
	f.describe(at, &fit)
	e := newSubjectEffects(newKalman(f.gaps, fit.Rho, fit.Nugget), f.ends, f.line)
	if f.kept.Add(int64(len(f.gaps))) <= keptGains {
		f.known.Store(at, e)
	}
	return e
}
