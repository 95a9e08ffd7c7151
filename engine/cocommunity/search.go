package cocommunity

import (
	"context"
	"math"
	"slices"
	"sync"

	"biview/engine"
	"biview/engine/internal/svd"
	"biview/internal/base/parallel"
)

// Up to fewEdges, moving nodes is cheap enough to follow every restart. Above it,
// only a restart that beats all earlier ones of its kind is followed up.
const fewEdges = 20_000

// vectorsShare is about how much of a search goes to finding the singular vectors.
const vectorsShare = 0.25

// fit is a partition with its global co-modularity.
type fit struct {
	partition
	comodularity float64
	// restarts has the co-modularity of each restart so far, before moves.
	restarts []float64
}

// search is algorithm 1 with the restarts of section 3.3, followed by node moves.
// It calls improved with the best fit so far whenever that changes.
func (m *model) search(ctx context.Context, options Options, improved func(fit), progress engine.Progress) (fit, error) {
	k := [2]int{min(options.KX, m.sides[0].len()), min(options.KY, m.sides[1].len())}
	triplets, err := m.triplets(ctx, min(k[0], k[1]), progress.Span(0, vectorsShare))
	if err != nil {
		return fit{}, err
	}
	spaces := newSpaces(triplets, k)
	best, records := fit{comodularity: math.Inf(-1)}, make([]float64, len(spaces))
	var curve []float64
	// The first batch is one restart, so that there is soon something to show.
	for first, size := 0, 1; first < options.Restarts; first, size = first+size, 2*parallel.Workers() {
		batch := make([]fit, min(size, options.Restarts-first))
		if err := parallel.For(ctx, len(batch), func(i int) { batch[i] = m.restart(spaces[(first+i)%len(spaces)](), k, first+i) }); err != nil {
			return fit{}, err
		}
		var promising []fit
		for i, f := range batch {
			curve = append(curve, f.comodularity)
			if kind := (first + i) % len(spaces); f.comodularity >= records[kind] || m.edgeCount() <= fewEdges {
				records[kind], promising = math.Nextafter(f.comodularity, 2), append(promising, f)
			}
		}
		if !options.SkipMoves {
			if err := parallel.For(ctx, len(promising), func(i int) { promising[i] = m.moveNodes(ctx, promising[i]) }); err != nil {
				return fit{}, err
			}
		}
		if next := bestOf(best, promising); next.comodularity > best.comodularity {
			best = next
			best.restarts = slices.Clone(curve)
			improved(best)
		}
		progress.Span(vectorsShare, 1).Report(float64(len(curve)) / float64(options.Restarts))
	}
	best.restarts = curve
	return best, nil
}

// bestOf keeps the earliest of fits that differ only by rounding.
func bestOf(best fit, others []fit) fit {
	for _, f := range others {
		if f.comodularity > best.comodularity+rounding {
			best = f
		}
	}
	return best
}

// newSpaces returns the embeddings that restarts take in turn, each built when
// first needed. Both stop at the min(kx, ky)th singular vector, since a model
// with that many groups has no more. The paper's drops the first vector and
// keeps the lengths, which sets apart the nodes of no co-community. The other
// keeps only directions, which is better where degrees are very uneven.
func newSpaces(triplets svd.Result, k [2]int) []func() [2]embedding {
	rank := min(max(2, min(k[0], k[1])), len(triplets.Values))
	space := func(from int, unitLength bool) func() [2]embedding {
		return sync.OnceValue(func() [2]embedding {
			return [2]embedding{embed(triplets, 0, from, rank, k[0], unitLength), embed(triplets, 1, from, rank, k[1], unitLength)}
		})
	}
	return []func() [2]embedding{space(0, true), space(min(1, rank-1), false)}
}

func (m *model) restart(space [2]embedding, k [2]int, number int) fit {
	p, random := partition{k: k}, stream(m.seed, number)
	for side, e := range space {
		p.labels[side] = e.cluster(k[side], 1, random)
	}
	return fit{partition: p, comodularity: m.tabulate(p).global()}
}
