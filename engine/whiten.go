package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"biview/engine/internal/dependence"
	"biview/engine/internal/kernel"
	"biview/internal/base/naming"
)

const (
	// typicalFeatures of each view show how dependent features are as a whole.
	typicalFeatures = 32
	mostCycles      = 8
)

// extendBasis adds what is new in some columns, which it overwrites.
func extendBasis(basis, columns [][]float64) [][]float64 {
	for _, column := range columns {
		if len(basis) < len(column) && standardise(column, basis) == kept {
			basis = append(basis, column)
		}
	}
	return basis
}

// addTrend extends the basis by the course over time that all samples share.
func (p *preparation) addTrend(basis [][]float64) ([][]float64, error) {
	if p.design.Time == nil {
		return basis, nil
	}
	extended := extendBasis(basis, dependence.Trend(p.design.Time))
	p.report.Design.TrendFreedom = len(extended) - len(basis)
	return extended, p.checkFreedom(extended, "--time")
}

func (p *preparation) checkFreedom(basis [][]float64, flag string) error {
	if n := len(p.views[0].samples); n-len(basis) < minDegreesOfFreedom {
		return fmt.Errorf("too few samples for %s: %d leave %d degrees of freedom, and %d are needed", flag, n, n-len(basis), minDegreesOfFreedom)
	}
	return nil
}

// removeCycles regresses out cycles that both views follow, and returns the basis extended by them.
func (p *preparation) removeCycles(ctx context.Context, basis [][]float64) ([][]float64, error) {
	if p.design.Time == nil || len(p.views) < 2 {
		return basis, nil
	}
	report, before := p.report.Design, len(basis)
	examples := [2]kernel.Vectors{cloneAll(p.views[0].examples(typicalFeatures)), cloneAll(p.views[1].examples(typicalFeatures))}
	for len(report.Cycles) < mostCycles && 2*len(basis) < p.design.Samples && ctx.Err() == nil {
		period := dependence.Cycle(p.design.Time, examples)
		if period == 0 {
			break
		}
		basis, report.Cycles = extendBasis(basis, dependence.Waves(p.design.Time, period)), append(report.Cycles, period)
		for _, feature := range slices.Concat(examples[:]...) {
			if standardise(feature, basis) != kept {
				clear(feature)
			}
		}
	}
	if len(basis) == before {
		return basis, nil
	}
	report.TrendFreedom += len(basis) - before
	return basis, p.adjustAgain(ctx, basis)
}

// whiten makes the samples of each feature independent under the design, and returns nil if there is none.
func (p *preparation) whiten(ctx context.Context, basis [][]float64, progress Progress) (*dependence.Model, error) {
	if p.report.Design == nil && p.design.LogDepth == nil {
		return nil, nil
	}
	var examples kernel.Vectors
	for _, v := range p.views {
		if !v.unweighted {
			examples = append(examples, cloneAll(v.examples(typicalFeatures))...)
		}
	}
	design := p.design
	model := dependence.NewModel(&design, basis, examples)
	var shares [2]Shares
	var unwhitened [2][]*featureSummary
	for i, v := range p.views {
		if v.unweighted {
			continue
		}
		fits, err := model.WhitenFeatures(ctx, v.keptFeatures(), progress.Span(float64(i)/2, float64(i+1)/2))
		if err != nil {
			return nil, err
		}
		unwhitened[i] = v.stillDependent(model, fits)
		typical := dependence.Median(fits)
		shares[i] = Shares{Subject: typical.Subject, Kinship: typical.Kinship, Autocorrelation: typical.Rho}
	}
	if err := p.dropUnwhitened(unwhitened); err != nil {
		return nil, err
	}
	if report := p.report.Design; report != nil {
		report.X, report.Y = shares[0], shares[1]
		p.noteDesign(shares[:len(p.views)])
	}
	return model, nil
}

func (v *workingView) stillDependent(model *dependence.Model, fits []dependence.Fit) (found []*featureSummary) {
	series := model.Series()
	for i := range v.features {
		if f := &v.features[i]; f.status == kept {
			if model.StaysDependent(v.feature(i), fits[0], series) {
				found = append(found, f)
			}
			fits = fits[1:]
		}
	}
	return found
}

// dropUnwhitened makes sure that of any two features one is white, which is all
// that their test needs. The view that loses the smaller share gives way.
func (p *preparation) dropUnwhitened(unwhitened [2][]*featureSummary) error {
	if unwhitened[0] == nil || unwhitened[1] == nil {
		return nil
	}
	v, counts := 1, [2]int{len(p.views[0].keptFeatures()), len(p.views[1].keptFeatures())}
	if len(unwhitened[0])*counts[1] < len(unwhitened[1])*counts[0] {
		v = 0
	}
	if len(unwhitened[v]) == counts[v] {
		return fmt.Errorf("--subject: the samples of each subject are the same in both views, so they count as %d; keep one row for each subject, and leave out --subject", p.report.Design.Subjects)
	}
	for _, f := range unwhitened[v] {
		f.status = sameWithinSubjects
	}
	return nil
}

func (p *preparation) noteDesign(shares []Shares) {
	inEachView := func(format string, value func(Shares) float64) string {
		var parts []string
		for i, s := range shares {
			parts = append(parts, fmt.Sprintf(format+" in %c", value(s), "XY"[i]))
		}
		return strings.Join(parts, " and ")
	}
	d := p.report.Design
	if d.Subject != "" && d.Subjects < p.design.Samples {
		p.report.notef("allowed for %s in column %q; their share of a median feature's variance was %s",
			naming.Counted(d.Subjects, "subject"), d.Subject, inEachView("%.0f%%", func(s Shares) float64 { return 100 * s.Subject }))
	}
	if d.Time != "" {
		unit, cycles := "", ""
		if p.timesAreDates {
			unit = " days"
		}
		for i, period := range d.Cycles {
			cycles += fmt.Sprintf("%s %.3g", []string{" and cycles of", ","}[min(i, 1)], period)
		}
		if cycles != "" {
			cycles += unit
		}
		notice := fmt.Sprintf("allowed for time in %q: removed the shared trend%s (%s of freedom)", d.Time, cycles, naming.Counted(d.TrendFreedom, "degree"))
		if gap := p.design.TypicalGap(); gap > 0 {
			notice += fmt.Sprintf("; a median feature's autocorrelation over a gap of %.3g%s was then %s", gap, unit, inEachView("%.2f", func(s Shares) float64 { return s.Autocorrelation }))
		}
		p.report.notef("%s", notice)
	}
	if d.Kinship != "" {
		whose := "a median feature's variance"
		if p.design.OfSubjects {
			whose += " between subjects"
		}
		p.report.notef("allowed for kinship in %s; its share of %s was %s", d.Kinship, whose, inEachView("%.0f%%", func(s Shares) float64 { return 100 * s.Kinship }))
	}
}
