package cocommunity

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"

	"biview/engine"
	"biview/engine/internal/svd"
)

// Singular vectors are computed in batches of firstRank, twice that, and so on.
// The batch used depends on k alone, so an answer does not depend on which
// searches came before it.
const (
	firstRank = 16
	maxRank   = 128
	// Up to this batch, the solver takes little enough memory to keep for the next.
	mostResumed = 32
)

// model is a graph with the singular vectors of its co-Laplacian.
type model struct {
	*graph
	seed           uint64
	mu             sync.Mutex
	tripletsByRank map[int]svd.Result
	solver         *svd.Solver
}

func newModel(g *graph, seed uint64) *model {
	return &model{graph: g, seed: seed, tripletsByRank: map[int]svd.Result{}}
}

// triplets has at least rank singular triplets, unless that is more than maxRank
// or than the matrix has.
func (m *model) triplets(ctx context.Context, rank int, progress engine.Progress) (svd.Result, error) {
	batch := firstRank
	for batch < min(rank, maxRank) {
		batch *= 2
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if kept, ok := m.tripletsByRank[batch]; ok {
		return kept, nil
	}
	if m.solver == nil {
		m.solver = svd.NewSolver(m.laplacian(math.Abs))
	}
	found, err := m.solver.Triplets(ctx, batch, progress)
	if err != nil {
		return found, err
	}
	if batch > mostResumed {
		// An overview will want the first batch, whose steps have now been taken.
		if _, ok := m.tripletsByRank[firstRank]; !ok {
			first, err := m.solver.Triplets(ctx, firstRank, nil)
			if err != nil {
				return first, err
			}
			m.tripletsByRank[firstRank] = first
		}
		m.solver = nil
	}
	m.tripletsByRank[batch] = found
	return found, nil
}

// The purposes of random numbers. Restarts count up from 0.
const (
	splitStream = -1 - iota
	autoStream
)

// stream gives each task random numbers of its own, whichever thread runs it.
func stream(seed uint64, task int) *rand.Rand {
	mixed := rand.New(rand.NewPCG(seed, uint64(task)))
	return rand.New(rand.NewPCG(mixed.Uint64(), mixed.Uint64()))
}
