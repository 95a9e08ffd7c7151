package parts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"biview/engine/internal/kernel"
	"biview/engine/internal/scratch"
	"biview/engine/internal/vector"
)

// planted has features that follow three factors in turn, with noise.
func planted(seed uint64, n, a, b int) (members Dense, rule Rule) {
	random := rand.New(rand.NewPCG(seed, 1))
	noise := func(count int) kernel.Vectors {
		vectors := kernel.NewVectors(count, n)
		for _, v := range vectors {
			for s := range v {
				v[s] = random.NormFloat64()
			}
			floats.AddConst(-stat.Mean(v, nil), v)
		}
		return vectors
	}
	factors := noise(3)
	members = Dense{noise(a), noise(b)}
	for _, features := range members {
		for i, feature := range features {
			vector.AddScaled(feature, 0.5+random.Float64(), factors[i%3])
			vector.Normalise(feature)
		}
	}
	rule = Rule{DegreesOfFreedom: n - 1, MemberSquare: 0.1, BridgeSquare: 0.1}
	shuffles, flips := make([][]int32, 20), make([][]int8, 20)
	for run := range shuffles {
		for range n {
			flips[run] = append(flips[run], int8(1-2*random.IntN(2)))
		}
		for _, s := range random.Perm(n) {
			shuffles[run] = append(shuffles[run], int32(s))
		}
	}
	rule.Shuffle, rule.Flip, rule.Scramblings = func(run int) []int32 { return shuffles[run] }, func(run int) []int8 { return flips[run] }, 20
	return members, rule
}

func matrix(v kernel.Vectors) *mat.Dense { return mat.NewDense(len(v), len(v[0]), slices.Concat(v...)) }

func decompose(x, y kernel.Vectors) *mat.SVD {
	var svd mat.SVD
	svd.Factorize(matrix(new(scratch.Space).Products(x, y)), mat.SVDThin)
	return &svd
}

// naiveLevels deflates the features themselves, and decomposes every shuffle and flip in full.
func naiveLevels(members Dense, taken int, rule Rule) (shuffled, flipped float64) {
	var vectors [2]mat.Dense
	svd := decompose(members[0], members[1])
	svd.UTo(&vectors[0])
	svd.VTo(&vectors[1])
	var rest Dense
	for v, features := range members {
		first := vectors[v].Slice(0, len(features), 0, taken)
		var z mat.Dense
		z.Product(first, first.T(), matrix(features))
		z.Sub(matrix(features), &z)
		rest[v] = kernel.Split(z.RawMatrix().Data, len(features[0]))
	}
	level := func(deviations float64, scramble func(run int, feature []float64, s int) float64) float64 {
		var tops []float64
		for run := range rule.Scramblings {
			scrambled := kernel.NewVectors(len(rest[0]), len(rest[0][0]))
			for i, feature := range rest[0] {
				for s := range feature {
					scrambled[i][s] = scramble(run, feature, s)
				}
			}
			tops = append(tops, decompose(scrambled, rest[1]).Values(nil)[0])
		}
		mean, deviation := stat.MeanStdDev(tops, nil)
		return mean + deviations*deviation
	}
	return level(shuffleDeviations, func(run int, feature []float64, s int) float64 { return feature[rule.Shuffle(run)[s]] }),
		level(flipDeviations, func(run int, feature []float64, s int) float64 { return feature[s] * float64(rule.Flip(run)[s]) })
}

func TestSignalsAndTheirChanceLevelsMatchFullDecompositions(t *testing.T) {
	for seed, shape := range [][3]int{{80, 30, 12}, {40, 130, 9}, {30, 70, 70}, {80, 30, 12}, {40, 130, 9}} {
		members, rule := planted(uint64(seed), shape[0], shape[1], shape[2])
		if seed >= 3 {
			skew(members)
		}
		values, taken := decompose(members[0], members[1]).Values(nil), 0
		found, err := takeSignals(t.Context(), members.open(t.Context(), new(scratch.Space)), 5, func(r *remainder, value float64) verdict {
			if taken++; math.Abs(value/values[taken]-1) > 1e-5 {
				t.Errorf("%v: signal %d is %g, want %g", shape, taken+1, value, values[taken])
			}
			shuffled, flipped := naiveLevels(members, taken, rule)
			for _, factor := range []float64{0.99, 1.01} {
				if r.beatsShuffles(factor*shuffled, rule) != (factor > 1) || r.beats(factor*flipped, flipDeviations, batch, rule.flip) != (factor > 1) {
					t.Errorf("%v: signal %d is misjudged at %g times the levels of %g and %g", shape, taken+1, factor, shuffled, flipped)
				}
			}
			if low, high := r.chanceBounds(rule.DegreesOfFreedom); shuffled < low || max(shuffled, flipped) > high {
				t.Errorf("%v: signal %d must beat %g and %g, outside the bounds of %g and %g", shape, taken+1, shuffled, flipped, low, high)
			}
			return keep
		})
		if err != nil || found.count != 5 {
			t.Errorf("%v: %d signals, error %v", shape, found.count, err)
		}
	}
}

// skew makes the features log-normal.
func skew(members Dense) {
	for _, feature := range slices.Concat(members[:]...) {
		for s, v := range feature {
			feature[s] = math.Exp(1.5 * v * math.Sqrt(float64(len(feature))))
		}
		floats.AddConst(-stat.Mean(feature, nil), feature)
		vector.Normalise(feature)
	}
}

func TestVarimaxMatchesR(t *testing.T) {
	loadings := kernel.Vectors{{0.7, 0.6, 0.5, 0.6, 0.4, 0.3}, {0.3, 0.4, -0.5, -0.4, 0.1, 0.2}, {0.1, -0.2, 0.2, -0.1, 0.6, -0.5}}
	// R 4.2.2: varimax(loadings, normalize = FALSE, eps = 1e-12).
	want := kernel.Vectors{
		{0.6611, 0.7439, 0.0023, 0.2317, 0.1611, 0.5},
		{-0.2029, -0.0696, -0.698, -0.6901, -0.1585, -0.0445},
		{0.3343, 0.0421, 0.2298, -0.0096, 0.6921, -0.3578},
	}
	varimax(loadings)
	for i := range want {
		if !floats.EqualApprox(loadings[i], want[i], 5e-3) {
			t.Errorf("loading %d is %.4f, want %.4f", i+1, loadings[i], want[i])
		}
	}
}

func TestAResampleCorrelatesAsRepeatedSamplesDo(t *testing.T) {
	members, _ := planted(1, 6, 1, 1)
	counts := []int{2, 0, 1, 3, 0, 1}
	intercept := kernel.Vectors{slices.Repeat([]float64{1 / math.Sqrt(6)}, 6)}
	drawn := members.resampled(t.Context(), intercept, counts, new(scratch.Space)).(Dense)
	want := stat.Correlation(members[0][0], members[1][0], []float64{2, 0, 1, 3, 0, 1})
	if got := kernel.Dot(drawn[0][0], drawn[1][0]); math.Abs(got-want) > 1e-12 {
		t.Errorf("r = %g, want %g", got, want)
	}
}

func TestBestMatchesCountDenseOfBothSides(t *testing.T) {
	d := Division{Signals: 2, Of: [2][]int{{0, 0, 1, None}, {0, 1, 1}}}
	other := Division{Signals: 2, Of: [2][]int{{1, None, 0, 0}, {1, 0, 0}}}
	if got := d.bestMatches(other); !slices.Equal(got, []float64{2.0 / 3, 0.75}) {
		t.Errorf("got %v", got)
	}
}
