package engine

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"biview/engine/internal/adjusted"
)

// leastFold is how far totals must vary, from their first decile to their last, to be taken for depths.
const leastFold = 1.5

// depth is what a view's totals show, before any transform.
type depth struct {
	// scores are the totals' normal scores, and logs their logarithms.
	scores, logs []float64
	fold         float64
	// following is the median rank correlation of a feature with the total of other features.
	following float64
}

// measureDepths looks at the totals of views that hold amounts. A warning needs them in both.
func (p *preparation) measureDepths() {
	amounts := slices.DeleteFunc(slices.Clone(p.views), func(v *workingView) bool {
		d := v.report.Distribution
		return d.Min < 0 || d.Max <= 2 || len(v.features) < 2
	})
	if len(amounts) == 2 || p.options.AdjustDepth {
		for _, v := range amounts {
			v.depth = v.measureDepth()
		}
	}
}

// measureDepth returns nil if the totals hardly vary.
func (v *workingView) measureDepth() *depth {
	n, parts := len(v.samples), [2][]float64{v.totals(0, 2), v.totals(1, 2)}
	totals := floats.AddTo(make([]float64, n), parts[0], parts[1])
	sorted := slices.Sorted(slices.Values(totals))
	d := &depth{fold: sorted[n-1-n/10] / sorted[n/10]}
	if !(d.fold > 1.01) {
		return nil
	}
	for _, total := range totals {
		d.logs = append(d.logs, math.Log(total))
	}
	space, toScores := &scratch{values: make([]float64, n), ranked: make([]rankedValue, n)}, newRankNormal(n)
	scores := func(values []float64) []float64 {
		values = slices.Clone(values)
		toScores(tally{values: values}, space)
		fillWithMean(values)
		return values
	}
	d.scores = scores(totals)
	var correlations []float64
	for h := range parts {
		half := (len(v.features) + 1 - h) / 2
		others, count := scores(parts[1-h]), min(half, examinedFeatures/4)
		for k := range count {
			if r := stat.Correlation(scores(v.asRead(h+k*half/count*2, space.values)), others, nil); !math.IsNaN(r) {
				correlations = append(correlations, r)
			}
		}
	}
	if slices.Sort(correlations); correlations != nil {
		d.following = correlations[len(correlations)/2]
	}
	return d
}

// isOrdinary reports whether a sample's total lies within Tukey's far fences, on a log scale.
func (d *depth) isOrdinary(sample int) bool {
	sorted := slices.Sorted(slices.Values(d.logs))
	low, high := sorted[len(sorted)/4], sorted[len(sorted)*3/4]
	return d.logs[sample] >= low-3*(high-low) && d.logs[sample] <= high+3*(high-low)
}

// warnOfDepth reports whether both views follow their totals, in spite of what has been done to them.
func (p *preparation) warnOfDepth(basis [][]float64, leverages [2][]float64) bool {
	x, y := p.views[0], p.views[1]
	if p.options.AdjustDepth || x.depth == nil || y.depth == nil || min(x.depth.fold, y.depth.fold) < leastFold {
		return false
	}
	noise := 1 / math.Sqrt(float64(p.design.Samples))
	counts := x.report.Distribution.Integers && y.report.Distribution.Integers
	following := min(x.depth.following, y.depth.following) >= max(0.2, 2*noise)
	r := stat.Correlation(x.depth.scores, y.depth.scores, nil)
	// The more samples, the weaker a shared depth that is enough to make pairs significant.
	shared := r >= max(min(8*noise, 0.4), min(3*noise, 0.8))
	if suspect := counts && (following || shared) || following && shared; !suspect {
		return false
	}
	facts := fmt.Sprintf("the samples' totals vary %.2g-fold in X and %.2g-fold in Y (r = %.2f)", min(x.depth.fold, 99), min(y.depth.fold, 99), r)
	remedy := p.depthRemedy()
	switch {
	case x.followsDepth(basis) && y.followsDepth(basis):
		p.report.concern(Depth, fmt.Sprintf("%s and the features follow them; if that is sequencing depth or dilution, it alone can make any two correlate: give %s",
			facts, commandLine(remedy)), remedy...)
	case shared && sharedNoise(leverages) > 1.25 && -stat.Correlation(leverages[0], x.depth.scores, nil) > 3*noise:
		p.report.concern(Depth, fmt.Sprintf("%s, and samples of low depth are noisy in both, which gives chance correlations; give %s", facts, commandLine(remedy)), remedy...)
	default:
		return false
	}
	return true
}

// followsDepth reports whether a tenth of the features, as prepared, correlate with the totals beyond doubt.
func (v *workingView) followsDepth(basis [][]float64) bool {
	scores, features := slices.Clone(v.depth.scores), v.examined()
	// Covariates that hold the depth leave too little of it to matter.
	if whole := floats.Norm(scores, 2); adjusted.Project(scores, basis) < 0.3*whole || standardise(scores, basis) != kept {
		return false
	}
	least, count := min(3/math.Sqrt(float64(len(scores)-len(basis))), 0.75), 0
	for _, feature := range features {
		if math.Abs(floats.Dot(feature, scores)) > least {
			count++
		}
	}
	return count >= max(2, len(features)/10)
}

// sharedNoise is the factor by which samples that are noisy in both views widen the variance of a correlation.
func sharedNoise(leverages [2][]float64) float64 {
	return floats.Dot(leverages[0], leverages[1]) * float64(len(leverages[0]))
}

// depthRemedy keeps a transform that the user chose.
func (p *preparation) depthRemedy() (remedy []Setting) {
	// A strong module moves the median of ratios less than it moves TMM, but the median needs counts above 0.
	const fewZeros = 0.1
	scaling := string(TMM)
	if max(p.views[0].report.Distribution.Zeros, p.views[1].report.Distribution.Zeros) <= fewZeros {
		scaling = string(MedianRatio)
	}
	switch x, y := p.views[0].transform == NoTransform, p.views[1].transform == NoTransform; {
	case x && y:
		remedy = []Setting{{"transform", scaling}}
	case x:
		remedy = []Setting{{"transform-x", scaling}}
	case y:
		remedy = []Setting{{"transform-y", scaling}}
	}
	return append(remedy, Setting{Flag: "adjust-depth"})
}
