package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"

	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

// workingView is a table on its way to becoming a [View].
type workingView struct {
	table     *Table
	axis      Axis
	transform Transform
	report    *ViewReport
	log       *Report
	// samples are the table's indices of the matched samples.
	samples []int
	// values holds every feature of the table, stride apart. Each starts with the matched samples.
	values []float64
	stride int
	// features has what is known of each feature.
	features []featureSummary
	// depth is nil unless the values are amounts whose totals vary. sizes are set once they are needed.
	depth *depth
	sizes []float64
	tidying
}

func (p *preparation) newView(t *Table, report *ViewReport, axis Axis, transform Transform) *workingView {
	transform = cmp.Or(transform, NoTransform)
	*report = ViewReport{Source: t.Source, Transform: transform}
	p.report.Notices = append(p.report.Notices, t.Notices...)
	return &workingView{table: t, axis: cmp.Or(t.SamplesIn, axis), transform: transform, report: report, log: p.report}
}

func (v *workingView) orient(axis Axis) {
	v.axis = axis
	v.report.SamplesIn, v.report.Samples, v.report.Features = axis, len(v.allSampleIDs()), len(v.featureNames())
}

func (v *workingView) allSampleIDs() []string { return v.table.names(v.axis) }
func (v *workingView) sampleIDs() []string    { return naming.Pick(v.allSampleIDs(), v.samples) }
func (v *workingView) featureNames() []string { return v.table.names(v.axis.across()) }

func (v *workingView) feature(i int) []float64 {
	return v.values[i*v.stride:][:len(v.samples)]
}

func (v *workingView) keptFeatures() (features [][]float64) {
	for i, f := range v.features {
		if f.status == kept {
			features = append(features, v.feature(i))
		}
	}
	return features
}

// examples returns at most count of the kept features, evenly spaced.
func (v *workingView) examples(count int) [][]float64 {
	features := v.keptFeatures()
	examples := make([][]float64, min(count, len(features)))
	for k := range examples {
		examples[k] = features[k*len(features)/len(examples)]
	}
	return examples
}

func missing(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) }

func (v *workingView) sampleIsEmpty(sample int) bool {
	start, step := sample, len(v.table.Columns)
	if v.axis == InRows {
		start, step = sample*step, 1
	}
	for i := range v.report.Features {
		if !missing(v.table.Values[start+i*step]) {
			return false
		}
	}
	return true
}

// load lays the values out by feature, with the matched samples first.
func (v *workingView) load(ctx context.Context, reuse bool) error {
	v.values, v.stride = v.table.Values, v.report.Samples
	if reuse {
		v.table.Values = nil
	} else {
		v.values = slices.Clone(v.values)
	}
	if v.axis == InRows {
		if err := transposeInPlace(ctx, v.values, v.report.Samples, v.report.Features); err != nil {
			return err
		}
	}
	v.features = make([]featureSummary, v.report.Features)
	return v.eachFeature(ctx, func(i int, scratch *scratch) {
		all := v.values[i*v.stride:][:v.stride]
		for s, from := range v.samples {
			scratch.values[s] = all[from]
		}
		copy(all, scratch.values)
		v.features[i] = summarise(v.feature(i))
	})
}

// scratch is one goroutine's working space, with a place for each sample.
type scratch struct {
	values []float64
	ranked []rankedValue
}

func (v *workingView) eachFeature(ctx context.Context, do func(i int, scratch *scratch)) error {
	const batch = 64
	count := len(v.features)
	return parallel.ForEach(ctx, (count+batch-1)/batch, func() func(int) {
		own := &scratch{make([]float64, len(v.samples)), make([]rankedValue, len(v.samples))}
		return func(b int) {
			for i := b * batch; i < min(count, (b+1)*batch); i++ {
				do(i, own)
			}
		}
	})
}

// finish closes up the kept features and reports on the others.
func (v *workingView) finish(options PrepareOptions) (View, error) {
	n := len(v.samples)
	var keep []int
	for i, f := range v.features {
		if f.status == kept {
			if to := len(keep) * n; to != i*v.stride {
				copy(v.values[to:], v.feature(i))
			}
			keep = append(keep, i)
			v.report.FilledValues += int(f.missing)
		}
	}
	v.report.KeptFeatures = len(keep)
	v.reportDropped(options)
	if len(keep) == 0 {
		dropped := slices.MaxFunc(v.report.DroppedFeatures, func(a, b Dropped) int { return len(a.Names) - len(b.Names) })
		return View{}, fmt.Errorf("%s: no feature is left after cleaning; %d of %d are %s", v.table.Source, len(dropped.Names), len(v.features), dropped.Reason)
	}
	values := v.values[: len(keep)*n : len(keep)*n]
	if 2*len(values) < len(v.values) {
		values = slices.Clone(values)
	}
	names := v.featureNames()
	v.warnOfDates(names)
	v.report.Annotations = &Annotations{Source: v.table.Source, IDs: naming.Pick(names, keep), Fields: v.table.annotations(v.axis.across()).pickFields(keep)}
	return View{Features: naming.Pick(v.distinctNames(names), keep), Values: values}, nil
}

// distinctNames keeps repeated names apart as name, name#2, name#3 and so on.
func (v *workingView) distinctNames(names []string) []string {
	distinct, repeated := naming.KeepApart(names)
	if repeated == nil {
		return names
	}
	v.log.notef("%s: %s kept apart by adding #2, #3 and so on: %s", v.table.Source, naming.Counted(len(repeated), "repeated feature name"), naming.Examples(repeated))
	return distinct
}

// dateName matches what spreadsheets make of gene names such as SEPT2, MARCH1 and OCT4.
var dateName = regexp.MustCompile(`(?i)^(\d{1,2}[-./ ]+(jan|feb|mar|mär|mrz|apr|may|jun|jul|aug|sep|oct|okt|nov|dec|dez)t?([-./ ]\d{2,4})?` +
	`|(feb|mar|apr|sep|oct|nov|dec)-\d\d|\d{4}-\d\d-\d\d([ T]00:00:00Z?)?|\d{1,2}[-/.]\d{1,2}[-/.](\d\d|\d{4}))$`)

func (v *workingView) warnOfDates(names []string) {
	var dates []string
	for _, name := range names {
		couldBe := len(name) >= 5 && (name[0] <= '9' || name[3] == '-')
		if couldBe && dateName.MatchString(name) {
			dates = append(dates, name)
		}
	}
	if dates != nil && len(dates) < len(names) {
		v.log.warnf("%s: a spreadsheet seems to have turned %s into dates: %s; restore them from the original file",
			v.table.Source, naming.Counted(len(dates), "gene name"), naming.Examples(dates))
	}
}
