package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"biview/internal/base/naming"
)

const (
	// examinedFeatures of each view are looked at for faults, fewer where they would hold over examinedValues.
	examinedFeatures, examinedValues = 200, 1 << 18
	// A wild sample holds wildRatio times the variance of any that is not.
	wildRatio = 4
	// fewestToJudge features are needed in a view to tell a wild sample from a wild value.
	fewestToJudge = 4
)

func (v *workingView) examined() [][]float64 {
	return v.examples(min(examinedFeatures, max(16, examinedValues/len(v.samples))))
}

// warnOfDominance looks for one sample, or one number for each sample, that drives the correlations.
func (p *preparation) warnOfDominance(basis [][]float64) {
	var wild []int
	var leverages [2][]float64
	if len(p.views) == 2 {
		leverages = [2][]float64{leverage(p.views[0].examined(), p.design.Samples), leverage(p.views[1].examined(), p.design.Samples)}
		wild = p.wildSamples(leverages)
		// The deepest sample of a wide range looks wild, and is not.
		if p.warnOfDepth(basis, leverages) {
			wild = slices.DeleteFunc(wild, func(s int) bool { return p.views[0].depth.isOrdinary(s) && p.views[1].depth.isOrdinary(s) })
		}
	}
	offScale := p.offScaleSamples()
	if p.wild = slices.Compact(slices.Sorted(slices.Values(slices.Concat(wild, offScale)))); p.wild == nil {
		return
	}
	ids := naming.Pick(p.views[0].sampleIDs(), p.wild)
	subject, object, other := "sample "+naming.Examples(ids)+" holds", "it is a blank, pooled or failed sample", ", or describes the features"
	if len(ids) > 1 {
		subject, object, other = "samples "+naming.Examples(ids)+" hold", "they are blank, pooled or failed samples", ", or describe the features"
	}
	fault := "values far off the scale of the other samples"
	if len(wild) == len(p.wild) {
		fault = fmt.Sprintf("%.0f%% of the variance in X and %.0f%% in Y, enough to dominate the correlations",
			100*floats.Sum(naming.Pick(leverages[0], wild)), 100*floats.Sum(naming.Pick(leverages[1], wild)))
	}
	if len(offScale) > 0 {
		object += other
	}
	list := strings.Join(slices.Concat(p.options.DropSamples, ids), ",")
	p.report.concern(WildSample, fmt.Sprintf("%s %s; if %s, give --drop-samples %s", subject, fault, object, naming.ShellWord(list)), Setting{"drop-samples", list})
}

// withoutWild returns features with the wild samples regressed out, since one of those can pass for a subject or a trend.
func (p *preparation) withoutWild(features, basis [][]float64) [][]float64 {
	if p.wild == nil {
		return features
	}
	basis = slices.Clone(basis)
	for _, s := range p.wild {
		indicator := make([]float64, p.design.Samples)
		indicator[s] = 1
		basis = extendBasis(basis, [][]float64{indicator})
	}
	return slices.DeleteFunc(cloneAll(features), func(feature []float64) bool { return standardise(feature, basis) != kept })
}

// leverage is each sample's mean share of the variance of features of unit length. It is all 0 if they are too few.
func leverage(features [][]float64, n int) []float64 {
	shares := make([]float64, n)
	if len(features) < fewestToJudge {
		return shares
	}
	for _, feature := range features {
		for s, value := range feature {
			shares[s] += value * value / float64(len(features))
		}
	}
	return shares
}

// wildSamples returns the few samples that move a typical correlation by more
// than its standard error, or failing that hold most of one view's variance.
func (p *preparation) wildSamples(leverages [2][]float64) []int {
	joint := make([]float64, len(leverages[0]))
	for s := range joint {
		joint[s] = math.Sqrt(leverages[0][s] * leverages[1][s])
	}
	const leastShare, mostOfAView = 0.05, 0.5
	if wild := outstanding(joint, max(leastShare, 1/math.Sqrt(float64(len(joint))))); wild != nil {
		return wild
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(outstanding(leverages[0], mostOfAView), outstanding(leverages[1], mostOfAView)))))
}

// outstanding returns the most samples, up to a tenth of all, whose shares stand far above the rest and add up to enough.
func outstanding(shares []float64, enough float64) (found []int) {
	const fewestSamples = 10
	if len(shares) < fewestSamples {
		return nil
	}
	order := naming.Indices(len(shares))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
	sum := 0.0
	for k, s := range order[:len(order)/10] {
		if sum += shares[s]; sum >= enough && shares[s] >= wildRatio*shares[order[k+1]] {
			found = order[:k+1]
		}
	}
	return found
}
