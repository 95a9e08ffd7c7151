package engine

import (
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
			p.options.Covariates.Source, n, n-len(basis), minDegreesOfFreedom, strings.Join(costs, ", "))
	}
	if redundant := p.report.RedundantCovariates; redundant != nil {
		p.report.notef("%s: dropped %s that the intercept and earlier covariates already explain: %s",
			p.options.Covariates.Source, naming.Counted(len(redundant), "redundant covariate"), naming.Examples(redundant))
	}
	return basis, nil
}

// covariateFields returns the chosen covariates of the samples that have them all.
func (p *preparation) covariateFields() ([]Field, error) {
	given := p.options.Covariates
	if given == nil {
		if len(p.options.Adjust)+len(p.options.Categorical) > 0 {
			return nil, errors.New("--adjust and --categorical name columns of --covariates, which was not given")
		}
		return nil, nil
	}
	at, err := p.locateSamples(given)
	if err != nil {
		return nil, err
	}
	table := at.aligned()
	p.report.Notices = append(p.report.Notices, table.Notices...)
	if err := chooseCovariates(table, p.options); err != nil {
		return nil, err
	}
	table.Fields = table.pickFields(p.dropSamples("no entry in "+given.Source, func(i int) bool { return at.match.partner[i] < 0 }))
	for i := range table.Fields {
		field := table.Fields[i]
		kept := p.dropSamples(fmt.Sprintf("a missing covariate %q", field.Name), func(s int) bool { return field.Values[s] == "" })
		if len(kept) == 0 {
			return nil, fmt.Errorf("%s: covariate %q is missing in every remaining sample; pick others with --adjust", given.Source, field.Name)
		}
		if len(kept) < len(field.Values) {
			table.Fields = table.pickFields(kept)
		}
	}
	return table.Fields, nil
}

func chooseCovariates(table *Annotations, options PrepareOptions) error {
	for _, name := range slices.Concat(options.Adjust, options.Categorical) {
		if table.Field(name) == nil {
			return fmt.Errorf("%s has no covariate %q; it has %s", table.Source, name, strings.Join(table.fieldNames(), ", "))
		}
	}
	for _, name := range options.Categorical {
		table.Field(name).Categorical = true
	}
	table.Fields = slices.DeleteFunc(table.Fields, func(f Field) bool {
		if len(options.Adjust) == 0 {
			return f.Name != "" && (f.Name == options.Subject || f.Name == options.Time)
		}
		// Subjects asked for by name are fixed effects, but their ids are never a quantity.
		isID := f.Name == options.Subject && !f.Categorical && isNumeric(f.Values)
		return !slices.Contains(options.Adjust, f.Name) || isID || f.Name == options.Time
	})
	return nil
}

// addCovariate extends the basis by what is new in field.
func (p *preparation) addCovariate(basis [][]float64, field Field) ([][]float64, error) {
	columns, err := p.designColumns(field)
	if err != nil {
		return nil, fmt.Errorf("%s: covariate %q %w", p.options.Covariates.Source, field.Name, err)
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
