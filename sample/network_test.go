package sample

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"biview/engine"
	"biview/internal/base/parallel"
)

func TestNetworkHasTheDensitiesAskedFor(t *testing.T) {
	for _, inside := range []float64{0.039, 0.6} {
		p, err := Network(t.Context(), NetworkOptions{KX: 8, KY: 6, GroupSize: 150, Inside: inside, Outside: 0.0013, Seed: 2})
		if err != nil {
			t.Fatal(err)
		}
		within, degrees := 0.0, make([]int, len(p.XGroup))
		for _, e := range p.Network.Edges {
			if slices.Contains(p.Blocks, [2]int{int(p.XGroup[e.X]), int(p.YGroup[e.Y])}) {
				within++
			}
			degrees[e.X]++
		}
		gotInside, gotOutside := within/(7*150*150), (float64(len(p.Network.Edges))-within)/(41*150*150)
		if len(p.Blocks) != 7 || math.Abs(gotInside/inside-1) > 0.08 || math.Abs(gotOutside/0.0013-1) > 0.1 {
			t.Errorf("%d blocks of density %.4f against %.5f, want 7 of %g", len(p.Blocks), gotInside, gotOutside, inside)
		}
		if slices.Sort(degrees); degrees[len(degrees)-1] < 2*degrees[len(degrees)/2] {
			t.Errorf("the degrees are even: median %d, largest %d", degrees[len(degrees)/2], degrees[len(degrees)-1])
		}
		inFirst := func(e engine.Edge) bool { return [2]int{int(p.XGroup[e.X]), int(p.YGroup[e.Y])} == p.Blocks[0] }
		if found := p.Found(inFirst); found != 1 {
			t.Errorf("calling one block significant finds %d", found)
		}
	}
}

func TestPatternsMergeOnlyGroupsThatAreAlike(t *testing.T) {
	count := func(labels []int32) int { return len(slices.Compact(slices.Sorted(slices.Values(labels)))) }
	for _, c := range []struct {
		options NetworkOptions
		x, y    int
	}{
		{NetworkOptions{KX: 4, KY: 10, Distinct: true}, 4, 10},
		{NetworkOptions{KX: 6, KY: 3, Distinct: true}, 6, 3},
		{NetworkOptions{KX: 5, KY: 4, Blocks: 1}, 2, 2},
	} {
		c.options.GroupSize, c.options.Inside = 3, 1
		p, err := Network(t.Context(), c.options)
		if err != nil || count(p.XPattern) != c.x || count(p.YPattern) != c.y || len(p.Network.Edges) != 9*len(p.Blocks) {
			t.Errorf("%+v gives %+v, %v", c.options, p, err)
		}
	}
}

func TestNetworkDoesNotDependOnThreads(t *testing.T) {
	defer parallel.SetWorkers(0)
	var runs [2]*PlantedNetwork
	for i := range runs {
		parallel.SetWorkers(1 + 4*i)
		runs[i], _ = Network(t.Context(), NetworkOptions{KX: 3, KY: 2, GroupSize: 40, Inside: 0.3, Outside: 0.02})
	}
	if runs[0] == nil || !reflect.DeepEqual(runs[0], runs[1]) {
		t.Error("the networks differ")
	}
}

func TestNetworkRefusesImpossibleOptions(t *testing.T) {
	for _, options := range []NetworkOptions{
		{KX: 2, GroupSize: 5},
		{KX: 2, KY: 2, GroupSize: 5, Inside: math.NaN()},
		{KX: 2, KY: 2, GroupSize: 5, Inside: 0.1, Outside: 0.2},
		{KX: 2, KY: 2, GroupSize: 5, Blocks: 5},
		{KX: 4, KY: 2, GroupSize: 5, Distinct: true},
		{KX: 2, KY: 2, GroupSize: 1 << 30},
	} {
		if _, err := Network(t.Context(), options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

func TestNMI(t *testing.T) {
	a := []int32{0, 0, 0, 1, 1, 1, 2, 2}
	for _, c := range []struct {
		b    []int32
		want float64
	}{
		{[]int32{7, 7, 7, 3, 3, 3, 5, 5}, 1},
		{make([]int32, 8), 0},
		// From normalized_mutual_info_score of scikit-learn 1.2.1.
		{[]int32{0, 0, 1, 1, 1, 2, 2, 0}, 0.398747820241147},
	} {
		if got := NMI(a, c.b); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("NMI with %v is %v, want %v", c.b, got, c.want)
		}
	}
}
