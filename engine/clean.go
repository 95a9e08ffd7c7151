package engine

import (
	"cmp"
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/adjusted"
	"biview/internal/base/naming"
)

// status is what cleaning does with a feature.
type status uint8

const (
	kept status = iota
	tooOftenMissing
	constant
	rarelyVarying
	explained
	sameWithinSubjects
)

// clean decides each feature's status, and transforms and standardises those that stay.
func (v *workingView) clean(ctx context.Context, options PrepareOptions, removed [][]float64) error {
	v.warnOfOddValues()
	transform, err := v.newTransformer(ctx)
	if err != nil {
		return err
	}
	// The allowance keeps a share such as 0.2 of 15 samples from rounding the wrong way.
	const allowance = 1e-9
	n := float64(len(v.samples))
	mostMissing, leastVarying := options.maxMissing()*n+allowance, options.MinVarying*n-allowance
	cleanFeature := v.newCleaner(transform, removed)
	return v.eachFeature(ctx, func(i int, scratch *scratch) {
		switch f := &v.features[i]; {
		case float64(f.missing) > mostMissing || int(f.missing) == len(v.samples):
			f.status = tooOftenMissing
		case f.least == f.most:
			f.status = constant
		case leastVarying > 0 && v.tally(i, scratch).variesInFewer(leastVarying, scratch):
			f.status = rarelyVarying
		default:
			f.status = cleanFeature(i, v.tally(i, scratch), scratch)
		}
	})
}

// newCleaner returns a function that transforms, fills and standardises feature i, given its tally.
func (v *workingView) newCleaner(transform transformer, removed [][]float64) func(i int, t tally, scratch *scratch) status {
	if v.packed != nil {
		return v.newCompactCleaner(transform, removed)
	}
	return func(i int, t tally, scratch *scratch) status {
		if transform(t, scratch); v.centres != nil {
			floats.Sub(t.values, v.centres)
		}
		if v.features[i].missing > 0 {
			fillWithMean(t.values)
		}
		if v.ownCurve != nil {
			if status := standardise(t.values, v.ownCurve); status != kept {
				return status
			}
		}
		return standardise(t.values, removed)
	}
}

func (o PrepareOptions) maxMissing() float64 {
	return max(0, cmp.Or(o.MaxMissing, DefaultMaxMissing))
}

// observed copies the values that are not missing into space.
func observed(values, space []float64) []float64 {
	space = space[:0]
	for _, value := range values {
		if !missing(value) {
			space = append(space, value)
		}
	}
	return space
}

func fillWithMean(values []float64) { fillGaps(values, observedMean(values)) }

func observedMean(values []float64) float64 {
	mean, count := 0.0, 0.0
	for _, value := range values {
		if !missing(value) {
			count++
			mean += value/count - mean/count
		}
	}
	return mean
}

func fillGaps(values []float64, with float64) {
	for i, value := range values {
		if missing(value) {
			values[i] = with
		}
	}
}

// standardise makes values orthogonal to the basis, whose first vector is the
// intercept, and of unit length, unless only rounding error would be left.
func standardise(values []float64, basis [][]float64) status {
	return statusAfter(adjusted.Standardise(values, basis))
}

func statusAfter(outcome adjusted.Outcome) status {
	return [...]status{adjusted.Kept: kept, adjusted.Constant: constant, adjusted.Explained: explained}[outcome]
}

func (v *workingView) reportDropped(options PrepareOptions) {
	reasons := [...]string{
		tooOftenMissing:    fmt.Sprintf("missing in over %.4g%% of samples (--max-missing)", 100*options.maxMissing()),
		constant:           "constant",
		rarelyVarying:      fmt.Sprintf("varying in under %.4g%% of samples (--min-varying)", 100*options.MinVarying),
		explained:          "constant after adjustment",
		sameWithinSubjects: "constant within each subject (--subject)",
	}
	var names [len(reasons)][]string
	for i, name := range v.featureNames() {
		if status := v.features[i].status; status != kept {
			names[status] = append(names[status], name)
		}
	}
	for status, dropped := range names {
		if dropped != nil {
			v.report.DroppedFeatures = append(v.report.DroppedFeatures, Dropped{reasons[status], dropped})
			v.log.notef("%s: dropped %s as %s: %s", v.table.Source, naming.Counted(len(dropped), "feature"), reasons[status], naming.Examples(dropped))
		}
	}
	if filled := v.report.FilledValues; filled > 0 {
		v.log.notef("%s: filled %s with the feature's mean", v.table.Source, naming.Counted(filled, "missing value"))
	}
}
