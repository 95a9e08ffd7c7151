package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func normals(n int, random *rand.Rand) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

// Each output has a guard on either side, which the comparison covers.
func TestSumsOfRowsMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for n := 1; n <= 140; n++ {
		rows, indices, weights := [][]float64{normals(n+3, random), normals(n+3, random)}, []int32{1, 0, 1}, normals(3, random)
		got := normals(n+2, random)
		want := slices.Clone(got)
		AddRows(got[1:n+1], rows, 3, indices, weights)
		addRowsGo(want[1:n+1], rows, 3, indices, weights)
		FuseRows(got[1:n+1], rows, 2, indices, weights)
		fuseRowsGo(want[1:n+1], rows, 2, indices, weights)
		if !slices.Equal(got, want) {
			t.Fatalf("AddRows or FuseRows differs from its twin on %d numbers", n)
		}
		if AddThenDot(got[1:n+1], weights[0], rows[0], rows[1]) != addThenDotGo(want[1:n+1], weights[0], rows[0][:n], rows[1][:n]) || !slices.Equal(got, want) {
			t.Fatalf("AddThenDot differs from its twin on %d numbers", n)
		}
	}
}

func TestSparseDotsMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 16))
	v, entries := normals(9, random), []Entries{}
	for range 20 {
		var got, want [EntryRows]float64
		SparseDots(&got, entries, v)
		if sparseDotsGo(&want, entries, v); got != want {
			t.Fatalf("on %d entries SparseDots gives %v, and its twin %v", len(entries), got, want)
		}
		next := Entries{Values: [EntryRows]float64(normals(EntryRows, random))}
		for row := range next.Columns {
			next.Columns[row] = random.Uint32N(9)
		}
		entries = append(entries, next)
	}
}

func TestScreensOfPointsMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for round := range 60 {
		// Small numbers make ties.
		pairs, groups, size := 1+round%7, 1+round%3, []int32{2, 4000}[round%2]
		number := func() int32 { return random.Int32N(2*size) - size }
		fill := func(row []Pair) {
			for i := range row {
				row[i] = Pair{int16(number()), int16(number())}
			}
		}
		tile, centres, biases := make([]PointPairs, pairs), make([]CentrePairs, groups*pairs), make([]Biases, groups)
		for d := range centres {
			fill(tile[d%pairs][:])
			fill(centres[d][:])
			biases[d%groups][d%GroupCentres] = number() * size
		}
		var got, want Ranking
		TopTwo(&got, tile, centres, biases)
		if topTwoGo(&want, tile, centres, biases); got != want {
			t.Fatalf("TopTwo gives %v, and its twin %v", got, want)
		}
		var (
			above  [2][GroupCentres]uint32
			excess [2]Excess
		)
		for _, floors := range []*PerPoint{&want.Second, {}} {
			Surpass(&above[0], &excess[0], tile, centres, &biases[0], floors)
			if surpassGo(&above[1], &excess[1], tile, centres, &biases[0], floors); above[0] != above[1] || excess[0] != excess[1] {
				t.Fatalf("Surpass differs from its twin in round %d", round)
			}
		}
	}
}

func TestContestsMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	singles := func(n int) (values []float32) {
		for _, v := range normals(n, random) {
			values = append(values, float32(v))
		}
		return values
	}
	for edges := 1; edges <= 30; edges++ {
		width := ScoreWidth * (1 + edges%3)
		table := ScoreTable{PerNode: singles(width), PerWeight: singles(3 * width), Opposite: []int32{2, 0, 1, 2}, Scores: singles(width + 1)}
		table.PerNode[width-1] = float32(math.Inf(-1))
		twin := table
		twin.Scores = slices.Clone(table.Scores)
		neighbours, weights, current := make([]int32, edges), normals(edges, random), random.IntN(width-1)
		for e := range neighbours {
			neighbours[e] = random.Int32N(4)
		}
		got, want := table.Contests(neighbours, weights, int32(current), 0.25), contestsGo(&twin, neighbours, weights, current, 0.25)
		if got != want || !slices.Equal(table.Scores, twin.Scores) {
			t.Fatalf("on %d edges Contests counts %d and its twin %d, or their scores differ", edges, got, want)
		}
	}
}
