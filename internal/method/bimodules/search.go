package bimodules

import (
	"context"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/study"
	"biview/internal/study/param"
)

func searchOptions(s param.Settings) bimodule.Options {
	b := SettingsOf(s)
	return bimodule.Options{
		Alpha: s.Alpha, PValues: s.PValues, MinR: b.MinR, CBCE: b.Compat == "cbce",
		SeedFractionX: b.SeedFractionX, SeedFractionY: b.SeedFractionY, SkipFound: b.SkipFound, Seed: s.Seed,
	}
}

// boundedOptions are for a search that has a cache of its own.
func boundedOptions(in *study.Inputs, s param.Settings) bimodule.Options {
	options := searchOptions(s)
	options.Memory = in.Memory
	return options
}

// SearchKey is the part of the settings that decides which bimodules are found.
type SearchKey struct {
	data    study.DataKey
	options bimodule.Options
}

// KeyOf returns the SearchKey of some settings.
func KeyOf(s param.Settings) SearchKey { return SearchKey{study.DataKeyOf(s), searchOptions(s)} }

// SameSearch reports whether two settings find the same bimodules.
func SameSearch(a, b param.Settings) bool { return KeyOf(a) == KeyOf(b) }

// searcherOf keeps its steps for as long as the data, so that another α or floor costs less.
func searcherOf(in *study.Inputs) *bimodule.Searcher {
	kept, _ := study.CacheIn[struct{}, keptSearcher](in.DataCaches).Remember(struct{}{}, func() (keptSearcher, error) {
		return keptSearcher{bimodule.NewSearcher(in.Data, in.Memory)}, nil
	})
	return kept.Searcher
}

type keptSearcher struct{ *bimodule.Searcher }

// Growth implements [study.Growing]: its steps keep to the searches' share of the budget.
func (keptSearcher) Growth() int64 { return 0 }

// Search finds the bimodules, with no shuffle check. It passes what a long
// search has found so far to partial, which may be nil.
func Search(ctx context.Context, in *study.Inputs, s param.Settings, partial func(*Result), progress engine.Progress) (*Result, error) {
	if in.Data == nil {
		return nil, study.ErrNeedsViews
	}
	var early func(*bimodule.Result)
	if partial != nil {
		early = func(r *bimodule.Result) { partial(named(in, s, r)) }
	}
	r, err := study.Search(ctx, in.Budget, func() (*bimodule.Result, error) {
		return searcherOf(in).Stream(ctx, searchOptions(s), early, progress)
	})
	if err != nil {
		return nil, err
	}
	return named(in, s, r), nil
}

func named(in *study.Inputs, s param.Settings, r *bimodule.Result) *Result {
	return newResult(s, in.Shape(), r, in.X.NamesOf, in.Y.NamesOf)
}

func newResult(s param.Settings, shape study.Shape, r *bimodule.Result, xNames, yNames func([]int32) []string) *Result {
	found := &Result{
		Settings: s, Samples: shape.Samples, XFeatures: shape.XFeatures, YFeatures: shape.YFeatures,
		EffectiveNumber: r.EffectiveNumber, Seeds: r.Seeds, StrongestR: r.StrongestR, DetectableR: r.DetectableR,
	}
	for _, b := range r.Bimodules {
		found.All = append(found.All, Bimodule{Bimodule: b, XNames: xNames(b.X), YNames: yNames(b.Y)})
	}
	found.SuggestedMinR = found.suggestFloor()
	return found
}

// Shuffle runs the shuffle check: as many searches as the settings ask for, each with Y's samples in a random order.
// It carries on from the runs already done, and gives partial, which may be nil, those so far after each.
func Shuffle(ctx context.Context, in *study.Inputs, s param.Settings, done []Shuffled, partial func([]Shuffled), progress engine.Progress) ([]Shuffled, error) {
	if in.Data == nil {
		return nil, study.ErrNeedsViews
	}
	runs := make([]Shuffled, SettingsOf(s).Shuffles)
	first := copy(runs, done)
	for run := first; run < len(runs); run++ {
		r, err := study.Search(ctx, in.Budget, func() (*bimodule.Result, error) {
			return searcherOf(in).Shuffle(ctx, boundedOptions(in, s), run, study.Nth(progress, run-first, len(runs)-first))
		})
		if err != nil {
			return nil, err
		}
		if runs[run] = countShuffled(run, r); partial != nil && run+1 < len(runs) {
			partial(runs[:run+1])
		}
	}
	return runs, nil
}

func countShuffled(run int, r *bimodule.Result) Shuffled {
	counted := Shuffled{Run: run, Distinct: len(r.Bimodules), Representatives: len(r.Representatives())}
	if len(r.Bimodules) > 0 {
		counted.Log10P = r.Bimodules[0].Log10P
	}
	return counted
}

// Edges returns a bimodule's essential edges.
func (b Bimodule) Edges(in *study.Inputs) []engine.Edge { return bimodule.Edges(in.Data, b.Bimodule) }
