package cocommunity

import (
	"math/rand/v2"
	"slices"
	"testing"

	"biview/engine"
	"biview/sample"
)

// nestedNetwork has families of groups of 30 nodes. Edges are densest within a group, and then within its family.
func nestedNetwork(seed uint64, families, groupsEach int) (n *engine.Network, family []int32) {
	const groupSize = 30
	random, nodes := rand.New(rand.NewPCG(seed, 9)), families*groupsEach*groupSize
	for i := range nodes {
		family = append(family, int32(1+i/groupSize%families))
	}
	return networkOf(nodes, nodes, func(i, j int) float64 {
		switch {
		case i/groupSize == j/groupSize:
			return chance(random, 0.5)
		case family[i] == family[j]:
			return chance(random, 0.08)
		}
		return chance(random, 0.01)
	}), family
}

func autoLevels(t *testing.T, f *Finder) [][2]int {
	t.Helper()
	kx, ky, err := f.AutoK(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	levels, err := f.Levels(t.Context(), kx, ky)
	if err != nil {
		t.Fatal(err)
	}
	return levels
}

func TestOverviewFindsPlantedFamilies(t *testing.T) {
	for _, c := range [][2]int{{4, 4}, {2, 8}, {3, 9}, {5, 4}, {7, 3}, {10, 4}}[:runs(2, 6)] {
		lowest := 1.0
		for seed := range runs(1, 5) {
			n, family := nestedNetwork(seed, c[0], c[1])
			f := finderOf(t, n)
			levels := autoLevels(t, f)
			if levels[0] != [2]int{c[0], c[0]} || len(levels) < 2 {
				t.Errorf("%d families of %d, seed %d: levels %v", c[0], c[1], seed, levels)
			}
			r := find(t, f, Options{KX: levels[0][0], KY: levels[0][1]})
			lowest = min(lowest, sample.NMI(family, r.X.Group), sample.NMI(family, r.Y.Group))
		}
		if t.Logf("%d families of %d groups: lowest NMI %.3f", c[0], c[1], lowest); lowest < 0.95 {
			t.Fail()
		}
	}
}

func TestOverviewOfUnrelatedGroupsIsAsFineAsItMayBe(t *testing.T) {
	n, _ := nestedNetwork(1, 20, 1)
	if levels := autoLevels(t, finderOf(t, n)); !slices.Equal(levels, [][2]int{{12, 12}, {20, 20}}) {
		t.Errorf("levels %v", levels)
	}
}

func TestLevelsRiseFromAnOverviewToTheKGiven(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 100 {
		rows, columns := 1+random.IntN(60), 1+random.IntN(60)
		f := finderOf(t, networkOf(rows, columns, func(i, j int) float64 {
			if i == 0 || j == 0 {
				return 1
			}
			return chance(random, 0.2)
		}))
		kx, ky := 1+random.IntN(70), 1+random.IntN(70)
		finest := [2]int{min(kx, rows), min(ky, columns)}
		levels, err := f.Levels(t.Context(), kx, ky)
		if err != nil || slices.Max(levels[0][:]) > 12 || levels[len(levels)-1] != finest || (len(levels) == 1) != (slices.Max(finest[:]) <= 12) {
			t.Fatalf("%d×%d on %d×%d nodes: levels %v, %v", kx, ky, rows, columns, levels, err)
		}
		for i, level := range levels[1:] {
			if level == levels[i] || level[0] < levels[i][0] || level[1] < levels[i][1] {
				t.Fatalf("levels %v do not rise", levels)
			}
		}
	}
}
