package sparse

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/adjusted"
	"biview/engine/internal/adjusted/adjustedtest"
	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/scratch"
	"biview/engine/internal/vector"
	"biview/internal/base/naming"
)

// example has counts that follow three factors, adjusted for one covariate, in more than one block of samples.
func example(count int) (view *adjusted.View, expanded kernel.Vectors) {
	const n = blockSamples + 301
	random := rand.New(rand.NewPCG(1, 1))
	basis := kernel.Vectors{slices.Repeat([]float64{1 / math.Sqrt(n)}, n), make([]float64, n)}
	for i := range n {
		basis[1][i] = random.NormFloat64()
	}
	adjusted.Standardise(basis[1], basis[:1])
	raw := kernel.NewVectors(count, n)
	for k, feature := range raw {
		for i := range feature {
			if random.Float64() < 0.02 || i%7 == k%3 && random.Float64() < 0.3 {
				feature[i] = float64(1 + random.IntN(5))
			}
		}
	}
	view = adjustedtest.Sparse(raw, basis)
	return view, view.Vectors(kernel.Sequence(count))
}

func expand(s *Set) (vectors kernel.Vectors) {
	for k := range s.Features() {
		vectors = append(vectors, s.Feature(make([]float64, s.Samples()), k))
	}
	return vectors
}

func mustBeNear(t *testing.T, what string, got, want kernel.Vectors) {
	t.Helper()
	if !floats.EqualApprox(slices.Concat(got...), slices.Concat(want...), 1e-10) {
		t.Errorf("%s start %v, want %v", what, got[0][:3], want[0][:3])
	}
}

func TestProductsMatchThoseOfExpandedFeatures(t *testing.T) {
	view, plain := example(50)
	all, room, random := kernel.Sequence(50), new(scratch.Space), rand.New(rand.NewPCG(2, 2))
	shuffled, err := view.Permuted(t.Context(), all[:30], random.Perm(view.Samples()), view.Basis(), 1e-9)
	if err != nil {
		t.Fatal(err)
	}
	weights, weighted := make([]float64, view.Samples()), room.Copy(plain)
	for i := range weights {
		weights[i] = float64(random.IntN(3))
	}
	for _, feature := range weighted {
		floats.Mul(feature, weights)
		vector.Orthogonalise(feature, plain[:1])
		vector.Normalise(feature)
	}
	for name, c := range map[string]struct {
		set  *Set
		want kernel.Vectors
	}{
		"sparse":   {Of(view, all), plain},
		"dense":    {Of(kernel.Dense{Values: slices.Concat(plain...), Length: view.Samples()}, all), plain},
		"permuted": {Of(shuffled, all), shuffled.Vectors(all)},
		"weighted": {Of(view, all).Adjusted(t.Context(), weights, plain[:1], 1e-12), weighted},
	} {
		mustBeNear(t, name+" features", expand(c.set), c.want)
		columns, diagonal := room.Transposed(c.want), make([]float64, view.Samples())
		for i, column := range columns {
			diagonal[i] = floats.Dot(column, column)
		}
		mustBeNear(t, name+" squares", kernel.Vectors{c.set.Diagonal(room.Take(len(diagonal)))}, kernel.Vectors{diagonal})
		for _, count := range []int{1, width + 5} {
			products := c.set.Products(t.Context(), room.Take(count*50), plain[:count])
			mustBeNear(t, name+" products", products, room.Products(plain[:count], c.want))
			mustBeNear(t, name+" sums", c.set.Sums(t.Context(), room.Take(count*view.Samples()), products), room.Products(products, columns))
		}
	}
}

func TestAssemblyMatchesItsTwinsBitForBit(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	start := make([]row, 9)
	for i := range start {
		for j := range start[i] {
			start[i][j] = random.NormFloat64()
		}
	}
	type routine = func(*row, []row, []int32, []float64, float64) int
	for _, twins := range [][2]routine{{gather, gatherGo}, {scatter, scatterGo}} {
		for _, samples := range [][]int32{{}, {0, 3, 5}, {4, 1, 6, 2}} {
			got, want, values := slices.Clone(start), slices.Clone(start), []float64{0.3, 1.7, -2.1, 9}
			if twins[0](&got[0], got[2:8], samples, values, 0.1) != twins[1](&want[0], want[2:8], samples, values, 0.1) || !slices.Equal(got, want) {
				t.Errorf("the routines differ on samples %v", samples)
			}
		}
	}
}

func TestTracesAndSumsMatchTheDenseOnesAndLieWithinTheirBounds(t *testing.T) {
	view, plain := example(110)
	set, random := Of(view, kernel.Sequence(110)), rand.New(rand.NewPCG(4, 4))
	spectrum, _ := NewSpectrum(t.Context(), set)
	triples, _ := NewTriples(t.Context(), set.Pick(kernel.Sequence(60)))
	grown := NewGram(set)
	for _, share := range []float64{0.1, 0.5, 0.8, 1} {
		members := slices.DeleteFunc(kernel.Sequence(110), func(int32) bool { return random.Float64() > share })
		grown, _ = grown.With(t.Context(), members, 80)
		fresh, _ := NewGram(set).With(t.Context(), members, 110)
		square, cube := new(kernel.Gram).Traces(naming.Pick(plain, members))
		got := []float64{grown.Square(members), grown.Cube(t.Context(), members)}
		if !floats.EqualApprox(got, []float64{square, cube}, 1e-12) || !slices.Equal(got, []float64{fresh.Square(members), fresh.Cube(t.Context(), members)}) {
			t.Errorf("%d features have the traces %v, want %g and %g, whatever came before", len(members), got, square, cube)
		}
		for _, o := range []null.Outline{spectrum.Outline(members, 0), spectrum.Outline(members, square)} {
			if o.Low.Square > square || o.High.Square < square || o.Low.Cube > cube || o.High.Cube < cube || share > 0.4 && o.High.Cube > 3*cube {
				t.Errorf("the traces %g and %g have the outline %+v", square, cube, o)
			}
		}
		few := slices.DeleteFunc(members, func(m int32) bool { return m >= 60 })
		figures := func(s kernel.SampleSums) []float64 {
			return []float64{s.D2, s.D3, s.Widest, s.Cubes, s.Squares, s.Products}
		}
		want, weighted := null.CompleteSums(naming.Pick(plain, few)), set.Pick(few).WeightedSums(t.Context())
		weighted.Cubes = want.Cubes
		for _, got := range []kernel.SampleSums{triples.SampleSums(few), weighted} {
			if !floats.EqualApprox(figures(got), figures(want), 1e-10) {
				t.Errorf("the sums are %+v, want %+v", got, want)
			}
		}
	}
}
