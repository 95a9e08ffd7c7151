package cocommunity

import (
	"context"
	"fmt"
	"math"
	"slices"
)

const (
	// mostOverviewGroups is how many groups a side a reader can take in at once.
	mostOverviewGroups = 12
	// leastGap is the share by which a singular value must exceed the next to end a level of structure.
	leastGap = 0.1
	// levelRatio is about how many groups of one level make a group of the level above.
	levelRatio = 3
)

// Levels returns numbers of groups, of X and of Y, from an overview of at most 12
// a side up to kx and ky, each about three times the one before. If kx and ky are
// themselves that few, they are the only level.
//
// The overview has as many groups as there are singular values before the largest
// gap among the leading ones, or 12 if no gap stands out. Give each level to
// [Finder.Find]: the levels are fitted apart, so their groups nest only roughly.
func (f *Finder) Levels(ctx context.Context, kx, ky int) ([][2]int, error) {
	if kx < 1 || ky < 1 {
		return nil, fmt.Errorf("there are no levels up to %d by %d groups", kx, ky)
	}
	finest := [2]int{min(kx, f.whole.sides[0].len()), min(ky, f.whole.sides[1].len())}
	if max(finest[0], finest[1]) <= mostOverviewGroups {
		return [][2]int{finest}, nil
	}
	leading, err := f.whole.triplets(ctx, mostOverviewGroups+1, nil)
	if err != nil {
		return nil, err
	}
	k := rankAtLargestGap(leading.Values)
	return levelsBetween([2]int{min(k, finest[0]), min(k, finest[1])}, finest), nil
}

// rankAtLargestGap passes over the gap after the first value, which reflects only the degrees.
func rankAtLargestGap(values []float64) int {
	rank, largest := mostOverviewGroups, 0.0
	for k := 2; k <= mostOverviewGroups && k < len(values); k++ {
		if gap := values[k-1] - values[k]; gap > largest && gap >= leastGap*values[k-1] {
			rank, largest = k, gap
		}
	}
	return rank
}

// levelsBetween rises geometrically on each side.
func levelsBetween(coarsest, finest [2]int) [][2]int {
	var growth [2]float64
	for side := range growth {
		growth[side] = float64(finest[side]) / float64(coarsest[side])
	}
	steps := max(1, int(math.Round(math.Log(max(growth[0], growth[1]))/math.Log(levelRatio))))
	levels := make([][2]int, steps+1)
	for step := range levels {
		for side := range growth {
			levels[step][side] = int(math.Round(float64(coarsest[side]) * math.Pow(growth[side], float64(step)/float64(steps))))
		}
	}
	return slices.Compact(levels)
}
