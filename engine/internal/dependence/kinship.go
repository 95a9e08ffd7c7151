package dependence

import (
	"context"
	"math"

	"biview/engine/internal/kernel"
	"biview/internal/base/naming"
)

// Kinship is a matrix of relatedness, scaled to a mean of 1 on its diagonal, as K = QΛQᵀ.
type Kinship struct {
	size     int
	families []relatives
	// eigenvalues follow the families' eigenvectors. Negative ones, which estimates of kinship can have, are 0.
	eigenvalues []float64
	// Negative is the sum of those negative eigenvalues, as a share of the trace.
	Negative float64
}

// relatives is a set with no kin outside it, whose part of K is decomposed alone.
type relatives struct {
	members []int
	// vectors holds the eigenvectors, and transposed their entries for each member.
	vectors, transposed kernel.Vectors
}

// NewKinship decomposes a symmetric matrix with a positive trace.
func NewKinship(ctx context.Context, size int, entry func(i, j int) float64) (*Kinship, error) {
	k, trace := &Kinship{size: size}, 0.0
	for i := range size {
		trace += entry(i, i)
	}
	for _, members := range components(size, entry) {
		block := kernel.NewVectors(len(members), len(members))
		for i, a := range members {
			for j, b := range members {
				block[i][j] = entry(a, b) / trace * float64(size)
			}
		}
		values, vectors, err := eigen(ctx, block)
		if err != nil {
			return nil, err
		}
		for _, value := range values {
			k.eigenvalues = append(k.eigenvalues, max(value, 0))
			k.Negative -= min(value, 0) / float64(size)
		}
		k.families = append(k.families, relatives{members, vectors, vectors.Transpose(make([]float64, len(members)*len(members)))})
	}
	return k, nil
}

// components lists the sets that non-zero entries join.
func components(size int, entry func(i, j int) float64) (sets [][]int) {
	placed := make([]bool, size)
	for first := range size {
		if placed[first] {
			continue
		}
		members := []int{first}
		for next := 0; next < len(members); next++ {
			for other := first + 1; other < size; other++ {
				if !placed[other] && entry(members[next], other) != 0 {
					placed[other], members = true, append(members, other)
				}
			}
		}
		sets = append(sets, members)
	}
	return sets
}

const kinshipStep = 0.125

// kinshipFamily is V = h·K + (1 − h)·I. Its coordinates are those of K's
// eigenvectors. A kinship of subjects acts on each subject's mean, and the
// samples' departures from that mean follow as further coordinates.
type kinshipFamily struct {
	*Kinship
	// subjects is nil for a kinship of samples.
	subjects [][]int
	length   int
	filters  []diagonal
}

func newKinshipFamily(d *Design) *kinshipFamily {
	f := &kinshipFamily{Kinship: d.Kinship, length: d.Kinship.size}
	if d.OfSubjects {
		f.subjects, f.length = d.Series(), f.size+d.Samples
	}
	for level := range int(2*shareLimit/kinshipStep) + 2 {
		h, scales := share(odds(level, -shareLimit, kinshipStep)), make(diagonal, f.size)
		for i, value := range f.eigenvalues {
			scales[i] = 1 / math.Sqrt(float64(h*value)+1-h)
		}
		f.filters = append(f.filters, scales)
	}
	return f
}

func (f *kinshipFamily) bounds() (low, high point) { return point{}, point{len(f.filters) - 1} }
func (f *kinshipFamily) filter(at point) filter    { return f.filters[at[0]] }

func (f *kinshipFamily) starts() []point {
	return []point{{len(f.filters) * 3 / 8}, {len(f.filters) / 2}, {len(f.filters) * 3 / 4}}
}

func (f *kinshipFamily) describe(at point, fit *Fit) {
	fit.Kinship = share(odds(at[0], -shareLimit, kinshipStep))
}

func (f *kinshipFamily) enter(vectors kernel.Vectors) kernel.Vectors {
	entered, related := kernel.NewVectors(len(vectors), f.length), vectors
	if f.subjects != nil {
		related = kernel.NewVectors(len(vectors), f.size)
		for v, vector := range vectors {
			f.splitMeans(vector, related[v], entered[v][f.size:])
		}
	}
	start := 0
	for _, family := range f.families {
		size := len(family.members)
		gathered, products := make(kernel.Vectors, len(vectors)), make([]float64, len(vectors)*size)
		for v := range vectors {
			gathered[v] = naming.Pick(related[v], family.members)
		}
		kernel.Dots(products, gathered, family.vectors)
		for v := range vectors {
			copy(entered[v][start:], products[v*size:][:size])
		}
		start += size
	}
	return entered
}

func (f *kinshipFamily) leave(dst, entered kernel.Vectors) {
	related := dst
	if f.subjects != nil {
		related = kernel.NewVectors(len(dst), f.size)
	}
	start := 0
	for _, family := range f.families {
		size := len(family.members)
		own, products := make(kernel.Vectors, len(dst)), make([]float64, len(dst)*size)
		for v := range dst {
			own[v] = entered[v][start:][:size]
		}
		kernel.Dots(products, own, family.transposed)
		for v := range dst {
			for i, member := range family.members {
				related[v][member] = products[v*size+i]
			}
		}
		start += size
	}
	for subject, samples := range f.subjects {
		for v := range dst {
			mean := related[v][subject] / math.Sqrt(float64(len(samples)))
			for _, s := range samples {
				dst[v][s] = mean + entered[v][f.size+s]
			}
		}
	}
}

// splitMeans parts a vector into its subjects' means, each scaled to keep lengths, and the rest.
func (f *kinshipFamily) splitMeans(vector, means, rest []float64) {
	for subject, samples := range f.subjects {
		sum, count := 0.0, float64(len(samples))
		for _, s := range samples {
			sum += vector[s]
		}
		means[subject] = sum / math.Sqrt(count)
		for _, s := range samples {
			rest[s] = vector[s] - sum/count
		}
	}
}
