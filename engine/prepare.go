package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"biview/engine/internal/dependence"
)

// DefaultMaxMissing is the share of samples in which a feature may be missing
// unless [PrepareOptions.MaxMissing] says otherwise.
const DefaultMaxMissing = 0.2

// minDegreesOfFreedom is the least for which the moments of r² exist.
const minDegreesOfFreedom = 3

// PrepareOptions say how to match, clean and adjust two tables. The zero value
// matches samples by id and removes only each feature's mean.
type PrepareOptions struct {
	// SamplesInX and SamplesInY settle which way the samples run in a table
	// whose format does not. By default the ids that the tables share decide.
	SamplesInX, SamplesInY Axis
	// IDMap gives, for sample ids of one table, their ids in the other.
	IDMap map[string]string
	// ByPosition pairs the samples in file order and ignores their ids.
	ByPosition bool
	// DropSamples are left out. Their ids may be those of either table.
	DropSamples []string

	// MaxMissing drops a feature that is missing in a larger share of samples.
	// Zero means [DefaultMaxMissing], and a negative value allows no gaps.
	MaxMissing float64
	// MinVarying drops a feature when fewer than this share of samples differ
	// from its commonest value.
	MinVarying float64
	// TransformX and TransformY are applied before covariates are removed.
	TransformX, TransformY Transform

	// Covariates are regressed out of both views. Samples may run either way,
	// and those that lack a value are dropped.
	Covariates *Annotations
	// Adjust picks the covariates to use, among those and the columns of
	// SampleAnnotations. Empty means all of Covariates.
	Adjust []string
	// Categorical names covariates whose numbers are labels, not quantities.
	Categorical []string
	// RemovePCs also regresses this many leading principal components of Y out
	// of both views, as hidden factors. PCsFromX takes them from X instead.
	RemovePCs int
	PCsFromX  bool
	// AdjustDepth lets each feature's mean and variance follow the library sizes of both views.
	AdjustDepth bool

	// Subject names the column that says whose each sample is, and Time the one
	// that holds its time, as a number or a date. They are columns of
	// SampleAnnotations or Covariates, and are not themselves covariates. Together
	// they make a series of each subject. Time may also be "rows" for the order of
	// X, or "ids"; Subject may be "ids" for each id without its last part, or
	// "rows" for unrelated samples that share only a trend.
	Subject, Time string
	// Kinship is a symmetric table of relatedness, on any scale, between samples or subjects.
	Kinship *Table

	// SampleAnnotations are matched to the samples and passed on in the report.
	SampleAnnotations *Annotations
	// ReuseTables builds the Dataset in the tables' own storage, which halves
	// the memory needed, and sets their Values to nil.
	ReuseTables bool
}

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
		v.describe()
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

func checkInput(x, y *Table, o PrepareOptions) error {
	for _, transform := range []Transform{o.TransformX, o.TransformY} {
		if transform != "" && !transform.known() {
			return fmt.Errorf("there is no transform called %q", transform)
		}
	}
	if math.IsNaN(o.MaxMissing) || math.IsNaN(o.MinVarying) {
		return errors.New("MaxMissing and MinVarying must be numbers")
	}
	return cmp.Or(x.checkSizes(), cmp.Or(y, x).checkSizes(), o.Covariates.checkSizes(), o.SampleAnnotations.checkSizes())
}

// ownsStorage is false for the first of two views that are the same table.
func (p *preparation) ownsStorage(view int) bool {
	last := len(p.views) - 1
	return view == last || &p.views[view].table.Values[0] != &p.views[last].table.Values[0]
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
