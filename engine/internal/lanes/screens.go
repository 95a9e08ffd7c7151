package lanes

import "math"

// Screening says that the screens have assembly on this CPU. A screen only spares exact
// work and never changes an answer, so without assembly it is quicker to do that work.
var Screening = false

var (
	topTwo   = topTwoGo
	surpass  = surpassGo
	contests = contestsGo
)

const (
	// TilePoints points are screened at once.
	TilePoints = 32
	// GroupCentres centres are taken against a tile at a time.
	GroupCentres = 8
	// ScoreWidth is the number of which the length of a row of scores is a multiple.
	ScoreWidth = 96
)

type (
	// Pair is two coordinates, rounded.
	Pair [2]int16
	// PointPairs has the same two coordinates of each point of a tile.
	PointPairs [TilePoints]Pair
	// CentrePairs has the same two coordinates of each centre of a group.
	CentrePairs [GroupCentres]Pair
	// Biases has a number for each centre of a group. A point's score for a centre is their dot product plus this.
	Biases [GroupCentres]int32
	// PerPoint has a number for each point of a tile.
	PerPoint [TilePoints]int32
)

// Ranking has each point's two highest scores, and the first centre to reach the highest.
type Ranking struct{ Best, Second, Centre PerPoint }

// TopTwo ranks some groups of centres, which lie one after another, for the points of a tile.
func TopTwo(dst *Ranking, tile []PointPairs, centres []CentrePairs, biases []Biases) {
	_ = centres[len(biases)*len(tile)-1]
	topTwo(dst, tile, centres, biases)
}

func scoreOf(tile []PointPairs, point int, group []CentrePairs, centre int, biases *Biases) int32 {
	score := biases[centre]
	for d := range tile {
		p, c := tile[d][point], group[d][centre]
		score += int32(p[0])*int32(c[0]) + int32(p[1])*int32(c[1])
	}
	return score
}

func topTwoGo(dst *Ranking, tile []PointPairs, centres []CentrePairs, biases []Biases) {
	for i := range TilePoints {
		best, second, centre := int32(math.MinInt32), int32(math.MinInt32), 0
		for c := range len(biases) * GroupCentres {
			group := c / GroupCentres
			score := scoreOf(tile, i, centres[group*len(tile):], c%GroupCentres, &biases[group])
			if score > best {
				centre = c
			}
			best, second = max(best, score), max(second, min(best, score))
		}
		dst.Best[i], dst.Second[i], dst.Centre[i] = best, second, int32(centre)
	}
}

// Excess holds, for each centre of a group, partial sums of the amounts by which scores pass their floors.
type Excess [GroupCentres][TilePoints / 2]float32

// Surpass sets bit i of above[c] if point i scores more than its floor for centre c, and adds the difference to excess.
func Surpass(above *[GroupCentres]uint32, excess *Excess, tile []PointPairs, group []CentrePairs, biases *Biases, floors *PerPoint) {
	_ = group[len(tile)-1]
	surpass(above, excess, tile, group, biases, floors)
}

func surpassGo(above *[GroupCentres]uint32, excess *Excess, tile []PointPairs, group []CentrePairs, biases *Biases, floors *PerPoint) {
	for c := range above {
		above[c] = 0
		for i, floor := range floors {
			if score := scoreOf(tile, i, group, c, biases); score > floor {
				above[c] |= 1 << i
				excess[c][i%len(excess[c])] += float32(score - floor)
			}
		}
	}
}

// ScoreTable scores a node for every group of its own side, in single precision.
type ScoreTable struct {
	// PerNode is earned regardless. Its length is a multiple of [ScoreWidth], and it is padded with −∞.
	PerNode []float32
	// PerWeight has a row of that length for each group of the opposite side, earned for each unit of weight into it.
	PerWeight []float32
	// Opposite has the group of each node of the opposite side.
	Opposite []int32
	// Scores is room for one row.
	Scores []float32
}

// Contests counts the groups, the current one among them, that score at least the current one's score less slack.
// It checks no neighbour and no group against the table.
func (t *ScoreTable) Contests(neighbours []int32, weights []float64, current int32, slack float32) int {
	_, _, _ = t.Scores[len(t.PerNode)-1], t.PerNode[current], weights[len(neighbours)-1]
	return contests(t, neighbours, weights, int(current), slack)
}

func contestsGo(t *ScoreTable, neighbours []int32, weights []float64, current int, slack float32) (count int) {
	scores := t.Scores[:copy(t.Scores, t.PerNode)]
	for e, j := range neighbours {
		weight := float32(math.Abs(weights[e]))
		for own, earned := range t.PerWeight[int(t.Opposite[j])*len(scores):][:len(scores)] {
			scores[own] += float32(weight * earned)
		}
	}
	for _, score := range scores {
		if score >= scores[current]-slack {
			count++
		}
	}
	return count
}
