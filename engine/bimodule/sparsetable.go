package bimodule

import (
	"context"
	"slices"
	"sync"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/scratch"
	"biview/engine/internal/sparse"
	"biview/engine/internal/stored"
	"biview/internal/base/parallel"
)

// sparseViews stand in for the screen where a view is sparse and the samples are many. Sparse
// products give the correlations exactly, and with a narrow view all of them are kept.
type sparseViews struct {
	views [2]*sparseView
	*correlationTable
}

type correlationTable struct {
	mu sync.Mutex
	// rows has, for each feature of each view, its correlations with the other. It is empty if they are too many.
	rows [2]kernel.Vectors
}

// sparseViews returns nil if the data do not suit them.
func (s *Searcher) sparseViews() *sparseViews {
	if !sparse.Suits(stored.Compact(s.data.X), stored.Compact(s.data.Y)) {
		return nil
	}
	both := &sparseViews{correlationTable: &s.table}
	for v, p := range s.prepared {
		p.mu.Lock()
		if p.sparse == nil {
			p.sparse = newSparseView(p.source, s.data.DegreesOfFreedom(), sparseLimitsFor(len(s.data.Samples)))
		}
		both.views[v] = p.sparse
		p.mu.Unlock()
	}
	return both
}

func (t *sparseViews) isTabled() bool {
	return t.views[sideX].Features()*t.views[sideY].Features() <= t.views[sideX].mostTabled
}

// fill makes the table, if it fits and is not there yet.
func (t *sparseViews) fill(ctx context.Context, progress engine.Progress) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.rows[sideX] != nil || !t.isTabled() {
		return nil
	}
	x, y := t.views[sideX].Set, t.views[sideY].Set
	rows := sparse.Correlations(ctx, make([]float64, x.Features()*y.Features()), x, y, progress)
	if ctx.Err() == nil {
		t.rows = [2]kernel.Vectors{rows, rows.Transpose(make([]float64, x.Features()*y.Features()))}
	}
	return ctx.Err()
}

// sums returns T between each of the sets, which are of one view, and each feature of the other.
func (t *sparseViews) sums(ctx context.Context, sets []*set, room *scratch.Space) (kernel.Vectors, error) {
	from := sets[0].side
	own, other := t.views[from], t.views[from.other()]
	sums := kernel.Split(room.Zeros(len(sets)*other.Features()), other.Features())
	if t.isTabled() {
		return sums, parallel.For(ctx, len(sets), func(i int) {
			for _, m := range sets[i].members {
				addSquares(sums[i], t.rows[from][m])
			}
		})
	}
	const rowsAtOnce = 64
	union, _ := unionOfFirst(sets, own.Features(), own.Features())
	slices.Sort(union)
	space := room.Take(rowsAtOnce * other.Features())
	for some := range slices.Chunk(union, rowsAtOnce) {
		rows := other.CorrelationsWith(ctx, space, own.Pick(some), nil)
		err := parallel.For(ctx, len(sets), func(i int) {
			for k, place := range places(some, sets[i].members) {
				if place >= 0 {
					addSquares(sums[i], rows[k])
				}
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return sums, nil
}

func addSquares(sums, r []float64) {
	for j, v := range r[:len(sums)] {
		sums[j] += float64(v * v)
	}
}

// correlations has a row for each member of X.
func (t *sparseViews) correlations(ctx context.Context, p pair, room *scratch.Space) []float64 {
	x, y := p[sideX].members, p[sideY].members
	r := room.Take(len(x) * len(y))
	if !t.isTabled() {
		sparse.Correlations(ctx, r, t.views[sideX].Pick(x), t.views[sideY].Pick(y), nil)
		return r
	}
	for i, m := range x {
		for j, partner := range y {
			r[i*len(y)+j] = t.rows[sideX][m][partner]
		}
	}
	return r
}
