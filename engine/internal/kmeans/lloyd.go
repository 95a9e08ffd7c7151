package kmeans

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/engine/internal/lanes"
)

// lloyd is a run in progress. Most centres soon stop moving, so a round measures
// only the distances to those that moved. Distances here leave out the point's
// own squared length, which is the same for every centre.
type lloyd struct {
	points  cloud
	centres Points
	labels  []int32
	sizes   []int
	// own is each point's distance to its centre, and rival a lower bound on that to any other.
	own, rival []float64
	moved      []int32
	// changes counts the points that changed cluster in this round, and stale marks the centres that are not their cluster's mean.
	changes int
	stale   []bool
	// The rest is room for a round's work.
	members []int32
	dots    []float64
}

func newLloyd(points cloud, centres Points) *lloyd {
	n, k := len(points.vectors), centres.Len()
	l := &lloyd{
		points: points, centres: Points{slices.Clone(centres.Values), centres.Dims}, labels: make([]int32, n), sizes: make([]int, k),
		moved: kernel.Sequence(k), stale: slices.Repeat([]bool{true}, k), members: make([]int32, n), dots: make([]float64, band*k),
	}
	l.sizes[0] = n
	return l
}

// converge runs up to some rounds from the given centres.
func converge(points cloud, centres Points, rounds int) *lloyd {
	if points.screen != nil {
		if l := newLloyd(points, centres); l.runScreened(rounds) {
			return l
		}
	}
	l := newLloyd(points, centres)
	l.run(rounds)
	return l
}

func (l *lloyd) run(rounds int) {
	for round := range rounds {
		l.assign()
		settled := l.settled(round)
		for c, size := range l.sizes {
			if size == 0 {
				l.fill(int32(c))
			}
		}
		if l.recentre(); settled {
			return
		}
	}
}

func (l *lloyd) settled(round int) bool { return round > 0 && l.changes*settledShare < len(l.labels) }

func (l *lloyd) relabel(i int, label int32) {
	if before := l.labels[i]; before != label {
		l.sizes[before]--
		l.sizes[label]++
		l.changes++
		l.labels[i], l.stale[before], l.stale[label] = label, true, true
	}
}

// assign gives each point its nearest centre.
func (l *lloyd) assign() {
	if l.own == nil {
		l.own, l.rival = make([]float64, len(l.labels)), make([]float64, len(l.labels))
	}
	centres := newCloud(l.centres)
	moved := centres.pick(l.moved)
	hasMoved := make([]bool, l.centres.Len())
	for _, c := range l.moved {
		hasMoved[c] = true
	}
	l.changes = 0
	var unsure []int32
	l.eachRow(l.points, moved, func(i int, dots []float64) {
		known := nearest{l.own[i], l.rival[i], l.labels[i]}
		if hasMoved[known.label] {
			known.own = far
		}
		if len(l.moved) == len(hasMoved) {
			known.rival = far
		}
		if found := known.offer(l.moved, moved.squares, dots); found.own > known.rival {
			unsure = append(unsure, int32(i))
		} else {
			l.keep(i, found)
		}
	})
	all := kernel.Sequence(len(hasMoved))
	l.eachRow(l.points.pick(unsure), centres, func(n int, dots []float64) {
		l.keep(int(unsure[n]), nearest{own: far, rival: far}.offer(all, centres.squares, dots))
	})
}

func (l *lloyd) keep(i int, found nearest) {
	l.own[i], l.rival[i] = found.own, found.rival
	l.relabel(i, found.label)
}

// nearest is a point's distances to the two closest centres so far, and which is the closest.
type nearest struct {
	own, rival float64
	label      int32
}

// offer takes some centres, their squared lengths and the point's dot products with them.
func (f nearest) offer(centres []int32, squares, dots []float64) nearest {
	for n, dot := range dots {
		switch distance := squares[n] - 2*dot; {
		case distance < f.own:
			f = nearest{distance, min(f.rival, f.own), centres[n]}
		case distance < f.rival:
			f.rival = distance
		}
	}
	return f
}

// band is how many points have their dot products taken at once.
const band = 48

// eachRow gives visit, for one point after another, its dot products with some centres.
func (l *lloyd) eachRow(points, centres cloud, visit func(i int, dots []float64)) {
	width := len(centres.vectors)
	for first := 0; first < len(points.vectors); first += band {
		rows := points.vectors[first:min(first+band, len(points.vectors))]
		kernel.Dots(l.dots, rows, centres.vectors)
		for i := range rows {
			visit(first+i, l.dots[i*width:][:width])
		}
	}
}

var ones = slices.Repeat([]float64{1}, 256)

// recentre moves each centre to the mean of its points.
func (l *lloyd) recentre() {
	ends := make([]int, len(l.sizes))
	for c, size := range l.sizes[:len(ends)-1] {
		ends[c+1] = ends[c] + size
	}
	for i, label := range l.labels {
		l.members[ends[label]] = int32(i)
		ends[label]++
	}
	l.moved = l.moved[:0]
	mean := make([]float64, l.centres.Dims)
	for c, size := range l.sizes {
		if !l.stale[c] {
			continue
		}
		clear(mean)
		for members := range slices.Chunk(l.members[ends[c]-size:ends[c]], len(ones)) {
			lanes.AddRows(mean, l.points.vectors, 0, members, ones)
		}
		if floats.Scale(1/float64(size), mean); !slices.Equal(mean, l.centres.At(c)) {
			l.moved = append(l.moved, int32(c))
		}
		copy(l.centres.At(c), mean)
	}
	clear(l.stale)
}

// fill gives an empty cluster the point that is farthest from its own centre.
func (l *lloyd) fill(empty int32) {
	chosen, farthest := 0, -far
	for i, label := range l.labels {
		if distance := l.own[i] + l.points.squares[i]; l.sizes[label] > 1 && distance > farthest {
			chosen, farthest = i, distance
		}
	}
	l.relabel(chosen, empty)
	l.rival[chosen] = -far
}
