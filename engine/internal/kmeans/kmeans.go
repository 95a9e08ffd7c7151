// Package kmeans groups points by Lloyd's algorithm from greedy k-means++ seeds
// (Arthur and Vassilvitskii 2007).
package kmeans

import (
	"math"
	"math/rand/v2"

	"biview/engine/internal/kernel"
)

const (
	// Rounds end after maxRounds, or once under one point in settledShare changes cluster.
	maxRounds    = 50
	settledShare = 400
	// With more than samplePerCluster·k + leastSample points, a random sample of that
	// many places the centres, and finishRounds on all the points adjust them.
	samplePerCluster = 16
	leastSample      = 1000
	finishRounds     = 3
)

// Points are rows of Dims coordinates, one after another. Distances are fastest
// when Dims is a multiple of 4.
type Points struct {
	Values []float64
	Dims   int
}

// Len is the number of points.
func (p Points) Len() int { return len(p.Values) / p.Dims }

// At returns the coordinates of point i.
func (p Points) At(i int) []float64 { return p.Values[i*p.Dims : (i+1)*p.Dims] }

// Result is a clustering.
type Result struct {
	// Labels gives each point's cluster, from 0. No cluster is empty.
	Labels []int32
	// Centres holds the mean of each cluster.
	Centres Points
}

// Inertia is the sum of squared distances from the points that were clustered to their centres.
func (r Result) Inertia(points Points) (sum float64) {
	for i, label := range r.Labels {
		centre := r.Centres.At(int(label))
		for d, v := range points.At(i) {
			sum += (v - centre[d]) * (v - centre[d])
		}
	}
	return sum
}

// Prepared is points with what all runs on them share. It is safe for concurrent use.
type Prepared struct {
	points Points
	cloud  cloud
}

// Prepare needs finite points and Dims ≥ 1.
func Prepare(points Points) Prepared {
	p := Prepared{points, newCloud(points)}
	p.cloud.screen = newScreen(p.cloud)
	return p
}

// Cluster runs k-means once, for 1 ≤ k ≤ the number of points.
// With fewer than k distinct points, equal points are split between clusters.
func (p Prepared) Cluster(k int, random *rand.Rand) Result {
	n, sample := p.points.Len(), p.cloud
	if size := samplePerCluster*k + leastSample; size < n {
		order := kernel.Sequence(n)
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		sample = p.cloud.pick(order[:size])
		sample.screen = p.cloud.screen.pick(order[:size])
	}
	l := converge(sample, seed(sample, k, random), maxRounds)
	if len(sample.vectors) < n {
		l = converge(p.cloud, l.centres, finishRounds)
	}
	return Result{Labels: l.labels, Centres: l.centres}
}

// Best returns the first run of least inertia among several.
func (p Prepared) Best(k, runs int, random *rand.Rand) Result {
	best := p.Cluster(k, random)
	for range runs - 1 {
		if next := p.Cluster(k, random); next.Inertia(p.points) < best.Inertia(p.points) {
			best = next
		}
	}
	return best
}

// Nearest returns, for each point, the cluster whose centre is closest.
func (r Result) Nearest(points Points) []int32 {
	l := newLloyd(newCloud(points), r.Centres)
	l.assign()
	return l.labels
}

// cloud is points with their squared lengths, which turn dot products into distances.
type cloud struct {
	vectors kernel.Vectors
	squares []float64
	// screen may be nil.
	screen *screen
}

func newCloud(points Points) cloud {
	c := cloud{vectors: kernel.Split(points.Values, points.Dims), squares: make([]float64, points.Len())}
	for i, vector := range c.vectors {
		c.squares[i] = squaredLength(vector)
	}
	return c
}

func squaredLength(vector []float64) (sum float64) {
	for _, v := range vector {
		sum += v * v
	}
	return sum
}

// pick leaves out the screen.
func (c cloud) pick(indices []int32) cloud {
	picked := cloud{vectors: make(kernel.Vectors, len(indices)), squares: make([]float64, len(indices))}
	for n, i := range indices {
		picked.vectors[n], picked.squares[n] = c.vectors[i], c.squares[i]
	}
	return picked
}

var far = math.Inf(1)
