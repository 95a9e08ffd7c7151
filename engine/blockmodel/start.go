package blockmodel

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kmeans"
)

// assign puts every level of m wholly in one group.
func (p *lowRankFit) assign(m *model, random *rand.Rand) {
	for w, points := range p.points {
		var labels []int32
		if prior := &m.priors[w]; prior.known != nil {
			labels = nearestKnown(points, prior, random)
		} else {
			labels = matchSizes(cluster(points, m.k[w], random), prior.alpha)
		}
		clear(m.memberships[w])
		for level, g := range labels {
			m.membership(w, level)[g] = 1
		}
	}
}

// cluster runs k-means with up to twice too many clusters, and keeps the k
// largest. Nearly pure levels crowd together while mixed ones lie thinly between,
// and plain k-means will spend a centre on those before it parts two close crowds.
func cluster(points kmeans.Points, k int, random *rand.Rand) []int32 {
	all := kmeans.Prepare(points).Cluster(min(k+random.IntN(k+1), points.Len()), random)
	kept := kmeans.Result{Centres: kmeans.Points{Dims: points.Dims}}
	for _, g := range descending(clusterSizes(all.Labels, all.Centres.Len()))[:k] {
		kept.Centres.Values = append(kept.Centres.Values, all.Centres.At(g)...)
	}
	return kept.Nearest(points)
}

func clusterSizes(labels []int32, k int) []float64 {
	sizes := make([]float64, k)
	for _, g := range labels {
		sizes[g]++
	}
	return sizes
}

// nearestKnown labels each level by the nearest mean of a known class, among its
// own classes if it has any. A class with no known member starts at a random level.
func nearestKnown(points kmeans.Points, prior *dirichlet, random *rand.Rand) []int32 {
	k := len(prior.alpha)
	centres := kmeans.Points{Values: make([]float64, k*points.Dims), Dims: points.Dims}
	for g := range k {
		members := 0.0
		for level, weights := range prior.known {
			if weights != nil && weights[g] == knownWeight {
				addScaled(centres.At(g), 1, points.At(level))
				members++
			}
		}
		if members == 0 {
			copy(centres.At(g), points.At(random.IntN(points.Len())))
			continue
		}
		floats.Scale(1/members, centres.At(g))
	}
	labels := make([]int32, points.Len())
	for level := range labels {
		nearest := math.Inf(1)
		for g := range k {
			allowed := !prior.isKnown(level) || prior.known[level][g] == knownWeight
			if distance := floats.Distance(points.At(level), centres.At(g), 2); allowed && distance < nearest {
				labels[level], nearest = int32(g), distance
			}
		}
	}
	return labels
}

// matchSizes renumbers clusters so that the larger ones get the larger Dirichlet parameters.
func matchSizes(labels []int32, alpha []float64) []int32 {
	renamed, byAlpha := make([]int32, len(alpha)), descending(alpha)
	for rank, g := range descending(clusterSizes(labels, len(alpha))) {
		renamed[g] = int32(byAlpha[rank])
	}
	for level, g := range labels {
		labels[level] = renamed[g]
	}
	return labels
}

// descending lists the indices of values from the largest down, ties in order.
func descending(values []float64) []int {
	order := identity(len(values))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return order
}

func identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

// scatter makes m the start of Algorithm 1, or with RandomStart that of section 3.5.
func scatter(m *model, t *table, o Options, random *rand.Rand) {
	for block := range m.b {
		m.b[block] = t.mean + math.Sqrt(t.variance)*random.NormFloat64()
	}
	m.sigma2 = t.noiseVariance(o, t.variance)
	for w, levels := range t.levels {
		for level := range levels {
			pi := m.membership(w, level)
			if m.priors[w].isKnown(level) {
				copy(pi, m.priors[w].weights(level))
			} else if o.Start == RandomStart {
				for g := range pi {
					pi[g] = random.ExpFloat64()
				}
			}
			floats.Scale(1/floats.Sum(pi), pi)
		}
	}
}
