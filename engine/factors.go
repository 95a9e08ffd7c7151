package engine

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"biview/internal/base/naming"
)

// removeHiddenFactors regresses one view's leading principal components out of
// both views, and returns the basis extended by them. Components of both views
// together would correlate what is left of independent features.
func (p *preparation) removeHiddenFactors(ctx context.Context, basis [][]float64) ([][]float64, error) {
	count := p.options.RemovePCs
	if count <= 0 {
		return basis, nil
	}
	source := p.views[len(p.views)-1]
	if p.options.PCsFromX {
		source = p.views[0]
	}
	features := source.kept()
	if most := min(len(source.samples)-len(basis)-minDegreesOfFreedom, features.Features()-1); count > most {
		return nil, fmt.Errorf("--remove-pcs %d is too many: the %d samples and %d features of %s allow at most %d",
			count, len(source.samples), features.Features(), source.table.Source, max(most, 0))
	}
	components, variances, err := principalComponents(ctx, features, count)
	if err != nil {
		return nil, err
	}
	for i, component := range components {
		share := variances[i] / float64(features.Features())
		if share < 1e-12 || standardise(component, basis) != kept {
			return nil, fmt.Errorf("--remove-pcs %d is too many: %s has only %s", count, source.table.Source, naming.Counted(i, "component"))
		}
		basis = append(basis, component)
		p.report.HiddenFactors = append(p.report.HiddenFactors, share)
	}
	p.report.notef("removed %s of %s from both views; they held %.1f%% of its variance",
		naming.Counted(count, "principal component"), source.table.Source, 100*floats.Sum(p.report.HiddenFactors))
	return basis, p.adjustAgain(ctx, basis)
}

// adjustAgain regresses a basis that has grown out of every kept feature.
func (p *preparation) adjustAgain(ctx context.Context, basis [][]float64) error {
	for _, v := range p.views {
		if v.builder != nil {
			v.builder.NextRound(basis)
		}
		err := v.eachFeature(ctx, func(i int, scratch *scratch) {
			switch f := &v.features[i]; {
			case f.status != kept:
			case v.builder != nil:
				f.status = statusAfter(v.builder.Standardise(i, scratch.values))
			default:
				f.status = standardise(v.feature(i), basis)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}
