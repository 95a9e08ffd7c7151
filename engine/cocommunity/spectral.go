package cocommunity

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kmeans"
	"biview/engine/internal/svd"
)

// lowLeverage is the share of the root mean square leverage under which a node
// is left out of k-means (Qin and Rohe 2013).
const lowLeverage = 0.1

// laplacian is the co-Laplacian of equation 6, with each side's degrees raised
// by their median. entry turns a signed weight into an entry of the adjacency matrix.
func (g *graph) laplacian(entry func(weight float64) float64) svd.Matrix {
	scale := [2][]float64{g.sides[0].regularisedScale(), g.sides[1].regularisedScale()}
	return g.matrix(func(i, j int32, weight float64) float64 { return entry(weight) * scale[0][i] * scale[1][j] })
}

// regularisedScale is the diagonal of (D + median·I)^−½.
func (a *adjacency) regularisedScale() []float64 {
	sorted := slices.Sorted(slices.Values(a.degree))
	median := (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
	scale := make([]float64, len(sorted))
	for i, degree := range a.degree {
		scale[i] = 1 / math.Sqrt(degree+median)
	}
	return scale
}

// matrix is the sparse matrix that has an entry for each edge.
func (g *graph) matrix(entry func(i, j int32, weight float64) float64) svd.Matrix {
	x := &g.sides[0]
	values := make([]float64, 0, g.edgeCount())
	g.eachEdge(func(i, j int32, weight float64) { values = append(values, entry(i, j, weight)) })
	return svd.Sparse(g.sides[1].len(), x.start, x.neighbour, values)
}

// embedding places one side's nodes in the space of some singular vectors.
type embedding struct {
	// core are the nodes that k-means sees, and fringe those of low leverage.
	core   kmeans.Prepared
	fringe kmeans.Points
	inCore []bool
}

// embed uses singular vectors from up to but not including to. Each is weighted
// by its singular value, so that those of noise count for less. With unitLength
// only a node's direction matters, not its degree. At least k nodes are in the core.
func embed(s svd.Result, side, from, to, k int, unitLength bool) embedding {
	vectors := [2][][]float64{s.Left, s.Right}[side][from:to]
	// Coordinates are padded with zeros to the width that k-means is fastest at.
	n, dims := len(vectors[0]), (len(vectors)+3)/4*4
	all := kmeans.Points{Values: make([]float64, n*dims), Dims: dims}
	leverage := make([]float64, n)
	// A few points at a time stay in the cache while each vector adds its coordinate.
	const pointsAtOnce = 64
	for first := 0; first < n; first += pointsAtOnce {
		for d, vector := range vectors {
			value := s.Values[from+d]
			for i := first; i < min(first+pointsAtOnce, n); i++ {
				all.Values[i*dims+d] = vector[i] * value
				leverage[i] += vector[i] * vector[i]
			}
		}
	}
	floor := lowLeverage * lowLeverage * float64(len(vectors)) / float64(n)
	if high := slices.DeleteFunc(slices.Clone(leverage), func(l float64) bool { return l < floor }); len(high) < k {
		floor = slices.Sorted(slices.Values(leverage))[n-k]
	}
	e, core := embedding{fringe: kmeans.Points{Dims: dims}, inCore: make([]bool, n)}, all.Values[:0]
	for i := range n {
		point := all.At(i)
		if unitLength {
			if length := floats.Norm(point, 2); length > 1e-9 {
				floats.Scale(1/length, point)
			}
		}
		if e.inCore[i] = leverage[i] >= floor; e.inCore[i] {
			core = append(core, point...)
		} else {
			e.fringe.Values = append(e.fringe.Values, point...)
		}
	}
	e.core = kmeans.Prepare(kmeans.Points{Values: core, Dims: dims})
	return e
}

// cluster runs k-means on the core, then gives each fringe node the nearest centre.
func (e embedding) cluster(k, runs int, random *rand.Rand) []int32 {
	found := e.core.Best(k, runs, random)
	fringe, labels := found.Nearest(e.fringe), make([]int32, len(e.inCore))
	core := 0
	for i, inCore := range e.inCore {
		if inCore {
			labels[i] = found.Labels[core]
			core++
		} else {
			labels[i] = fringe[i-core]
		}
	}
	return labels
}
