package dependence

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
)

// point is a place on a family's grid of parameters. The origin is independence.
type point [4]int

// family is a set of covariance matrices V between samples, each known up to a factor.
type family interface {
	// bounds are the least and the greatest point.
	bounds() (low, high point)
	// starts are tried before a search, so that it does not settle on a lesser peak.
	starts() []point
	filter(at point) filter
	// describe fills in the family's part of a Fit.
	describe(at point, fit *Fit)
	// enter returns copies of vectors in the coordinates in which the filters
	// work, which keep lengths and angles. leave writes them back.
	enter(vectors kernel.Vectors) kernel.Vectors
	leave(dst, entered kernel.Vectors)
}

// filter is a matrix W with WᵀW = V⁻¹. Its products overwrite their argument.
type filter interface {
	apply(v []float64)
	applyTransposed(v []float64)
	// logDet is log det V.
	logDet() float64
}

// Fit is the covariance chosen for one feature.
type Fit struct {
	// Subject and Kinship are shares of variance.
	Subject, Kinship float64
	// Apart from the subject's share, samples g typical gaps apart correlate by (1 − Nugget)·Rhoᵍ.
	Rho, Nugget float64
	// Slope is the variance of the subjects' slopes, relative to that of the series.
	Slope float64
}

// Median returns the median of each share, and as Rho that of the correlation over one typical gap.
func Median(fits []Fit) Fit {
	var subject, kinship, rho []float64
	for _, fit := range fits {
		subject, kinship, rho = append(subject, fit.Subject), append(kinship, fit.Kinship), append(rho, (1-fit.Nugget)*fit.Rho)
	}
	return Fit{Subject: median(subject), Kinship: median(kinship), Rho: median(rho)}
}

// odds is h/(1−h) at a level of a grid of shares h. Level 0 is none, and the
// others have log odds from least upwards: small shares matter in large groups,
// and so do small remainders.
func odds(level int, least, step float64) float64 {
	if level == 0 {
		return 0
	}
	return math.Exp(least + float64(level-1)*step)
}

func share(odds float64) float64 { return odds / (1 + odds) }

// diagonal is the filter of a diagonal V: the reciprocals of its standard deviations.
type diagonal []float64

func (d diagonal) apply(v []float64)           { floats.Mul(v[:len(d)], d) }
func (d diagonal) applyTransposed(v []float64) { d.apply(v) }

func (d diagonal) logDet() (sum float64) {
	for _, scale := range d {
		sum -= 2 * math.Log(scale)
	}
	return sum
}
