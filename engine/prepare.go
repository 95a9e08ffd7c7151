package engine

import (
	"context"

	"biview/engine/internal/dependence"
	"biview/internal/base/parallel"
)

// DefaultMaxMissing is the share of samples in which a feature may be missing
// unless [PrepareOptions.MaxMissing] says otherwise.
const DefaultMaxMissing = 0.2

// minDegreesOfFreedom is the least for which the moments of r² exist.
const minDegreesOfFreedom = 3

// Prepare turns two tables into a [Dataset], and reports all that it changed.
//
// It matches samples by id, and drops those with no values in a view or with a
// missing covariate. Then it drops features that are too often missing, vary
// too rarely or are constant; transforms the rest; fills each gap with its
// feature's mean; regresses out covariates and hidden factors; whitens each
// feature if the samples are not independent; and scales it to unit length.
// Infinite values count as missing.
//
// y may be nil, to clean one table alone. The report is never nil: beside an
// error it holds what had been learned by then.
func Prepare(ctx context.Context, x, y *Table, options PrepareOptions, progress Progress) (*Dataset, *Report, error) {
	p := &preparation{options: options, report: &Report{}}
	if err := checkInput(x, y, options); err != nil {
		return nil, p.report, err
	}
	p.views = []*workingView{p.newView(x, &p.report.X, options.SamplesInX, options.TransformX)}
	if y != nil {
		p.views = append(p.views, p.newView(y, &p.report.Y, options.SamplesInY, options.TransformY))
	}
	dataset, err := p.run(ctx, progress)
	return dataset, p.report, err
}

// preparation is the state of one call of Prepare.
type preparation struct {
	options PrepareOptions
	report  *Report
	views   []*workingView
	design  dependence.Design
	// timesAreDates says that the design's times count days.
	timesAreDates bool
	// wild are the samples that dominate the correlations.
	wild []int
}

func (p *preparation) run(ctx context.Context, progress Progress) (*Dataset, error) {
	removed, err := p.settleSamples(ctx)
	if err != nil {
		return nil, err
	}
	// Whitening takes most of the time when there is any.
	cleaned := 0.9
	if p.report.Design != nil || p.options.AdjustDepth {
		cleaned = 0.2
	}
	if removed, err = p.cleanViews(ctx, removed, progress.Span(0, cleaned)); err != nil {
		return nil, err
	}
	if removed, err = p.removeCycles(ctx, removed); err != nil {
		return nil, err
	}
	if removed, err = p.removeHiddenFactors(ctx, removed); err != nil {
		return nil, err
	}
	p.warnOfDominance(removed)
	p.warnOfRuns()
	model, err := p.whiten(ctx, removed, progress.Span(cleaned, 1))
	if err != nil {
		return nil, err
	}
	if err := p.annotateSamples(); err != nil {
		return nil, err
	}
	p.warnOfDependence(ctx, removed)
	defer progress.Report(1)
	return p.finish(removed, model)
}

// settleSamples decides which samples are used and how they are related, and
// returns the basis of the intercept, the covariates and the trend in time.
func (p *preparation) settleSamples(ctx context.Context) ([][]float64, error) {
	if err := p.matchSamples(); err != nil {
		return nil, err
	}
	if err := p.dropNamedSamples(); err != nil {
		return nil, err
	}
	p.dropEmptySamples()
	if err := p.dropUnplacedSamples(); err != nil {
		return nil, err
	}
	basis, err := p.covariateBasis()
	if err != nil {
		return nil, err
	}
	if err := p.readDesign(ctx); err != nil {
		return nil, err
	}
	return p.addTrend(basis)
}

// cleanViews returns the basis that it regressed out, which the views' depths may extend.
func (p *preparation) cleanViews(ctx context.Context, basis [][]float64, progress Progress) ([][]float64, error) {
	for i, v := range p.views {
		if err := v.load(ctx, v.ownsValues || p.options.ReuseTables && p.ownsStorage(i)); err != nil {
			return nil, err
		}
		v.checkGenotypeCode()
	}
	if err := parallel.For(ctx, len(p.views), func(i int) { p.views[i].describe() }); err != nil {
		return nil, err
	}
	p.chooseUnweighted()
	for _, v := range p.views {
		if err := p.suitOptions(ctx, v); err != nil {
			return nil, err
		}
	}
	p.measureDepths()
	basis, err := p.addDepth(ctx, basis)
	if err != nil {
		return nil, err
	}
	progress.Report(0.25)
	for i, v := range p.views {
		if err := v.clean(ctx, p.options, basis); err != nil {
			return nil, err
		}
		progress.Report(0.625 + 0.375*float64(i))
	}
	return basis, nil
}

// ownsStorage is false for the first of two views that are the same table.
func (p *preparation) ownsStorage(view int) bool {
	last := len(p.views) - 1
	return view == last || !p.views[view].table.sharesValues(p.views[last].table)
}

func (p *preparation) finish(removed [][]float64, model *dependence.Model) (*Dataset, error) {
	d := &Dataset{Samples: p.views[0].sampleIDs(), Removed: removed, model: model}
	p.report.Samples, p.report.DegreesOfFreedom = len(d.Samples), d.DegreesOfFreedom()
	targets := []*View{&d.X, &d.Y}
	for i, v := range p.views {
		view, err := v.finish(p.options)
		if err != nil {
			return nil, err
		}
		*targets[i] = view
	}
	return d, nil
}
