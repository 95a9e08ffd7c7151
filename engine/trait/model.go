package trait

import (
	"math"
	"slices"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/stats"
	"biview/internal/base/naming"
)

// leastResidual is the fewest degrees of freedom that a test must leave.
const leastResidual = 3

// model is what all the tests of one trait share.
type model struct {
	data *engine.Dataset
	// samples are those that have the trait, and subjects groups them if it is constant within each.
	samples  []int
	subjects [][]int
	// columns span what the trait adds to the covariates, and have a place for every sample.
	columns        [][]float64
	signed, ranked bool
	// covariates is an orthonormal basis of what was regressed out, on the samples.
	covariates kernel.Vectors
	// leastLogP is the chance that a reordering leaves the trait as it is.
	leastLogP float64
}

func newModel(d *engine.Dataset, t Trait) *model {
	m := &model{data: d}
	for s, value := range t.Values {
		if !isMissing(value) {
			m.samples = append(m.samples, s)
		}
	}
	if len(m.samples) == 0 {
		return m
	}
	values := m.pick(t.Values)
	var columns [][]float64
	if t.Groups {
		columns = indicators(values)
	} else {
		columns = make([][]float64, 1)
		columns[0], m.ranked = rankIfHeavyTailed(values)
	}
	m.signed = len(columns) == 1
	if m.covariates = d.Removed; len(m.samples) < len(d.Samples) {
		m.covariates = newDirections(nil, mapVectors(d.Removed, m.pick))
	}
	var added kernel.Vectors
	for _, column := range columns {
		if direction := centred(column); makeOrthonormal(direction, m.covariates, added) {
			added = append(added, direction)
			m.columns = append(m.columns, spread(direction, m.samples, len(t.Values)))
		}
	}
	if m.subjects = constantWithin(t, m.samples); m.subjects != nil {
		values = nil
		for _, visits := range m.subjects {
			values = append(values, t.Values[visits[0]])
		}
	}
	m.leastLogP = logChanceOfSameOrder(values, t.Groups)
	return m
}

func indicators(labels []float64) (columns [][]float64) {
	for _, label := range slices.Compact(slices.Sorted(slices.Values(labels)))[1:] {
		column := make([]float64, len(labels))
		for s := range column {
			if labels[s] == label {
				column[s] = 1
			}
		}
		columns = append(columns, column)
	}
	return columns
}

// spread puts centred values at their samples' places among n. The other
// samples stay at the mean, where they disturb the whitening least.
func spread(values []float64, samples []int, n int) []float64 {
	column := make([]float64, n)
	for i, value := range values {
		column[samples[i]] = value
	}
	return column
}

func (m *model) pick(values []float64) []float64 { return naming.Pick(values, m.samples) }

// test takes a score and the model's columns, whitened alike. What is white stays
// so when samples are left out, so missing values need no second fit.
func (m *model) test(score []float64, columns [][]float64) Association {
	a := Association{Effect: math.NaN(), Count: len(m.samples), Ranked: m.ranked}
	reduce, covariates := m.pick, m.covariates
	if m.subjects != nil {
		reduce = newSubjectMeans(m.subjects, score).of
		a.Count, a.BySubject = len(m.subjects), true
		covariates = newDirections(nil, mapVectors(m.data.Removed, reduce))
	}
	directions := newDirections(covariates, mapVectors(columns, reduce))
	freedom := a.Count - len(covariates)
	if len(directions) == 0 || freedom-len(directions) < leastResidual {
		return a
	}
	response := reduce(score)
	// Adjusting breaks a sparse score's ties by the covariates, and ranks would magnify that.
	if len(m.data.Removed) == 1 && m.subjects == nil && !m.data.IsWhitened() {
		var ranked bool
		response, ranked = rankIfHeavyTailed(response)
		a.Ranked = a.Ranked || ranked
	}
	residual := newDirections(covariates, kernel.Vectors{response})
	if len(residual) == 0 {
		return a
	}
	r := make([]float64, len(directions))
	kernel.Dots(r, residual, directions)
	explained := min(kernel.SumSquares(r), 1-0x1p-52)
	if a.Effect = math.Sqrt(explained); m.signed {
		a.Effect = math.Copysign(a.Effect, r[0])
	}
	k := float64(len(directions))
	logP := stats.LogBetaTail(explained, k/2, (float64(freedom)-k)/2)
	a.Log10P = max(logP, null.GuardBetween(residual, directions, freedom).LogTail(explained), m.leastLogP) / math.Ln10
	return a
}

// logChanceOfSameOrder is the log of the share of reorderings that leave the values
// as they are, or only swap the labels of groups. No p-value can honestly be lower.
func logChanceOfSameOrder(values []float64, groups bool) float64 {
	sorted := slices.Sorted(slices.Values(values))
	logShare, ofSize := -stats.LogGamma(float64(len(values)+1)), map[int]int{}
	for len(sorted) > 0 {
		size := 1
		for size < len(sorted) && sorted[size] == sorted[0] {
			size++
		}
		logShare += stats.LogGamma(float64(size + 1))
		if ofSize[size]++; groups {
			logShare += math.Log(float64(ofSize[size]))
		}
		sorted = sorted[size:]
	}
	return min(0, logShare)
}
