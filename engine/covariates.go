package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"biview/internal/base/naming"
)

// covariateBasis drops the samples that lack a covariate, and returns an
// orthonormal basis of the intercept and the covariates (section A.4).
func (p *preparation) covariateBasis() ([][]float64, error) {
	fields, err := p.covariateFields()
	if err != nil {
		return nil, err
	}
	n := len(p.views[0].samples)
	if n <= minDegreesOfFreedom {
		return nil, fmt.Errorf("too few samples: %d can be used, and correlations need at least %d", n, minDegreesOfFreedom+1)
	}
	basis := [][]float64{slices.Repeat([]float64{1 / math.Sqrt(float64(n))}, n)}
	var costs []string
	for _, field := range fields {
		before := len(basis)
		if basis, err = p.addCovariate(basis, field); err != nil {
			return nil, err
		}
		if used := len(basis) - before; used > 0 {
			costs = append(costs, fmt.Sprintf("%q takes %d", field.Name, used))
		}
	}
	if n-len(basis) < minDegreesOfFreedom {
		return nil, fmt.Errorf("too few samples for the covariates of %s: %d samples leave %d degrees of freedom, and %d are needed (%s); pick fewer with --adjust",
			p.covariateSource(), n, n-len(basis), minDegreesOfFreedom, strings.Join(costs, ", "))
	}
	if redundant := p.report.RedundantCovariates; redundant != nil {
		p.report.notef("%s: dropped %s that the intercept and earlier covariates already explain: %s",
			p.covariateSource(), naming.Counted(len(redundant), "redundant covariate"), naming.Examples(redundant))
	}
	return basis, nil
}

// covariateFields returns the chosen covariates of the samples that have them all.
func (p *preparation) covariateFields() ([]Field, error) {
	if p.options.Covariates == nil && len(p.options.Adjust)+len(p.options.Categorical) == 0 {
		return nil, nil
	}
	table, absent, err := p.possibleCovariates()
	if err != nil {
		return nil, err
	}
	chooseCovariates(table, p.options)
	table.Fields = table.pickFields(p.dropSamples("no entry in "+table.Source, absent))
	for i := range table.Fields {
		field := table.Fields[i]
		kept := p.dropSamples(fmt.Sprintf("a missing covariate %q", field.Name), func(s int) bool { return field.Values[s] == "" })
		if len(kept) == 0 {
			return nil, fmt.Errorf("%s: covariate %q is missing in every remaining sample; pick others with --adjust", table.Source, field.Name)
		}
		if len(kept) < len(field.Values) {
			table.Fields = table.pickFields(kept)
		}
	}
	return table.Fields, nil
}

func (p *preparation) covariateSource() string {
	return cmp.Or(p.options.Covariates, p.options.SampleAnnotations, &Annotations{Source: "the samples"}).Source
}

// possibleCovariates returns the covariates' table, with the other columns of
// the samples that were asked for by name, and says which samples it lacks.
func (p *preparation) possibleCovariates() (table *Annotations, absent func(sample int) bool, err error) {
	table, absent = &Annotations{Source: p.covariateSource()}, func(int) bool { return false }
	if given := p.options.Covariates; given != nil {
		at, err := p.locateSamples(given)
		if err != nil {
			return nil, nil, err
		}
		table, absent = at.aligned(), func(s int) bool { return at.match.partner[s] < 0 }
		p.report.Notices = append(p.report.Notices, table.Notices...)
	}
	all, _, err := p.gatherAnnotations()
	if err != nil {
		return nil, nil, err
	}
	for _, name := range slices.Concat(p.options.Adjust, p.options.Categorical) {
		switch {
		case all.Fields == nil:
			return nil, nil, errors.New("--adjust and --categorical name columns of --covariates or --samples, and neither was given")
		case all.Field(name) == nil:
			return nil, nil, fmt.Errorf("%s has no covariate %q; it has %s", table.Source, name, strings.Join(all.fieldNames(), ", "))
		case slices.Contains(p.options.Adjust, name):
			table.addFields([]Field{*all.Field(name)})
		}
	}
	return table, absent, nil
}

func chooseCovariates(table *Annotations, options PrepareOptions) {
	table.markCategorical(options.Categorical)
	table.Fields = slices.DeleteFunc(table.Fields, func(f Field) bool {
		if len(options.Adjust) == 0 {
			return f.Name != "" && (f.Name == options.Subject || f.Name == options.Time)
		}
		// Subjects asked for by name are fixed effects, but their ids are never a quantity.
		isID := f.Name == options.Subject && !f.Categorical && isNumeric(f.Values)
		return !slices.Contains(options.Adjust, f.Name) || isID || f.Name == options.Time
	})
}

func (a *Annotations) markCategorical(names []string) {
	for _, name := range names {
		if field := a.Field(name); field != nil {
			field.Categorical = true
		}
	}
}

// addCovariate extends the basis by what is new in field.
func (p *preparation) addCovariate(basis [][]float64, field Field) ([][]float64, error) {
	columns, err := p.designColumns(field)
	if err != nil {
		return nil, fmt.Errorf("%s: covariate %q %w", p.covariateSource(), field.Name, err)
	}
	before := len(basis)
	basis = extendBasis(basis, columns)
	added := len(basis) - before
	if added == 0 {
		p.report.RedundantCovariates = append(p.report.RedundantCovariates, field.Name)
		return basis, nil
	}
	p.report.Covariates = append(p.report.Covariates, field.Name)
	if added < len(columns) {
		p.report.notef("covariate %q is partly redundant: earlier covariates explain %d of its %d contrasts", field.Name, len(columns)-added, len(columns))
	}
	return basis, nil
}

// designColumns returns a quantity as one column, and a category as an indicator of each level but the first.
func (p *preparation) designColumns(field Field) ([][]float64, error) {
	var numbers []float64
	var words []string
	for _, text := range field.Values {
		if value, err := strconv.ParseFloat(text, 64); err == nil {
			numbers = append(numbers, value)
		} else {
			words = append(words, text)
		}
	}
	levels := slices.Compact(slices.Sorted(slices.Values(field.Values)))
	switch {
	case field.Categorical:
	case words == nil:
		if i := slices.IndexFunc(numbers, missing); i >= 0 {
			return nil, fmt.Errorf("is %s in sample %q; correct it or leave it empty", field.Values[i], p.views[0].sampleIDs()[i])
		}
		if value, count := sentinel(numbers, slices.Min(numbers), slices.Max(numbers)); count > 0 {
			p.report.warnf("covariate %q is %g in %s, far from its other values; if that means missing, give --na=%[2]g",
				field.Name, value, naming.Counted(count, "sample"))
		}
		return [][]float64{numbers}, nil
	case len(numbers) > 2*len(words) && len(levels) > 5:
		return nil, fmt.Errorf("holds numbers but also %s; name missing values with --na, or give --categorical if they are all labels", naming.Examples(words))
	}
	columns := make([][]float64, len(levels)-1)
	for i, level := range levels[1:] {
		columns[i] = make([]float64, len(field.Values))
		for s, text := range field.Values {
			if text == level {
				columns[i][s] = 1
			}
		}
	}
	return columns, nil
}

// isNumeric reports whether all values that are not missing are numbers.
func isNumeric(values []string) bool {
	return !slices.ContainsFunc(values, func(text string) bool {
		_, err := strconv.ParseFloat(text, 64)
		return text != "" && err != nil
	})
}
