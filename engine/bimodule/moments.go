package bimodule

import (
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
)

// moments returns what the null distribution needs to know of a set of more than one feature.
func (s *Searcher) moments(of *set, space *setSpace) (null.Traces, kernel.SampleSums) {
	square, cube := s.traces(of, space)
	return null.Traces{Size: float64(len(of.members)), Square: square, Cube: cube}, space.gram.SampleSums()
}

// traces returns those of a set's Gram matrix.
func (s *Searcher) traces(of *set, space *setSpace) (square, cube float64) {
	previous, n := space.ofGram, len(s.data.Samples)
	if space.ofGram = of; previous != nil && previous.side == of.side {
		joining, leaving := differ(of.members, previous.members)
		switch {
		case len(joining)+len(leaving) >= len(of.members):
		case min(len(of.members), len(previous.members)) > n:
			return space.gram.Amend(s.list(&space.lists[0], of.side, joining), s.list(&space.lists[1], of.side, leaving))
		case max(len(of.members), len(previous.members)) <= n && 2*len(joining) < len(of.members):
			members := s.list(&space.lists[0], of.side, of.members)
			return space.gram.Revise(members, places(of.members, previous.members), s.list(&space.lists[1], of.side, leaving))
		}
	}
	return space.gram.Traces(s.list(&space.lists[0], of.side, of.members))
}

// completeSums returns all that the guard can use of a set.
func (s *Searcher) completeSums(of *set) kernel.SampleSums {
	space := s.borrowSpace()
	defer s.spaces.put(space)
	previous, members := space.ofMatrix, s.list(&space.lists[0], of.side, of.members)
	if space.ofMatrix = of; previous == nil || previous.side != of.side {
		return space.matrix.Sums(members)
	}
	joining, leaving := differ(of.members, previous.members)
	if len(joining)+len(leaving) >= len(members) {
		return space.matrix.Sums(members)
	}
	changing := s.list(&space.lists[1], of.side, slices.Concat(joining, leaving))
	return space.matrix.Amend(members, changing[:len(joining)], changing[len(joining):])
}
