package views

import (
	"math/rand/v2"
	"slices"
	"testing"

	"biview/engine"
)

func TestAGiantsBackboneIsThatOfAllItsEdges(t *testing.T) {
	const x, y, extra = 90, 70, 40
	rng := rand.New(rand.NewPCG(1, 1))
	var edges []engine.Edge
	for i := range int32(x * y) {
		// Few values make ties, and the last nodes of X have only weak edges.
		edges = append(edges, engine.Edge{X: i / y, Y: i % y, Weight: float64(rng.IntN(200)-100) / float64(100+i/y*i/y)})
	}
	want, _ := backbone(strongestFirst(edges), [2][]int{orderOrIdentity(nil, x), orderOrIdentity(nil, y)}, [2]int{x, y}, extra)
	if got := backboneOf(edges, x, y, extra); !slices.Equal(got, want) || len(contenders(edges, x, y, extra)) == len(edges) {
		t.Errorf("got %v, want %v", got, want)
	}
}
