package bimodules

import (
	"context"

	"biview/engine/bimodule"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Stability returns the range of α, among the step keys' values, over which a bimodule found under s persists.
func (b Bimodule) Stability(ctx context.Context, in *study.Inputs, s param.Settings) (AlphaRange, error) {
	if in.Data == nil {
		return AlphaRange{}, study.ErrNeedsViews
	}
	ranges, err := study.Search(ctx, in.Budget, func() ([][2]float64, error) {
		return searcherOf(in).Stability(ctx, searchOptions(s), []bimodule.Bimodule{b.Bimodule}, param.AlphaSteps)
	})
	if err != nil {
		return AlphaRange{}, err
	}
	return AlphaRange{ranges[0][0], ranges[0][1]}, nil
}

// WithStability returns a copy of r in which each listed bimodule has its stability.
func (r *Result) WithStability(ctx context.Context, in *study.Inputs) (*Result, error) {
	var listed []bimodule.Bimodule
	for _, b := range r.Listed(SettingsOf(r.Settings).All) {
		listed = append(listed, b.Bimodule)
	}
	ranges, err := study.Search(ctx, in.Budget, func() ([][2]float64, error) {
		return searcherOf(in).Stability(ctx, searchOptions(r.Settings), listed, param.AlphaSteps)
	})
	if err != nil {
		return nil, err
	}
	stable := *r
	stable.All = append([]Bimodule(nil), r.All...)
	for i, b := range listed {
		stable.All[b.ID-1].Stable = &AlphaRange{ranges[i][0], ranges[i][1]}
	}
	return &stable, nil
}
