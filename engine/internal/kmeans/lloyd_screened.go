package kmeans

import (
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/lanes"
)

// runScreened is [lloyd.run], with exact distances only for the points that the screen leaves in doubt.
// It gives up at an exact tie or an empty cluster, which are settled by a history that it does not keep,
// and where the screen decides too few points to pay.
func (l *lloyd) runScreened(rounds int) (finished bool) {
	k := l.centres.Len()
	rounded := l.points.screen.newCentres(k)
	centres := newCloud(l.centres)
	var doubtful []int32
	for round := range rounds {
		for _, c := range l.moved {
			centres.squares[c] = squaredLength(centres.vectors[c])
			rounded.set(int(c), centres.vectors[c], centres.squares[c])
		}
		l.changes = 0
		doubtful = l.assignSure(rounded, slices.Max(centres.squares), doubtful[:0])
		if 2*len(doubtful) > len(l.labels) || !l.assignExactly(doubtful, centres) || slices.Contains(l.sizes, 0) {
			return false
		}
		if l.recentre(); l.settled(round) {
			break
		}
	}
	return true
}

// assignSure labels the points whose nearest centre the screen can tell, and appends the others to doubtful.
func (l *lloyd) assignSure(centres roundedCentres, longestSquare float64, doubtful []int32) []int32 {
	s, ranking := l.points.screen, new(lanes.Ranking)
	centreReach := int64(s.reachOf(longestSquare))
	for t := range tilesFor(len(l.labels)) {
		lanes.TopTwo(ranking, s.tile(t), centres.groups, centres.biases)
		first := t * lanes.TilePoints
		for n, reach := range s.reach[first:min(first+lanes.TilePoints, len(l.labels))] {
			if int64(ranking.Best[n])-int64(ranking.Second[n]) <= 2*(int64(reach)+centreReach) {
				doubtful = append(doubtful, int32(first+n))
			} else if l.labels[first+n] != ranking.Centre[n] {
				l.relabel(first+n, ranking.Centre[n])
			}
		}
	}
	return doubtful
}

// assignExactly labels some points, and says whether each had just one nearest centre.
func (l *lloyd) assignExactly(points []int32, centres cloud) (untied bool) {
	all := kernel.Sequence(len(centres.vectors))
	untied = true
	l.eachRow(l.points.pick(points), centres, func(n int, dots []float64) {
		found := nearest{own: far, rival: far}.offer(all, centres.squares, dots)
		untied = untied && found.own < found.rival
		l.relabel(int(points[n]), found.label)
	})
	return untied
}
