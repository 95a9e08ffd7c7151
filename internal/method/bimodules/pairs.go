package bimodules

import (
	"context"
	"slices"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Pairs are the correlations that are significant on their own.
type Pairs struct {
	*engine.Pairs
	Alpha float64
}

// PairsKey is the part of the settings, besides the inputs, that decides the pairs.
type PairsKey struct {
	alpha   float64
	pValues engine.PValues
}

// PairsKeyOf returns the PairsKey of some settings.
func PairsKeyOf(s param.Settings) PairsKey { return PairsKey{s.Alpha, s.PValues} }

// TestPairs tests every pair of features at the settings' α, local and distal
// pairs apart if both sides have positions. The latest result is kept.
func TestPairs(ctx context.Context, in *study.Inputs, s param.Settings, progress engine.Progress) (*Pairs, error) {
	if in.Data == nil {
		return nil, study.ErrNeedsViews
	}
	return study.CacheIn[PairsKey, *Pairs](&in.Caches).Remember(PairsKeyOf(s), func() (*Pairs, error) {
		found, err := engine.SignificantPairs(ctx, in.Data, pairOptions(in, s), progress)
		return &Pairs{found, s.Alpha}, err
	})
}

func pairOptions(in *study.Inputs, s param.Settings) engine.PairOptions {
	options := engine.PairOptions{Alpha: s.Alpha, PValues: s.PValues}
	if in.HasPositions() {
		options.Local = in.LocalFeatures()
	}
	return options
}

// Connects reports whether significant pairs alone join all of a bimodule's
// members (Dewaskar et al. 2023, section 4.3.1).
func (p *Pairs) Connects(b bimodule.Bimodule) bool { return connects(b, p.Contains) }

func connects(b bimodule.Bimodule, significant func(x, y int32) bool) bool {
	apart := [2][]int32{slices.Clone(b.X[1:]), slices.Clone(b.Y)}
	reached := [2][]int32{{b.X[0]}}
	for from := 0; len(reached[from]) > 0; from = 1 - from {
		to := 1 - from
		reached[to] = nil
		apart[to] = slices.DeleteFunc(apart[to], func(feature int32) bool {
			joined := slices.ContainsFunc(reached[from], func(source int32) bool {
				var pair [2]int32
				pair[from], pair[to] = source, feature
				return significant(pair[0], pair[1])
			})
			if joined {
				reached[to] = append(reached[to], feature)
			}
			return joined
		})
	}
	return len(apart[0])+len(apart[1]) == 0
}
