package kernel

import (
	"math"
)

// coarseScreen is a [Screen] between two [Coarse] views.
type coarseScreen struct {
	left, right *Coarse
	rows        int
	// codes has each row's plus 128, as [group][four samples][row][4].
	codes []uint8
	terms []rowTerms
}

// rowTerms are the mean of each row's codes, and its scale times that of the squares' root.
type rowTerms struct{ means, factors [groupRows]float32 }

// Screen returns one whose rows are features of c.
func (c *Coarse) Screen(right *Coarse) Screen { return &coarseScreen{left: c, right: right} }

func (s *coarseScreen) Columns() int { return s.right.features }

func (s *coarseScreen) Bounds(maxTerms int) Bounds {
	return NewBounds(s.left.epsilon(s.right), maxTerms)
}

func (s *coarseScreen) Load(rows []int32, maxTerms int) {
	groups, groupLength := (len(rows)+groupRows-1)/groupRows, 4*groupRows*s.left.quads
	s.rows, s.codes = len(rows), Resize(s.codes, groups*groupLength)
	s.terms = append(s.terms[:0], make([]rowTerms, groups)...)
	root := math.Sqrt(s.Bounds(maxTerms).scale)
	for i, feature := range rows {
		from, to := s.left.column(int(feature)), s.codes[i/groupRows*groupLength+i%groupRows*4:]
		for k := range s.left.quads {
			four, into := (*[4]int8)(from[4*TileColumns*k:]), (*[4]uint8)(to[4*groupRows*k:])
			into[0], into[1], into[2], into[3] = uint8(four[0])^128, uint8(four[1])^128, uint8(four[2])^128, uint8(four[3])^128
		}
		own, terms := &s.left.terms[feature/TileColumns], &s.terms[i/groupRows]
		terms.means[i%groupRows] = float32(float64(own.totals[feature%TileColumns])/float64(s.left.samples) + 128)
		terms.factors[i%groupRows] = float32(float64(own.scales[feature%TileColumns]) * root)
	}
}

func (s *coarseScreen) group(dst *group, group, tile int, cut int32) {
	// Eight groups fetch the next tile between them, which a pass of few rows would else mostly wait for.
	quads, length := s.right.quads, s.right.tileLength()
	ahead := length + group%8*length/8
	active.byteSquares(dst, &s.codes[4*groupRows*quads*group], &s.right.codes[tile*length], quads, ahead, &s.terms[group], &s.right.terms[tile], cut)
}

func (s *coarseScreen) Squares(dst []Row, tile int) {
	g := groups.Get().(*group)
	defer groups.Put(g)
	for first := 0; first < s.rows; first += groupRows {
		for i := range g.rows {
			if g.rows[i] = &g.own[i]; first+i < s.rows {
				g.rows[i] = &dst[first+i]
			}
		}
		s.group(g, first/groupRows, tile, 0)
	}
	g.reset()
}

func (s *coarseScreen) Hits(hits []Hit, tile int, cut int32) []Hit {
	g := groups.Get().(*group)
	defer groups.Put(g)
	present := Mask(s.right.features, tile)
	for first := 0; first < s.rows; first += groupRows {
		s.group(g, first/groupRows, tile, cut)
		for i, above := range g.above[:min(groupRows, s.rows-first)] {
			if above &= present; above != 0 {
				hits = AppendHits(hits, &g.own[i], above, first+i, tile)
			}
		}
	}
	return hits
}
