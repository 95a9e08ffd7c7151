package bimodule

import (
	"sync"

	"biview/engine/internal/kernel"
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
	// settled has the last correlations that were taken of a feature with a large set.
	settled map[settledKey]*correlations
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
		l.values = kernel.Resize(l.values, n*len(features))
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

// spaceStack holds idle spaces. Unlike a pool, it does not lose them to the garbage collector in mid-search.
type spaceStack struct {
	mu   sync.Mutex
	idle []*setSpace
}

func (s *Searcher) borrowSpace() (space *setSpace) {
	s.spaces.mu.Lock()
	defer s.spaces.mu.Unlock()
	if last := len(s.spaces.idle) - 1; last >= 0 {
		space, s.spaces.idle = s.spaces.idle[last], s.spaces.idle[:last]
		return space
	}
	return new(setSpace)
}

func (s *spaceStack) put(space *setSpace) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, space)
}

func (s *spaceStack) free() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = nil
}
