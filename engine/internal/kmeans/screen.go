package kmeans

import (
	"math"
	"slices"

	"biview/engine/internal/lanes"
)

const (
	// roundedLength is the length of the longest point when rounded to 16 bits. It
	// keeps every score, and the difference of any two, within 32 bits.
	roundedLength = 32_000
	// Screens pay from leastScreened points, and mostScreenedDims keeps the rounding from lengthening a point much.
	leastScreened    = 256
	mostScreenedDims = 1024
)

// screen is a cloud in 16-bit integers. The score of point x for centre c is x·c − c·c/2,
// which is highest for the nearest centre and is known here to within a sure bound.
type screen struct {
	scale float64
	pairs int
	tiles []lanes.PointPairs
	// rows has the same numbers point after point, from which a sample is quicker to pick.
	rows []lanes.Pair
	// rounding is the most that rounding moves a point, and reach the share of the bound that is due to each point's length.
	rounding float64
	reach    []int32
}

// newScreen returns nil where a screen would not pay.
func newScreen(c cloud) *screen {
	if !lanes.Screening || len(c.vectors) < leastScreened || len(c.vectors[0]) > mostScreenedDims {
		return nil
	}
	dims, longest := len(c.vectors[0]), math.Sqrt(slices.Max(c.squares))
	if !(longest > 1e-100 && longest < 1e100) {
		return nil
	}
	s := (&screen{scale: roundedLength / longest, pairs: (dims + 1) / 2, rounding: math.Sqrt(float64(dims)) / 2}).sized(len(c.vectors))
	s.rows = make([]lanes.Pair, len(c.vectors)*s.pairs)
	for i, vector := range c.vectors {
		row := s.rows[i*s.pairs:][:s.pairs]
		for d, v := range vector {
			row[d/2][d%2] = s.round(v)
		}
		s.set(i, row, s.reachOf(c.squares[i]))
	}
	return s
}

// sized returns a screen of the same scale, with room for the tiles of n points.
func (s *screen) sized(n int) *screen {
	return &screen{
		scale: s.scale, pairs: s.pairs, rounding: s.rounding,
		tiles: make([]lanes.PointPairs, tilesFor(n)*s.pairs), reach: make([]int32, n),
	}
}

func (s *screen) set(i int, row []lanes.Pair, reach int32) {
	tile := s.tile(i / lanes.TilePoints)
	for d, pair := range row[:len(tile)] {
		tile[d][uint(i)%lanes.TilePoints] = pair
	}
	s.reach[i] = reach
}

func tilesFor(points int) int { return (points + lanes.TilePoints - 1) / lanes.TilePoints }

func (s *screen) tile(t int) []lanes.PointPairs { return s.tiles[t*s.pairs:][:s.pairs] }

func (s *screen) round(v float64) int16 { return int16(math.RoundToEven(v * s.scale)) }

// reachOf takes a squared length. A score is out by less than the reach of its point plus that of its centre.
func (s *screen) reachOf(square float64) int32 {
	return int32(s.rounding*(s.scale*math.Sqrt(square)+s.rounding)) + 3
}

// halfSquare puts half of a squared distance in the units of scores.
func (s *screen) halfSquare(square float64) int32 { return int32(square * s.scale * s.scale / 2) }

func (s *screen) pick(indices []int32) *screen {
	if s == nil {
		return nil
	}
	picked := s.sized(len(indices))
	for n, i := range indices {
		picked.set(n, s.rows[int(i)*s.pairs:], s.reach[i])
	}
	return picked
}

// roundedCentres are centres as a screen takes them. None may be longer than its longest point.
type roundedCentres struct {
	*screen
	groups []lanes.CentrePairs
	biases []lanes.Biases
}

func (s *screen) newCentres(k int) roundedCentres {
	groups := (k + lanes.GroupCentres - 1) / lanes.GroupCentres
	r := roundedCentres{s, make([]lanes.CentrePairs, groups*s.pairs), make([]lanes.Biases, groups)}
	for c := k; c < groups*lanes.GroupCentres; c++ {
		r.biases[groups-1][c%lanes.GroupCentres] = math.MinInt32
	}
	return r
}

func (r roundedCentres) set(c int, vector []float64, square float64) {
	group, place := r.groups[c/lanes.GroupCentres*r.pairs:], c%lanes.GroupCentres
	for d, v := range vector {
		group[d/2][place][d%2] = r.round(v)
	}
	r.biases[c/lanes.GroupCentres][place] = -r.halfSquare(square)
}
