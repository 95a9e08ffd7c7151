package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	return v.eachFeature(ctx, func(i int, scratch *scratch) {
		f, values := &v.features[i], v.feature(i)
		switch {
		case float64(f.missing) > mostMissing || int(f.missing) == len(values):
			f.status = tooOftenMissing
		case f.least == f.most:
			f.status = constant
		case leastVarying > 0 && float64(countVarying(values, scratch.values)) < leastVarying:
			f.status = rarelyVarying
		default:
			transform(values, scratch)
			if f.missing > 0 {
				fillWithMean(values)
			}
			f.status = standardise(values, removed)
		}
	})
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

// countVarying counts the observed values that differ from the commonest one.
func countVarying(values, space []float64) int {
	sorted := observed(values, space)
	slices.Sort(sorted)
	longest, start := 0, 0
	for i, value := range sorted {
		if value != sorted[start] {
			start = i
		}
		longest = max(longest, i-start+1)
	}
	return len(sorted) - longest
}

func fillWithMean(values []float64) {
	mean, count := 0.0, 0.0
	for _, value := range values {
		if !missing(value) {
			count++
			mean += value/count - mean/count
		}
	}
	for i, value := range values {
		if missing(value) {
			values[i] = mean
		}
	}
}

// standardise makes values orthogonal to the basis, whose first vector is the
// intercept, and of unit length, unless only rounding error would be left.
func standardise(values []float64, basis [][]float64) status {
	largest := 0.0
	for _, value := range values {
		if size := math.Abs(value); size > largest {
			largest = size
		}
	}
	// Scaling by a power of two is exact, and keeps the squares in range.
	_, exponent := math.Frexp(largest)
	floats.Scale(math.Ldexp(1, min(-exponent, 1000)), values)
	// Subtracting a value first is exact for data with a large common offset.
	floats.AddConst(-values[0], values)
	spread := project(values, basis[:1])
	if spread < 1e-15*math.Sqrt(float64(len(values))) {
		return constant
	}
	length := spread
	if len(basis) > 1 {
		length = project(values, basis[1:])
	}
	if length < 1e-7*spread {
		return explained
	}
	if length < 0.1*spread {
		// What is left is small beside the first pass's rounding error.
		length = project(values, basis)
	}
	floats.Scale(1/length, values)
	return kept
}

// project removes the basis from values, and returns the length that is left.
func project(values []float64, basis [][]float64) float64 {
	for _, direction := range basis {
		floats.AddScaled(values, -floats.Dot(values, direction), direction)
	}
	return math.Sqrt(floats.Dot(values, values))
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
