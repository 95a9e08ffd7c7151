package bimodule

import (
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
)

// setSpace is a worker's room for the float64 arithmetic of steps. It remembers
// the sets that it last served, so that a similar one takes less work.
type setSpace struct {
	gram     kernel.Gram
	matrix   kernel.SampleMatrix
	ofGram   *set
	ofMatrix *set
	// lists hold two lists of features at a time.
	lists    [2]featureList
	products []float64
}

// featureList is room to list some features, and to expand them if their view is compact.
type featureList struct {
	vectors kernel.Vectors
	values  []float64
}

// list returns features that are valid until the next call.
func (l *featureList) list(source kernel.Source, features []int32) kernel.Vectors {
	n := source.Samples()
	_, dense := source.(kernel.Dense)
	if !dense {
		l.values = slices.Grow(l.values[:0], n*len(features))[:n*len(features)]
	}
	l.vectors = l.vectors[:0]
	for i, f := range features {
		var space []float64
		if !dense {
			space = l.values[i*n:][:n]
		}
		l.vectors = append(l.vectors, source.Feature(space, int(f)))
	}
	return l.vectors
}

func (s *Searcher) list(into *featureList, v side, features []int32) kernel.Vectors {
	return into.list(s.prepared[v].source, features)
}

func (s *Searcher) borrowSpace() *setSpace {
	if space, _ := s.spaces.Get().(*setSpace); space != nil {
		return space
	}
	return new(setSpace)
}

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
	defer s.spaces.Put(space)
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

// exactSums returns T between the set and each of the features, in float64.
func (s *Searcher) exactSums(from *set, features []int32) []float64 {
	space := s.borrowSpace()
	defer s.spaces.Put(space)
	members := s.list(&space.lists[0], from.side, from.members)
	sums := make([]float64, 0, len(features))
	const chunk = 48
	for some := range slices.Chunk(features, chunk) {
		r := slices.Grow(space.products[:0], len(some)*len(members))[:len(some)*len(members)]
		kernel.Dots(r, s.list(&space.lists[1], from.side.other(), some), members)
		for row := range slices.Chunk(r, len(members)) {
			sums = append(sums, kernel.SumSquares(row))
		}
		space.products = r
	}
	return sums
}
