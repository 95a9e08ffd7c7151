package kmeans

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/engine/internal/lanes"
)

// screenedSeeding bounds what each candidate can gain, and measures only the
// candidates that may be best, at only the points that they may bring closer.
type screenedSeeding struct {
	*seeding
	rounded roundedCentres
	// floors has scores that a centre must pass to be closer to a point than least.
	floors []lanes.PerPoint
	above  [][lanes.GroupCentres]uint32
	// The rest is room for one candidate's exact distances.
	near   []int32
	listed kernel.Vectors
	dots   []float64
}

func newScreenedSeeding(plain *seeding) *screenedSeeding {
	n := len(plain.least)
	s := &screenedSeeding{
		seeding: plain, rounded: plain.screen.newCentres(len(plain.candidates)),
		floors: make([]lanes.PerPoint, tilesFor(n)), above: make([][lanes.GroupCentres]uint32, tilesFor(n)), dots: make([]float64, n),
	}
	for i := range len(s.floors) * lanes.TilePoints {
		if s.floors[i/lanes.TilePoints][i%lanes.TilePoints] = math.MaxInt32; i < n {
			s.setFloor(i, s.least[i])
		}
	}
	return s
}

// setFloor allows for a centre as long as the longest point.
func (s *screenedSeeding) setFloor(i int, least float64) {
	doubt := s.screen.reach[i] + int32(s.screen.rounding*(roundedLength+s.screen.rounding)) + 4
	s.floors[i/lanes.TilePoints][i%lanes.TilePoints] = s.screen.halfSquare(s.squares[i]-least) - doubt
}

func (s *screenedSeeding) choose(total float64) int {
	gains := s.mostGains()
	order := kernel.Sequence(len(s.candidates))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(gains[b], gains[a]) })
	best, bestTotal := 0, far
	for _, c := range order {
		if total-1e-9*math.Abs(total)-gains[c] > bestTotal {
			break
		}
		if sum := s.measure(int(c)); sum < bestTotal || sum == bestTotal && int(c) < best {
			best, bestTotal = int(c), sum
		}
	}
	row := s.row(best)
	for _, i := range s.mayBeCloser(best) {
		s.setFloor(int(i), row[i])
	}
	return best
}

// mostGains returns upper bounds on what each candidate takes from the total.
func (s *screenedSeeding) mostGains() (gains [lanes.GroupCentres]float64) {
	// roundingOfSums is well over the relative error of sums in single precision.
	const roundingOfSums = 1e-3
	for c, i := range s.candidates {
		s.rounded.set(c, s.vectors[i], s.squares[i])
	}
	var excess lanes.Excess
	for t := range s.floors {
		lanes.Surpass(&s.above[t], &excess, s.screen.tile(t), s.rounded.groups, &s.rounded.biases[0], &s.floors[t])
	}
	for c := range gains {
		for _, part := range excess[c] {
			gains[c] += float64(part)
		}
		gains[c] *= 2 * (1 + roundingOfSums) / (s.screen.scale * s.screen.scale)
	}
	return gains
}

func (s *screenedSeeding) mayBeCloser(c int) []int32 {
	s.near = s.near[:0]
	for t := range s.above {
		for mask := s.above[t][c]; mask != 0; mask &= mask - 1 {
			s.near = append(s.near, int32(t*lanes.TilePoints+bits.TrailingZeros32(mask)))
		}
	}
	return s.near
}

// measure fills in a candidate's row, and returns its total.
func (s *screenedSeeding) measure(c int) float64 {
	near, row := s.mayBeCloser(c), s.row(c)
	s.listed = s.listed[:0]
	for _, i := range near {
		s.listed = append(s.listed, s.vectors[i])
	}
	kernel.Dots(s.dots, s.vectors[s.candidates[c]:][:1], s.listed)
	copy(row, s.least)
	for n, i := range near {
		row[i] = s.closer(int(i), c, s.dots[n])
	}
	return floats.Sum(row)
}
