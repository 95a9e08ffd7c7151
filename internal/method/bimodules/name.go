package bimodules

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"biview/engine/score"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
	"biview/internal/method"
	"biview/internal/study"
)

// membersKey stands for a module's members. Their lists never change, and its copies share them.
type membersKey struct {
	x, y           *int32
	xCount, yCount int
}

// Profile returns a module's scores and its members' weights, which the caller must not change.
func (b *Bimodule) Profile(in *study.Inputs) score.Module {
	type profiles = study.Cache[membersKey, score.Module]
	cache, _ := study.CacheIn[struct{}, *profiles](in.DataCaches).Remember(struct{}{}, func() (*profiles, error) {
		return &profiles{Most: 512, Fewest: 1, Budget: 8 << 20, Weight: func(m score.Module) int {
			return 3*len(m.Joint) + len(m.X.Weights) + len(m.Y.Weights)
		}}, nil
	})
	profile, _ := cache.Within(in.Budget).Remember(membersKey{&b.X[0], &b.Y[0], len(b.X), len(b.Y)}, func() (score.Module, error) {
		return score.Of(in.Data, b.X, b.Y), nil
	})
	return profile
}

// Weights has, for each member of X and of Y, its correlation with the other side's score,
// signed by its own side's.
func (b *Bimodule) Weights(in *study.Inputs) [2][]float64 {
	profile := b.Profile(in)
	return [2][]float64{profile.X.Weights, profile.Y.Weights}
}

// ByWeight returns the places of some weights, the largest in size first. Those
// that differ only by rounding keep their order, as identical markers do.
func ByWeight(weights []float64) []int32 {
	places := make([]int32, len(weights))
	for i := range places {
		places[i] = int32(i)
	}
	size := func(place int32) float64 { return math.Abs(rounded(weights[place])) }
	slices.SortStableFunc(places, func(a, b int32) int { return cmp.Compare(size(b), size(a)) })
	return places
}

// rounded keeps four decimals of a weight. Further ones say nothing, and the last vary among processors.
func rounded(weight float64) float64 { return math.Round(weight*1e4) / 1e4 }

// ModuleName says what a module is.
type ModuleName struct {
	// Leaders are the heaviest members of X and of Y, at least one of each.
	Leaders [2][]string
	// Regions say where each side lies, if it has positions and keeps to a few. Points is
	// set for markers and the cells of a map, whose region says more than their names.
	Regions [2]string
	Points  [2]bool
	// Set is the most significant of the sets that either side is enriched for, and Trait the top trait.
	Set, Trait string
}

const mostLeaders = 3

// Name names a module, but for its trait. With nil inputs it has only the first members.
func (b *Bimodule) Name(in *study.Inputs) ModuleName {
	return b.nameWith(in, b.enrichedSets(in))
}

func (b *Bimodule) nameWith(in *study.Inputs, enrichment method.Enrichment) ModuleName {
	indices, _ := b.Features()
	name := ModuleName{Leaders: in.DisplayNames(b.heaviest(in, mostLeaders)), Set: enrichment.Top()}
	if in == nil {
		return name
	}
	for i, side := range in.Sides() {
		weights := b.Weights(in)[i]
		name.Points[i] = side.IsPoint(indices[i][0])
		if name.Points[i] || len(weights) > mostLeaders {
			name.Regions[i] = side.Region(indices[i], weights)
		}
	}
	// Opposite markers are genes, even if only their starts are known.
	name.Points[1] = name.Points[1] && (!name.Points[0] || in.Y.Positions == nil)
	return name
}

// heaviest names up to most members of each side, by weight. With nil inputs they are the first.
func (b *Bimodule) heaviest(in *study.Inputs, most int) [2][]string {
	_, names := b.Features()
	for side, members := range names {
		if in != nil {
			members = naming.Pick(members, ByWeight(b.Weights(in)[side]))
		}
		names[side] = slices.Clip(members[:min(len(members), most)])
	}
	return names
}

// Names returns, by label, those of the most significant bimodules and their parts: as many as
// cost little beside the search. It starts from the names that are known.
func (r *Result) Names(ctx context.Context, in *study.Inputs, known map[string]ModuleName) (map[string]ModuleName, error) {
	const budget = 64 << 20
	var unnamed []*Bimodule
	for i, values := 0, 0; i < len(r.All) && values < budget; i++ {
		b := &r.All[i]
		values, unnamed = values+r.Samples*(len(b.X)+len(b.Y)), append(unnamed, b)
		for k := range b.Parts {
			unnamed = append(unnamed, &b.Parts[k])
		}
	}
	unnamed = slices.DeleteFunc(unnamed, func(b *Bimodule) bool { return known[b.Label()].Leaders[0] != nil })
	fresh := make([]ModuleName, len(unnamed))
	err := parallel.For(ctx, len(unnamed), func(i int) { fresh[i] = unnamed[i].Name(in) })
	names := make(map[string]ModuleName, len(known)+len(fresh))
	maps.Copy(names, known)
	for i, b := range unnamed {
		names[b.Label()] = fresh[i]
	}
	return names, err
}

// Hub is the one thing to know X (0) or Y (1) by.
func (n ModuleName) Hub(side int) string {
	if n.Points[side] && n.Regions[side] != "" {
		return n.Regions[side]
	}
	return n.Leaders[side][0]
}

func (n ModuleName) side(side int) string {
	leaders := strings.Join(naming.LastRanks(n.Leaders[side]), ", ")
	switch region := n.Regions[side]; {
	case region == "":
		return leaders
	case n.Points[side]:
		return region
	default:
		return leaders + " (" + region + ")"
	}
}

// String is as in "chr3:76–105 kb × LEU2, LEU1, OAC1 · amino acid metabolism · diet".
func (n ModuleName) String() string {
	phrases := []string{n.side(0) + " × " + n.side(1), n.Set, n.Trait}
	return strings.Join(slices.DeleteFunc(phrases, func(phrase string) bool { return phrase == "" }), " · ")
}
