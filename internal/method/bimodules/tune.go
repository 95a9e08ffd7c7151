package bimodules

import (
	"context"
	"fmt"
	"slices"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/shard"
)

// Tuning is edge error against α, by half-permutation (Dewaskar et al. 2023, section A.3).
type Tuning struct {
	Settings param.Settings `json:"settings"`
	// Points ascend by α.
	Points []TuningPoint `json:"points"`
	// Recommended is the largest acceptable α, or 0 if none is.
	Recommended float64 `json:"recommended"`
}

// TuningPoint sums up the half-permutations at one α.
type TuningPoint struct {
	Alpha float64 `json:"alpha"`
	// Mean and Spread are the edge error's mean and standard deviation.
	Mean   float64 `json:"edge_error"`
	Spread float64 `json:"sd"`
	// Bimodules is the mean number found.
	Bimodules float64 `json:"bimodules"`
}

// SameTuning reports whether two settings give the same Tuning.
func SameTuning(a, b param.Settings) bool {
	b.Alpha = a.Alpha
	return SameSearch(a, b) && TuneSettingsOf(a) == TuneSettingsOf(b)
}

// Tune estimates the edge error at each α of the settings' grid.
func Tune(ctx context.Context, in *study.Inputs, s param.Settings, progress engine.Progress) (*Tuning, error) {
	if in.Data == nil {
		return nil, study.ErrNeedsViews
	}
	work := planTuning(shard.NewHeader(tuneName, s, in, shard.Whole))
	return study.Search(ctx, in.Budget, func() (*Tuning, error) {
		if err := work.Do(ctx, in, nil, progress); err != nil {
			return nil, err
		}
		return work.Tuning(), nil
	})
}

// Tuning sums up finished work of the tune command.
func (w *Work) Tuning() *Tuning {
	// The order of the runs decides the rounding of their mean.
	pieces := slices.Clone(w.Pieces)
	slices.SortStableFunc(pieces, func(a, b Piece) int { return a.Run - b.Run })
	runs := make([][]bimodule.Trial, len(pieces))
	for i, piece := range pieces {
		runs[i] = piece.Trials
	}
	summary := bimodule.SummariseTuning(runs, TuneSettingsOf(w.Settings).MaxEdgeError)
	t := &Tuning{Settings: w.Settings, Recommended: summary.Recommended}
	for _, p := range summary.Points {
		t.Points = append(t.Points, TuningPoint{p.Alpha, p.Mean, p.SD, p.Bimodules})
	}
	return t
}

// Advice names the recommended α, or says why there is none.
func (t *Tuning) Advice() study.Advice {
	limit := TuneSettingsOf(t.Settings).MaxEdgeError
	i := slices.IndexFunc(t.Points, func(p TuningPoint) bool { return p.Alpha == t.Recommended })
	switch {
	case i >= 0:
		p := t.Points[i]
		text := fmt.Sprintf("Use --alpha %g, the largest up to which the edge error stays within %g (%.3f ± %.3f).", p.Alpha, limit, p.Mean, p.Spread)
		if p.Mean+p.Spread > limit && i > 0 {
			text += " The runs vary widely, so a smaller value is safer."
		}
		return study.Advice{Text: text}
	case slices.ContainsFunc(t.Points, func(p TuningPoint) bool { return p.Bimodules > 0 }):
		return study.Advice{Warning: true, Text: fmt.Sprintf("No α tried finds bimodules with an edge error within %g. Try smaller --alphas, "+
			"or --transform rank-normal and --min-varying 0.1 if the features are skewed or sparse.", limit)}
	}
	return study.Advice{Warning: true, Text: "The half-permuted data have no bimodules at any α tried, so they cannot guide the choice."}
}
