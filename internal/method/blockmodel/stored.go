package blockmodel

import (
	"errors"
	"slices"

	"biview/engine/blockmodel"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

// Stored implements [method.Result].
func (r *Model) Stored() workspace.Result { return r }

// FoundWith implements [workspace.Result].
func (r *Model) FoundWith() *param.Settings { return &r.Settings }

// Validate implements [workspace.Stored].
func (r *Model) Validate() error {
	if !r.consistent() {
		return errors.New("the blockmodel is inconsistent")
	}
	return nil
}

func (r *Model) consistent() bool {
	fit, ways := r.Fit, len(r.Ways)
	if fit == nil || ways < 2 || len(fit.K) != ways || len(fit.Memberships) != ways || len(fit.Alpha) != ways ||
		cellsOf(fit.K) != float64(len(fit.B)) || fit.Best < 0 || fit.Best >= len(fit.Traces) ||
		slices.ContainsFunc(fit.Traces, func(trace []float64) bool { return len(trace) == 0 }) {
		return false
	}
	for w, way := range r.Ways {
		k := fit.K[w]
		if k < 1 || len(way.Levels) == 0 || len(way.Groups) != k || len(fit.Alpha[w]) != k || len(fit.Memberships[w]) != len(way.Levels) ||
			slices.ContainsFunc(fit.Memberships[w], func(weights []float64) bool { return len(weights) != k }) ||
			way.Known != nil && (len(way.Known) != len(way.Levels) || !allWithin(slices.Concat(way.Known...), 0, k)) {
			return false
		}
	}
	otherWays := func(c blockmodel.Candidate) bool { return len(c.K) != ways }
	if r.Choice != nil && (len(r.Choice.K) != ways || len(r.Choice.Curve) == 0 || slices.ContainsFunc(r.Choice.Curve, otherWays)) {
		return false
	}
	return (r.Comparison == nil || r.Comparison.valid(len(r.Ways[0].Levels), fit.K[1])) &&
		(r.Prediction == nil || allWithin([]int{r.Prediction.Way}, 0, ways)) &&
		!slices.ContainsFunc(r.Enrichment, func(e Enrichment) bool { return !allWithin([]int{e.Way}, 0, 2) })
}

func allWithin(values []int, least, end int) bool {
	return len(values) == 0 || slices.Min(values) >= least && slices.Max(values) < end
}

func (c *Comparison) valid(features, k int) bool {
	outside := func(classes [2]int) bool { return classes[0] < 0 || !allWithin(classes[:], -1, k) }
	return len(c.Classes[0]) == features && len(c.Classes[1]) == features && !slices.ContainsFunc(slices.Concat(c.Classes[:]...), outside)
}
