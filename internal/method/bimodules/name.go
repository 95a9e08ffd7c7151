package bimodules

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"biview/engine/score"
	"biview/internal/base/naming"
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
	profile, _ := cache.Remember(membersKey{&b.X[0], &b.Y[0], len(b.X), len(b.Y)}, func() (score.Module, error) {
		return score.Of(in.Data, b.X, b.Y), nil
	})
	return profile
}

// Weights has, for each member of X and of Y, its correlation with the other side's score.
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
	indices, names := b.Features()
	name := ModuleName{Set: enrichment.Top()}
	for i, side := range in.Sides() {
		if side == nil {
			name.Leaders[i] = names[i][:min(len(names[i]), mostLeaders)]
			continue
		}
		weights := b.Weights(in)[i]
		leaders := ByWeight(weights)[:min(len(weights), mostLeaders)]
		name.Leaders[i], name.Points[i] = naming.Pick(names[i], leaders), side.IsPoint(indices[i][leaders[0]])
		if name.Points[i] || len(weights) > mostLeaders {
			name.Regions[i] = side.Region(indices[i], weights)
		}
	}
	// Opposite markers are genes, even if only their starts are known.
	name.Points[1] = name.Points[1] && (!name.Points[0] || in.Y.Positions == nil)
	return name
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
