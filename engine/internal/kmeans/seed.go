package kmeans

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/engine/internal/lanes"
)

// seeding is a choice of first centres in progress.
type seeding struct {
	cloud
	// least is each point's squared distance from the centres so far.
	least []float64
	// distances has, for one candidate after another, what least would become.
	candidates []int32
	distances  []float64
}

// seed draws a few candidates for each centre, with probability proportional to
// the squared distance from the centres so far, and keeps the one that brings
// the points closest.
func seed(points cloud, k int, random *rand.Rand) Points {
	n, dims, tries := len(points.vectors), len(points.vectors[0]), 2+int(math.Log(float64(k)))
	s := &seeding{points, slices.Repeat([]float64{far}, n), make([]int32, tries), make([]float64, tries*n)}
	centres := Points{make([]float64, 0, k*dims), dims}
	choose := s.choose
	for centre := range k {
		if centre == 1 && points.screen != nil && tries <= lanes.GroupCentres {
			choose = newScreenedSeeding(s).choose
		}
		total := floats.Sum(s.least)
		for c := range s.candidates {
			s.candidates[c] = draw(s.least, total, random)
		}
		best := choose(total)
		copy(s.least, s.row(best))
		centres.Values = append(centres.Values, points.vectors[s.candidates[best]]...)
	}
	return centres
}

func (s *seeding) row(c int) []float64 { return s.distances[c*len(s.least):][:len(s.least)] }

// closer is what least[i] would become, given the point's dot product with candidate c.
func (s *seeding) closer(i, c int, dot float64) float64 {
	if distance := s.squares[i] + s.squares[s.candidates[c]] - 2*dot; distance < s.least[i] {
		return distance
	}
	return s.least[i]
}

// choose returns the first of the candidates that leave the least total, with its row filled in.
func (s *seeding) choose(float64) int {
	kernel.Dots(s.distances, s.pick(s.candidates).vectors, s.vectors)
	best, bestTotal := 0, far
	for c := range s.candidates {
		row := s.row(c)
		for i, dot := range row {
			row[i] = s.closer(i, c, dot)
		}
		if sum := floats.Sum(row); sum < bestTotal {
			best, bestTotal = c, sum
		}
	}
	return best
}

// draw picks an index in proportion to its weight, or evenly when the weights say nothing.
func draw(weights []float64, total float64, random *rand.Rand) int32 {
	if total > 0 && total < far {
		left := random.Float64() * total
		for i, w := range weights {
			if left -= w; left < 0 {
				return int32(i)
			}
		}
	}
	return random.Int32N(int32(len(weights)))
}
