package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"biview/engine/internal/adjusted"
	"biview/engine/internal/kernel"
	"biview/internal/base/lazyregexp"
	"biview/internal/base/naming"
	"biview/internal/base/packed"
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
	// packed holds the features of a compact table instead, as read, and builder what cleaning makes of them.
	packed  packed.Matrix
	builder *adjusted.Builder
	// centres are the samples' mean logs, under the centred log-ratio.
	centres []float64
	// features has what is known of each feature.
	features []featureSummary
	// depth is nil unless the values are amounts whose totals vary. sizes are set once they are needed.
	depth *depth
	sizes []float64
	// ownCurve, if not nil, is a basis with a curve in the view's depth, which only this view has regressed out.
	ownCurve [][]float64
	// unweighted says that only the features' means follow the depth.
	unweighted bool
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

func (v *workingView) keptFeatures() [][]float64 {
	features := make([][]float64, 0, len(v.features))
	for i := range v.features {
		if v.features[i].status == kept {
			features = append(features, v.feature(i))
		}
	}
	return features
}

// asRead returns feature i before it is cleaned, in space if the view is compact.
func (v *workingView) asRead(i int, space []float64) []float64 {
	if v.packed == nil {
		return v.feature(i)
	}
	v.packed.Row(space[:len(v.samples)], i)
	return space[:len(v.samples)]
}

// kept returns the features that are kept, as cleaned so far.
func (v *workingView) kept() kernel.Source {
	if v.packed == nil {
		return listedFeatures(v.keptFeatures())
	}
	rows := make([]int32, 0, len(v.features))
	for i := range v.features {
		if v.features[i].status == kept {
			rows = append(rows, int32(i))
		}
	}
	return v.builder.View(rows)
}

// listedFeatures is a [kernel.Source].
type listedFeatures [][]float64

func (l listedFeatures) Features() int                        { return len(l) }
func (l listedFeatures) Samples() int                         { return len(l[0]) }
func (l listedFeatures) Feature(_ []float64, i int) []float64 { return l[i] }

// examples returns at most count of the kept features, evenly spaced.
func (v *workingView) examples(count int) [][]float64 {
	features := v.kept()
	examples := make([][]float64, min(count, features.Features()))
	for k := range examples {
		if v.packed != nil {
			examples[k] = make([]float64, len(v.samples))
		}
		examples[k] = features.Feature(examples[k], k*features.Features()/len(examples))
	}
	return examples
}

func missing(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) }

func (v *workingView) sampleIsEmpty(sample int) bool {
	l := v.table.lines(v.axis)
	for i := range l.places {
		if !missing(l.at(sample, i)) {
			return false
		}
	}
	return true
}

// load lays the values out by feature, with the matched samples first.
func (v *workingView) load(ctx context.Context, reuse bool) error {
	if v.table.Compact != nil {
		return v.loadCompact(ctx, reuse)
	}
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
	inPlace := slices.Equal(v.samples, naming.Indices(len(v.samples)))
	return v.eachFeature(ctx, func(i int, scratch *scratch) {
		if all := v.values[i*v.stride:][:v.stride]; !inPlace {
			for s, from := range v.samples {
				scratch.values[s] = all[from]
			}
			copy(all, scratch.values)
		}
		v.features[i] = summarise(v.feature(i))
	})
}

// scratch is one goroutine's working space, with a place for each sample.
type scratch struct {
	values []float64
	ranked []rankedValue
	// counts and samples grow to hold a tally's.
	counts  []int
	samples []int32
}

func (v *workingView) eachFeature(ctx context.Context, do func(i int, scratch *scratch)) error {
	const batch = 64
	count := len(v.features)
	return parallel.ForEach(ctx, (count+batch-1)/batch, func() func(int) {
		own := &scratch{values: make([]float64, len(v.samples)), ranked: make([]rankedValue, len(v.samples))}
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
	keep := make([]int, 0, len(v.features))
	for i, f := range v.features {
		if f.status == kept {
			if to := len(keep) * n; v.packed == nil && to != i*v.stride {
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
	names := v.featureNames()
	v.warnOfDates(names)
	v.report.Annotations = &Annotations{Source: v.table.Source, IDs: naming.Pick(names, keep), Fields: v.table.annotations(v.axis.across()).pickFields(keep)}
	view := View{Features: naming.Pick(v.distinctNames(names), keep)}
	if v.packed != nil {
		view.Compact = (*CompactValues)(v.kept().(*adjusted.View))
	} else if view.Values = v.values[: len(keep)*n : len(keep)*n]; 2*len(view.Values) < len(v.values) {
		view.Values = slices.Clone(view.Values)
	}
	return view, nil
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
var dateName = lazyregexp.New(`(?i)^(\d{1,2}[-./ ]+(jan|feb|mar|mär|mrz|apr|may|jun|jul|aug|sep|oct|okt|nov|dec|dez)t?([-./ ]\d{2,4})?` +
	`|(feb|mar|apr|sep|oct|nov|dec)-\d\d|\d{4}-\d\d-\d\d([ T]00:00:00Z?)?|\d{1,2}[-/.]\d{1,2}[-/.](\d\d|\d{4}))$`)

func (v *workingView) warnOfDates(names []string) {
	var dates []string
	for _, name := range names {
		couldBe := len(name) >= 5 && (name[0] <= '9' || name[3] == '-')
		if couldBe && dateName().MatchString(name) {
			dates = append(dates, name)
		}
	}
	if dates != nil && len(dates) < len(names) {
		v.log.warnf("%s: a spreadsheet seems to have turned %s into dates: %s; restore them from the original file",
			v.table.Source, naming.Counted(len(dates), "gene name"), naming.Examples(dates))
	}
}
