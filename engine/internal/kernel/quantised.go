package kernel

import (
	"context"
	"math"
	"slices"

	"biview/internal/base/memory"
	"biview/internal/base/parallel"
)

// unit is the integer that stands for 1. Features have unit length, so no
// element overflows 16 bits and no dot product overflows 32.
const unit = math.MaxInt16

// Quantised is a view rounded to 16-bit integers for the screen. It is stored as
// [tile][pair of samples][column][2], the order in which the kernels read it.
type Quantised struct {
	values          []int16
	features, pairs int
	// slack is the greatest distance between a feature and its rounding.
	slack float64
}

// Quantise rounds features of at most unit length.
func Quantise(ctx context.Context, source Source) (*Quantised, error) {
	p := &Quantised{features: source.Features(), pairs: (source.Samples() + 1) / 2}
	p.values = memory.Block[int16](Tiles(p.features) * p.tileLength())
	worst := make([]float64, Tiles(p.features)+1)
	err := parallel.ForEach(ctx, Tiles(p.features), func() func(int) {
		space := make([]float64, source.Samples())
		return func(tile int) {
			for f := tile * TileColumns; f < min(p.features, (tile+1)*TileColumns); f++ {
				column, lost := p.column(f), 0.0
				for k, v := range source.Feature(space, f) {
					rounded := math.RoundToEven(v * unit)
					column[k>>1*2*TileColumns+k&1] = int16(rounded)
					lost += (v*unit - rounded) * (v*unit - rounded)
				}
				worst[tile] = max(worst[tile], lost)
			}
		}
	})
	p.slack = math.Sqrt(slices.Max(worst)) / unit
	return p, err
}

func (p *Quantised) tileLength() int { return 2 * TileColumns * p.pairs }

// column returns the values from a feature's first element on.
func (p *Quantised) column(feature int) []int16 {
	return p.values[feature/TileColumns*p.tileLength()+feature%TileColumns*2:]
}

// quantisedScreen is a [Screen] between two [Quantised] views.
type quantisedScreen struct {
	left, right *Quantised
	rows        int
	// values are the rows', as [group][pair of samples][row][2].
	values []int16
	factor float32
}

// Screen returns one whose rows are features of p.
func (p *Quantised) Screen(right *Quantised) Screen { return &quantisedScreen{left: p, right: right} }

func (s *quantisedScreen) Columns() int { return s.right.features }

func (s *quantisedScreen) Bounds(maxTerms int) Bounds {
	// The last term covers float64's own rounding, here and in the features' lengths.
	return NewBounds(s.left.slack+s.right.slack+s.left.slack*s.right.slack+1e-9, maxTerms)
}

func (s *quantisedScreen) Load(rows []int32, maxTerms int) {
	s.rows, s.factor = len(rows), float32(math.Sqrt(s.Bounds(maxTerms).scale)/(unit*unit))
	groupLength := 2 * groupRows * s.left.pairs
	size := (len(rows) + groupRows - 1) / groupRows * groupLength
	s.values = Resize(s.values, size)
	clear(s.values[max(0, size-groupLength):])
	for i, feature := range rows {
		from, to := s.left.column(int(feature)), s.values[i/groupRows*groupLength+i%groupRows*2:]
		for k := range s.left.pairs {
			*(*[2]int16)(to[2*groupRows*k:]) = [2]int16(from[2*TileColumns*k:])
		}
	}
}

// group computes the squares of the rows from first on.
func (s *quantisedScreen) group(dst *[groupRows]Row, first, tile int) {
	active.squares(dst, &s.values[2*s.right.pairs*first], &s.right.values[tile*s.right.tileLength()], s.right.pairs, s.factor)
}

func (s *quantisedScreen) Squares(dst []Row, tile int) {
	first := 0
	for ; first+groupRows <= s.rows; first += groupRows {
		s.group((*[groupRows]Row)(dst[first:]), first, tile)
	}
	if first < s.rows {
		g := groups.Get().(*group)
		defer groups.Put(g)
		s.group(&g.own, first, tile)
		copy(dst[first:s.rows], g.own[:])
	}
}

func (s *quantisedScreen) Hits(hits []Hit, tile int, cut int32) []Hit {
	g := groups.Get().(*group)
	defer groups.Put(g)
	present := Mask(s.right.features, tile)
	for first := 0; first < s.rows; first += groupRows {
		s.group(&g.own, first, tile)
		Exceeding(g.above[:], g.own[:], cut)
		for i, above := range g.above[:min(groupRows, s.rows-first)] {
			hits = AppendHits(hits, &g.own[i], above&present, first+i, tile)
		}
	}
	return hits
}
