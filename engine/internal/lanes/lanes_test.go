package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func randomRows(n int, spread float64, random *rand.Rand) []Row {
	rows := make([]Row, n)
	for c := range rows {
		for i := range Width {
			rows[c][i] = spread * random.NormFloat64()
		}
	}
	return rows
}

// Each output has a guard row on either side, which the comparison covers.
func TestRowRoutinesMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n <= 20; n++ {
		rows, weights := randomRows(n+1, 1, random), randomRows(1, 1, random)[0][:n]
		got := randomRows(n+4, 25, random)
		want := slices.Clone(got)
		compare := func(name string) {
			if !slices.Equal(got, want) {
				t.Fatalf("%s differs from its twin on %d rows", name, n)
			}
		}
		Combine(&got[1], weights, rows[:n])
		combineGo(&want[1], weights, rows[:n])
		compare("Combine")
		Softmax(got[1:n+1], &got[n+1], &got[n+2])
		softmaxGo(want[1:n+1], &want[n+1], &want[n+2])
		compare("Softmax")
		Multiply(got[1:], rows[:n], &rows[n])
		multiplyGo(want[1:], rows[:n], &rows[n])
		compare("Multiply")
	}
}

func TestSoftmaxGivesProbabilitiesAndEntropy(t *testing.T) {
	scores := randomRows(7, 6, rand.New(rand.NewPCG(3, 4)))
	got := slices.Clone(scores)
	var totals, means Row
	Softmax(got, &totals, &means)
	for i := range Width {
		var column []float64
		for g := range scores {
			column = append(column, scores[g][i])
		}
		entropy := 0.0
		for g, score := range column {
			logP := score - floats.LogSumExp(column)
			entropy -= math.Exp(logP) * logP
			if math.Abs(got[g][i]/math.Exp(logP)-1) > 2e-8 {
				t.Fatalf("probability %g, want %g", got[g][i], math.Exp(logP))
			}
		}
		if e := math.Log(totals[i]) - means[i]; math.Abs(e-entropy) > 2e-8 {
			t.Fatalf("entropy %g, want %g", e, entropy)
		}
	}
}

func TestWeighMatchesItsTwinAndTheFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for n := 1; n <= 20; n++ {
		gaussians, weights, y := make([]Gaussians, n), make([]float32, n), random.Float32()
		exact := 0.0
		for i := range gaussians {
			b := &gaussians[i]
			weights[i] = 100 * random.Float32()
			for l := range 7 { // The last lane is padding.
				b.Mean[l], b.Sharpness[l], b.Height[l] = random.Float32(), float32(l*l*10+10), random.Float32()
			}
			exact += float64(weights[i]*b.Height[0]) * math.Exp2(-10*math.Pow(float64(y-b.Mean[0]), 2))
		}
		got := slices.Repeat([]Eight{{7, 7, 7, 7, 7, 7, 7, 7}}, n+2)
		want := slices.Clone(got)
		Weigh(got[1:], gaussians, weights, y)
		weighGo(want[1:], gaussians, weights, y)
		if !slices.Equal(got, want) {
			t.Fatalf("Weigh differs from its twin on %d sets of bells", n)
		}
		if math.Abs(float64(got[n][0])/exact-1) > 1e-5 {
			t.Fatalf("sum %g, want %g", got[n][0], exact)
		}
	}
}
