package score

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/sparse"
	"biview/engine/internal/stored"
)

// members are some features of one view, however they are held.
type members interface {
	count() int
	// products returns each feature's with v.
	products(v []float64) []float64
	sum(weights []float64) []float64
}

func membersOf(d *engine.Dataset, view engine.View, features []int32) members {
	if sparse.Suits(stored.Compact(d.X), stored.Compact(d.Y)) {
		return sparseMembers{sparse.Of(stored.Source(view), features)}
	}
	return denseMembers(stored.Vectors(view, features))
}

type denseMembers kernel.Vectors

func (m denseMembers) count() int { return len(m) }

func (m denseMembers) products(v []float64) []float64 {
	products := make([]float64, len(m))
	kernel.Dots(products, kernel.Vectors{v}, kernel.Vectors(m))
	return products
}

func (m denseMembers) sum(weights []float64) []float64 {
	sum := make([]float64, len(m[0]))
	for i, feature := range m {
		floats.AddScaled(sum, weights[i], feature)
	}
	return sum
}

type sparseMembers struct{ *sparse.Set }

func (m sparseMembers) count() int { return m.Features() }

func (m sparseMembers) products(v []float64) []float64 {
	return m.Products(context.Background(), make([]float64, m.Features()), kernel.Vectors{v})[0]
}

func (m sparseMembers) sum(weights []float64) []float64 {
	return m.Sums(context.Background(), make([]float64, m.Samples()), kernel.Vectors{weights})[0]
}

// takeRoundsOnTable moves the weights of xs through all rounds but the last, or until they
// settle, if a table of correlations is quicker than the samples. It says how many rounds that stands for.
func takeRoundsOnTable(xs, ys members, weights []float64) int {
	const mostPairs, mostNarrow = 1 << 23, 1024
	x, isSparse := xs.(sparseMembers)
	if !isSparse || xs.count()*ys.count() > mostPairs || min(xs.count(), ys.count()) > mostNarrow {
		return 0
	}
	table := denseMembers(sparse.Correlations(context.Background(), make([]float64, xs.count()*ys.count()), ys.(sparseMembers).Set, x.Set, nil))
	for range mostRounds - 1 {
		next := table.sum(table.products(weights))
		normalise(next)
		moved := floats.Distance(weights, next, 2)
		if copy(weights, next); moved < settled {
			break
		}
	}
	return mostRounds - 1
}
