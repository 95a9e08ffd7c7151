package engine

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/dependence"
	"biview/internal/base/naming"
	"biview/internal/base/packed"
)

// mostWeighted is the most values of a sparse view that are weighted by depth, which makes them dense.
var mostWeighted = 1 << 27

func (p *preparation) largestFirst() []*workingView {
	return slices.SortedStableFunc(slices.Values(p.views), func(a, b *workingView) int { return b.cells() - a.cells() })
}

// chooseUnweighted lets the larger view stay sparse, if it is very large. The test of two
// features holds if one has an even variance, so weighting the other view is enough.
func (p *preparation) chooseUnweighted() {
	if p.options.AdjustDepth && p.report.Design == nil && len(p.views) == 2 {
		v := p.largestFirst()[0]
		v.unweighted = v.cells() > mostWeighted && packed.MaybeSparse(v.nonZeros(), v.cells())
	}
}

// addDepth lets each feature's mean follow a smooth curve in its own view's depth, and its variance the
// mean of the depths. Scaling alone leaves both: a shallow sample has more zeros and more noise, in both views.
//
// The larger view's curve extends the basis. The other's must not: two measures of one depth differ
// by what each view's own features add to its total, so adjusting for both would tie those together.
func (p *preparation) addDepth(ctx context.Context, basis [][]float64) ([][]float64, error) {
	if !p.options.AdjustDepth {
		return basis, nil
	}
	const samplesPerKnot, mostKnots = 25, 4
	n, views, extended := p.design.Samples, p.largestFirst(), basis
	sum := make([]float64, n)
	var sources []string
	for _, v := range views {
		if v.depth == nil {
			continue
		}
		if _, err := v.effectiveSizes(ctx); err != nil {
			return nil, err
		}
		// Those sizes scale the counts, but hardly follow the depth where most counts are 0 or 1. The totals do.
		logs := v.depth.logs
		if curve := extendBasis(slices.Clip(basis), dependence.Spline(logs, min(max(1, n/samplesPerKnot), mostKnots))); sources == nil {
			extended = curve
		} else {
			v.ownCurve = curve
		}
		floats.Add(sum, logs)
		sources = append(sources, v.table.Source)
	}
	if sources == nil {
		p.report.warnf("--adjust-depth does nothing here: it needs counts or other amounts whose totals vary")
		return basis, nil
	}
	floats.Scale(1/float64(len(sources)), sum)
	p.design.LogDepth = sum
	p.report.notef("adjusted each feature's mean and variance for the depth of %s (%s of freedom)", naming.Examples(sources), naming.Counted(len(extended)-len(basis), "degree"))
	if views[0].unweighted {
		p.report.notef("%s is large and sparse, so only its means were adjusted; the other view's even variance keeps the tests valid", views[0].table.Source)
	}
	return extended, p.checkFreedom(extended, "--adjust-depth")
}
