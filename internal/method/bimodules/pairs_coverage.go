package bimodules

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"biview/engine"
	"biview/internal/base/parallel"
	"biview/internal/study"
)

// coverage says how much of a bimodule the significant pairs show.
type coverage struct {
	Bimodule
	in     *study.Inputs
	missed []engine.Edge
	// connected is set when significant pairs alone join all of its members.
	connected bool
}

func (c coverage) name(e engine.Edge) edge { return nameEdge(c.in, e) }

func (c coverage) namedMissed() iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for _, e := range c.missed {
			if !yield(c.name(e)) {
				return
			}
		}
	}
}

// pairSet has a bit for each pair of a bimodule's members.
type pairSet struct {
	x, y []int32
	bits []uint64
}

// place reports false for a pair that is not of its members.
func (s *pairSet) place(x, y int32) (int, bool) {
	column, found := slices.BinarySearch(s.y, y)
	if !found {
		return 0, false
	}
	row, found := slices.BinarySearch(s.x, x)
	return row*len(s.y) + column, found
}

func (s *pairSet) add(x, y int32) {
	if at, found := s.place(x, y); found {
		s.bits[at/64] |= 1 << (at % 64)
	}
}

func (s *pairSet) contains(x, y int32) bool {
	at, found := s.place(x, y)
	return found && s.bits[at/64]&(1<<(at%64)) != 0
}

// cover compares each bimodule's essential edges with the significant pairs, which it reads once.
func cover(ctx context.Context, in *study.Inputs, modules []Bimodule, ranked *engine.RankedPairs, progress engine.Progress) ([]coverage, error) {
	const reading, reportEvery = 0.6, 1 << 14
	sets, holding := make([]pairSet, len(modules)), make([][]*pairSet, len(in.X.Names))
	for i, b := range modules {
		sets[i] = pairSet{b.X, b.Y, make([]uint64, len(b.X)*len(b.Y)/64+1)}
		for _, x := range b.X {
			holding[x] = append(holding[x], &sets[i])
		}
	}
	read := 0
	for p := range ranked.All() {
		for _, set := range holding[p.X] {
			set.add(p.X, p.Y)
		}
		if read++; read%reportEvery == 0 {
			if ctx.Err() != nil || len(modules) == 0 {
				break
			}
			progress.Report(reading * float64(read) / float64(ranked.Local+ranked.Distal))
		}
	}
	covered, done := make([]coverage, len(modules)), parallel.Counter(len(modules), progress.Span(reading, 1))
	err := parallel.For(ctx, len(modules), func(i int) {
		b, significant := modules[i], sets[i].contains
		missed := slices.DeleteFunc(b.Edges(in), func(e engine.Edge) bool { return significant(e.X, e.Y) })
		covered[i] = coverage{b, in, append([]engine.Edge(nil), missed...), connects(b.Bimodule, significant)}
		done()
	})
	return covered, cmp.Or(err, ranked.Err())
}
