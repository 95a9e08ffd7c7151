package cocommunity

import (
	"math/rand/v2"
	"testing"

	"biview/engine"
	"biview/sample"
)

// networkOf has an edge wherever weight is not 0.
func networkOf(rows, columns int, weight func(i, j int) float64) *engine.Network {
	n := &engine.Network{X: make([]string, rows), Y: make([]string, columns)}
	for i := range rows {
		for j := range columns {
			if w := weight(i, j); w != 0 {
				n.Edges = append(n.Edges, engine.Edge{X: int32(i), Y: int32(j), Weight: w})
			}
		}
	}
	return n
}

// chance is 1 with probability p, and otherwise 0.
func chance(random *rand.Rand, p float64) float64 {
	if random.Float64() < p {
		return 1
	}
	return 0
}

func simulate(t *testing.T, options sample.NetworkOptions) *sample.PlantedNetwork {
	t.Helper()
	planted, err := sample.Network(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return planted
}

func finderOf(t *testing.T, n *engine.Network) *Finder {
	t.Helper()
	f, err := NewFinder(n, Setup{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func find(t *testing.T, f *Finder, options Options) *Result {
	t.Helper()
	r, err := f.Find(t.Context(), options, nil)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func countSignificant(r *Result) (calibrated, paper int) {
	for _, b := range r.Blocks {
		if b.Significant {
			calibrated++
		}
		if b.PaperQ <= BlockFDR {
			paper++
		}
	}
	return calibrated, paper
}
