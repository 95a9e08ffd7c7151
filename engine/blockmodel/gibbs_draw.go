package blockmodel

import (
	"math"

	"biview/engine/internal/lanes"
)

// layout holds the blocks as lanes.Weigh needs them: eight groups of one way
// in the lanes, against each combination of the other ways.
type layout struct {
	laneWay, others int
	// combinations holds the first block of each combination.
	combinations []int
	// gaussians are the blocks' predictive densities; a Bernoulli response has a set for each y.
	gaussians [2][]lanes.Gaussians
	running   []lanes.Eight
	outer     []float32
	across    [MaxGroups]float32
	// unit brings the values within the range of a float32.
	unit float64
	// leastTotal is the least sum of weights in which the floor under lanes.Weigh cannot matter.
	leastTotal float32
}

func newLayout(t *table, s shape) layout {
	sets := func(w int) int { return (s.k[w] + 7) / 8 * (s.blocks / s.k[w]) }
	l := layout{unit: 1 / math.Sqrt(t.variance), leastTotal: 1 << 24 * float32(math.Exp2(lanes.LeastPower))}
	for w, levels := range t.levels {
		if sets(w) < sets(l.laneWay) {
			l.laneWay = w
		}
		l.leastTotal *= float32(len(t.Values))/float32(levels) + 1
	}
	l.others = s.blocks / s.k[l.laneWay]
	for block := range s.blocks {
		if s.group(block, l.laneWay) == 0 {
			l.combinations = append(l.combinations, block)
		}
	}
	l.gaussians = [2][]lanes.Gaussians{make([]lanes.Gaussians, sets(l.laneWay)), make([]lanes.Gaussians, sets(l.laneWay))}
	l.running = make([]lanes.Eight, sets(l.laneWay))
	l.outer = make([]float32, l.others)
	return l
}

// otherChances multiplies out the chances of the ways that are not in the lanes.
func (s *sampler) otherChances() (product []float32) {
	for w := len(s.ways) - 1; w >= 0; w-- {
		switch chances := s.ways[w].here; {
		case w == s.laneWay:
		case product == nil:
			product = chances
		default:
			for g := len(chances) - 1; g >= 0; g-- {
				for i, p := range product {
					s.outer[g*len(product)+i] = chances[g] * p
				}
			}
			product = s.outer[:len(chances)*len(product)]
		}
	}
	return product
}

// weigh works out, in float32, the chance of each block for the cell that is out.
func (s *sampler) weigh(y float64) {
	gaussians, outer, n := s.gaussians[0], s.otherChances(), s.others
	if s.binary {
		gaussians = s.gaussians[int(y)]
	}
	for at := 0; at < len(gaussians); at += n {
		lanes.Weigh(s.running[at:], gaussians[at:at+n], outer, float32((y-s.t.mean)*s.unit))
	}
}

// draw picks a block by those chances: the group that is in the lanes, then the others given it.
func (s *sampler) draw(y float64) (block int32) {
	n, chances := s.others, s.ways[s.laneWay].here
	running, across, total := s.running, s.across[:len(chances)], float32(0)
	for g, chance := range chances {
		total += chance * running[g>>3*n+n-1][g&7]
		across[g] = total
	}
	if !(total > s.leastTotal && total <= math.MaxFloat32) {
		return s.drawInFloat64(y)
	}
	bits := s.source.Uint64()
	g, u := 0, total*uniform24(bits>>40)
	for _, sum := range across[:len(across)-1] {
		g += isAbove(u, sum)
	}
	running = running[g>>3*n:][:n]
	combination, u := 0, running[n-1][g&7]*uniform24(bits)
	for i := range running[:n-1] {
		combination += isAbove(u, running[i][g&7])
	}
	return int32(s.combinations[combination] + g*s.stride[s.laneWay])
}

// uniform24 makes a number from 0 up to 1 of the low 24 bits.
func uniform24(bits uint64) float32 { return float32(int32(bits&(1<<24-1))) * (1.0 / (1 << 24)) }

// isAbove is 1 if a > b and otherwise 0. Counting with it avoids a branch that no processor could predict.
func isAbove(a, b float32) int { return int(math.Float32bits(b-a) >> 31) }
