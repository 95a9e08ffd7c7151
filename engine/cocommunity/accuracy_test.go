package cocommunity

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"biview/engine"
	"biview/internal/dev/testenv"
	"biview/sample"
)

// runs is how many networks a study draws: a few by default, and many with the other long tests.
func runs(few, many uint64) uint64 {
	if testenv.IsLong() {
		return many
	}
	return few
}

// paretoNetwork has the chance of an edge, and its weight, factorise over the two nodes.
func paretoNetwork(seed uint64, rows, columns int, level, shape float64, weighted bool) *engine.Network {
	random := rand.New(rand.NewPCG(seed, 7))
	propensity := make([]float64, rows+columns)
	for i := range propensity {
		propensity[i] = math.Pow(1-random.Float64(), -1/shape)
	}
	return networkOf(rows, columns, func(i, j int) float64 {
		weight := chance(random, level*propensity[i]*propensity[rows+j])
		if weighted {
			weight *= math.Exp(1.5 * random.NormFloat64())
		}
		return weight
	})
}

func TestNoStructureIsSeldomSignificant(t *testing.T) {
	for name, draw := range map[string]func(seed uint64) *engine.Network{
		"logistic": func(seed uint64) *engine.Network {
			return simulate(t, sample.NetworkOptions{KX: 8, KY: 6, GroupSize: 40, Inside: 0.03, Outside: 0.03, Seed: seed}).Network
		},
		"hubs":          func(seed uint64) *engine.Network { return paretoNetwork(seed, 300, 200, 0.01, 1.3, false) },
		"dense":         func(seed uint64) *engine.Network { return paretoNetwork(seed, 100, 80, 0.15, 3, false) },
		"heavy_weights": func(seed uint64) *engine.Network { return paretoNetwork(seed, 200, 150, 0.02, 2, true) },
	} {
		total, falseAlarms, paperAlarms := runs(20, 100), uint64(0), 0
		for seed := range total {
			k := [][2]int{{8, 6}, {4, 3}, {2, 2}}[seed%3]
			calibrated, paper := countSignificant(find(t, finderOf(t, draw(seed)), Options{KX: k[0], KY: k[1], Restarts: 4}))
			falseAlarms, paperAlarms = falseAlarms+uint64(min(1, calibrated)), paperAlarms+min(1, paper)
		}
		t.Logf("%s: a block is significant in %d of %d runs; by the paper's test in %d", name, falseAlarms, total, paperAlarms)
		if float64(falseAlarms) > BlockFDR*float64(total) {
			t.Errorf("%s: false alarms exceed the level of %g", name, BlockFDR)
		}
		if uint64(2*paperAlarms) < total {
			t.Errorf("%s: the paper's test is seldom misled, so these networks do not try ours", name)
		}
	}
}

// A block in a crowded row and column of the pattern is barely or no denser than
// its nodes' degrees predict, and so no co-community by the method's own definition.
func standsOut(blocks [][2]int, b [2]int) bool {
	var crowd [2]int
	for _, other := range blocks {
		for side := range crowd {
			if other[side] == b[side] {
				crowd[side]++
			}
		}
	}
	return float64(len(blocks)) >= 1.25*float64(crowd[0]*crowd[1])
}

func TestPlantedBlocksAreFound(t *testing.T) {
	for _, distinct := range []bool{true, false} {
		planted, found, plain := 0, 0, 0
		for seed := range runs(1, 20) {
			p := simulate(t, sample.NetworkOptions{KX: 8, KY: 6, GroupSize: 150, Inside: 0.15, Outside: 0.0013, Distinct: distinct, Seed: seed + 1})
			r := find(t, finderOf(t, p.Network), Options{KX: 8, KY: 6})
			significant := func(e engine.Edge) bool { return r.Block(int(r.X.Group[e.X]), int(r.Y.Group[e.Y])).Significant }
			all := p.Blocks
			planted, found = planted+len(all), found+p.Found(significant)
			p.Blocks = slices.DeleteFunc(slices.Clone(all), func(b [2]int) bool { return !standsOut(all, b) })
			if plain += len(p.Blocks); p.Found(significant) < len(p.Blocks) {
				t.Errorf("seed %d: found %d of %v", seed+1, p.Found(significant), p.Blocks)
			}
		}
		t.Logf("distinct patterns %v: found %d of %d planted blocks, of which %d stand out", distinct, found, planted, plain)
	}
}

func TestDistinctGroupsAreRecoveredAndCounted(t *testing.T) {
	for _, k := range [][2]int{{6, 4}, {3, 3}, {8, 6}, {16, 12}}[:runs(2, 4)] {
		lowest, exact := 1.0, 0
		for seed := range runs(1, 10) {
			p := simulate(t, sample.NetworkOptions{KX: k[0], KY: k[1], GroupSize: 150, Inside: 0.08, Outside: 0.0013, Distinct: true, Seed: seed + 1})
			f := finderOf(t, p.Network)
			r := find(t, f, Options{KX: k[0], KY: k[1]})
			lowest = min(lowest, sample.NMI(p.XGroup, r.X.Group), sample.NMI(p.YGroup, r.Y.Group))
			kx, ky, err := f.AutoK(t.Context())
			if err != nil || max(kx-k[0], k[0]-kx, ky-k[1], k[1]-ky) > 1 {
				t.Errorf("%v, seed %d: auto gives %d×%d, %v", k, seed+1, kx, ky, err)
			} else if k == [2]int{kx, ky} {
				exact++
			}
		}
		if t.Logf("%v: lowest NMI %.3f; auto is exact in %d of %d", k, lowest, exact, runs(1, 10)); lowest < 0.9 {
			t.Fail()
		}
	}
}

// A group that joins most of the other side has little co-modularity, so dividing
// it gains more than keeping it whole. The count of groups does not suffer.
func TestAutoCountsGroupsThatComodularityBlurs(t *testing.T) {
	for _, k := range [][2]int{{3, 2}, {5, 3}} {
		p := simulate(t, sample.NetworkOptions{KX: k[0], KY: k[1], GroupSize: 150, Inside: 0.08, Outside: 0.0013, Distinct: true, Seed: 1})
		f := finderOf(t, p.Network)
		if kx, ky, err := f.AutoK(t.Context()); k != [2]int{kx, ky} || err != nil {
			t.Errorf("%v: auto gives %d×%d, %v", k, kx, ky, err)
		}
		r := find(t, f, Options{KX: k[0], KY: k[1]})
		truth := partition{k, [2][]int32{slices.Clone(p.XGroup), slices.Clone(p.YGroup)}}
		for side, a := range f.whole.sides {
			for i, node := range a.node {
				truth.labels[side][i] = truth.labels[side][node] - 1
			}
			truth.labels[side] = truth.labels[side][:a.len()]
		}
		planted := f.whole.tabulate(truth).global()
		if t.Logf("%v: NMI %.3f at co-modularity %.3f; the planted groups have %.3f", k, sample.NMI(p.XGroup, r.X.Group), r.Comodularity, planted); r.Comodularity < planted {
			t.Fail()
		}
	}
}

func TestAutoFindsNoGroupsInNoise(t *testing.T) {
	n := simulate(t, sample.NetworkOptions{KX: 4, KY: 3, GroupSize: 100, Inside: 0.03, Outside: 0.03}).Network
	if kx, ky, err := finderOf(t, n).AutoK(t.Context()); kx != 1 || ky != 1 || err != nil {
		t.Errorf("k is %d×%d, %v", kx, ky, err)
	}
}
