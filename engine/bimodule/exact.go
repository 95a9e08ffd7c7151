package bimodule

import (
	"slices"

	"biview/engine/internal/kernel"
	"biview/internal/base/naming"
)

// A few features stay in doubt for set after set of a family. Their correlations are remembered
// for sets of at least leastRemembered members, if at most mostDoubts are asked for at once.
const leastRemembered, mostDoubts, mostRemembered = 48, 16, 128

type settledKey struct {
	side    side
	feature int32
}

// correlations are those of one feature with each member of a set.
type correlations struct {
	with *set
	r    []float64
}

// exactSums returns T between the set and each of the features, in float64.
func (s *Searcher) exactSums(from *set, features []int32) []float64 {
	space := s.borrowSpace()
	defer s.spaces.put(space)
	sums := make([]float64, len(features))
	remember := len(from.members) >= leastRemembered && len(features) <= mostDoubts
	if len(space.settled) > mostRemembered || space.settled == nil {
		space.settled = map[settledKey]*correlations{}
	}
	var unknown []int
	for i, f := range features {
		if known := space.settled[settledKey{from.side, f}]; remember && known != nil && s.revise(known, from, f, space) {
			sums[i] = kernel.SumSquares(known.r)
		} else {
			unknown = append(unknown, i)
		}
	}
	if unknown == nil {
		return sums
	}
	const chunk = 48
	members := s.list(&space.lists[0], from.side, from.members)
	for some := range slices.Chunk(unknown, chunk) {
		space.products = kernel.Resize(space.products, len(some)*len(members))
		kernel.Dots(space.products, s.list(&space.lists[1], from.side.other(), naming.Pick(features, some)), members)
		for k, i := range some {
			r := space.products[k*len(members):][:len(members)]
			if sums[i] = kernel.SumSquares(r); remember {
				space.settled[settledKey{from.side, features[i]}] = &correlations{from, slices.Clone(r)}
			}
		}
	}
	return sums
}

// revise brings a feature's correlations to another set, unless few of them would serve.
func (s *Searcher) revise(known *correlations, to *set, feature int32, space *setSpace) bool {
	joining, _ := differ(to.members, known.with.members)
	if 2*len(joining) > len(to.members) {
		return false
	}
	space.products = kernel.Resize(space.products, len(joining))
	kernel.Dots(space.products, s.list(&space.lists[1], to.side.other(), []int32{feature}), s.list(&space.lists[0], to.side, joining))
	r, fresh := make([]float64, len(to.members)), space.products
	for i, place := range places(to.members, known.with.members) {
		if place >= 0 {
			r[i] = known.r[place]
		} else {
			r[i], fresh = fresh[0], fresh[1:]
		}
	}
	known.with, known.r = to, r
	return true
}
