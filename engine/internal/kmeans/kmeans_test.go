package kmeans

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/lanes"
)

// blobs returns n points, of which point i lies near centre i mod k.
func blobs(n, dims, k int, spread float64) Points {
	random := rand.New(rand.NewPCG(1, 2))
	centres := make([]float64, k*dims)
	for i := range centres {
		centres[i] = random.NormFloat64()
	}
	points := Points{Values: make([]float64, n*dims), Dims: dims}
	for i := range points.Values {
		points.Values[i] = centres[i%len(centres)] + spread*random.NormFloat64()
	}
	return points
}

func TestPlantedClustersAreFound(t *testing.T) {
	const k = 7
	got := Prepare(blobs(300, 9, k, 0.1)).Best(k, 3, rand.New(rand.NewPCG(3, 4))).Labels
	if distinct := slices.Compact(slices.Sorted(slices.Values(got[:k]))); len(distinct) != k {
		t.Fatalf("planted clusters were merged: %v", got[:k])
	}
	for i, label := range got {
		if label != got[i%k] {
			t.Fatalf("point %d is in cluster %d, away from its own %d", i, label, got[i%k])
		}
	}
}

func TestEqualPointsLeaveNoClusterEmpty(t *testing.T) {
	points := Points{Values: []float64{1, 1, 1, 1, 5}, Dims: 1}
	for k := 1; k <= points.Len(); k++ {
		got := Prepare(points).Cluster(k, rand.New(rand.NewPCG(1, 1)))
		if used := slices.Compact(slices.Sorted(slices.Values(got.Labels))); len(used) != k {
			t.Errorf("k = %d: labels %v", k, got.Labels)
		}
		if k > 1 && got.Inertia(points) != 0 {
			t.Errorf("k = %d: inertia %g, want 0", k, got.Inertia(points))
		}
	}
}

// Skipping the centres that stood still must not change where Lloyd's algorithm ends.
func TestEveryPointEndsAtItsNearestCentre(t *testing.T) {
	for seed := range uint64(20) {
		points := blobs(400, 1+int(seed%7), 6, 0.6)
		got := Prepare(points).Cluster(12, rand.New(rand.NewPCG(seed, 0)))
		if !slices.Equal(got.Nearest(points), got.Labels) {
			t.Errorf("seed %d: Nearest disagrees with the labels", seed)
		}
		for i, label := range got.Labels {
			own := floats.Distance(points.At(i), got.Centres.At(int(label)), 2)
			for c := range got.Centres.Len() {
				if floats.Distance(points.At(i), got.Centres.At(c), 2) < own-1e-9 {
					t.Fatalf("seed %d: point %d is in cluster %d but nearer to %d", seed, i, label, c)
				}
			}
		}
	}
}

func TestTheScreenChangesNothing(t *testing.T) {
	defer func(was bool) { lanes.Screening = was }(lanes.Screening)
	changed := func(p Points, change func(i int, v float64) float64) Points {
		for at, v := range p.Values {
			p.Values[at] = change(at/p.Dims, v)
		}
		return p
	}
	for name, points := range map[string]Points{
		"blobs":         blobs(1500, 12, 9, 0.7),
		"odd width":     blobs(301, 5, 4, 1),
		"a line":        blobs(400, 1, 3, 1),
		"a lattice":     changed(blobs(600, 2, 5, 1), func(_ int, v float64) float64 { return math.Round(v) }),
		"few distinct":  blobs(300, 4, 5, 0),
		"a far outlier": changed(blobs(500, 8, 6, 0.5), func(i int, v float64) float64 { return v * (1 + 300*float64(1/(1+i))) }),
		"two poles":     changed(blobs(500, 3, 1, 0.02), func(i int, v float64) float64 { return v * float64(1-i%2*2) }),
		"tiny":          changed(blobs(300, 6, 6, 0.5), func(_ int, v float64) float64 { return v * 1e-40 }),
	} {
		for seed, k := range []int{1, 2, 8, 11, 19} {
			var found [2]Result
			for i := range found {
				lanes.Screening = i == 1
				found[i] = Prepare(points).Cluster(k, rand.New(rand.NewPCG(uint64(seed), 0)))
			}
			if !slices.Equal(found[0].Labels, found[1].Labels) || !slices.Equal(found[0].Centres.Values, found[1].Centres.Values) {
				t.Errorf("%s, k = %d: the screen changed the clusters", name, k)
			}
		}
	}
}
