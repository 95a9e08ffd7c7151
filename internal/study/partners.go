package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/study/param"
)

// Partner is a feature of the other side, as one feature sees it.
type Partner struct {
	Feature int32
	// Weight is their correlation, or the weight of their edge in a network.
	Weight float64
	// Log10Q is adjusted for all of the one feature's correlations. It is NaN unless they make this one significant.
	Log10Q float64
}

// Partners lists the other side's features by the strength of their tie to one of
// a side, 0 for X and 1 for Y: all of them between two views, and its neighbours in a network.
func (in *Inputs) Partners(ctx context.Context, s param.Settings, side int, feature int32) (partners []Partner, err error) {
	switch {
	case in.Data != nil:
		partners, err = correlatedWith(ctx, in.Data, engine.PairOptions{Alpha: s.Alpha, PValues: s.PValues}, side, feature)
	case in.Network != nil:
		for _, e := range in.Network.Edges {
			if ends := [2]int32{e.X, e.Y}; ends[side] == feature && e.Weight != 0 {
				partners = append(partners, Partner{ends[1-side], e.Weight, math.NaN()})
			}
		}
	default:
		err = ErrNeedsViews
	}
	slices.SortStableFunc(partners, func(a, b Partner) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
	return partners, err
}

func correlatedWith(ctx context.Context, d *engine.Dataset, options engine.PairOptions, side int, feature int32) ([]Partner, error) {
	views, alone := [2]engine.View{d.X, d.Y}, *d
	alone.X = engine.View{Features: views[side].Features[feature : feature+1], Values: views[side].Feature(int(feature))}
	alone.Y = views[1-side]
	pairs, err := engine.SignificantPairs(ctx, &alone, options, nil)
	if err != nil {
		return nil, err
	}
	others := make([]int32, len(alone.Y.Features))
	for i := range others {
		others[i] = int32(i)
	}
	partners := make([]Partner, len(others))
	for i, r := range alone.Correlations([]int32{0}, others) {
		partners[i] = Partner{others[i], r, math.NaN()}
	}
	for _, pair := range pairs.Significant {
		partners[pair.Y].Log10Q = pair.Log10Q
	}
	return partners, nil
}
