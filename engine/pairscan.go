package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/screening"
	"biview/engine/internal/stats"
	"biview/internal/base/parallel"
)

const (
	// scanRows features of X are screened at a time.
	scanRows = 240
	// More hits than mostKeptHits take longer to measure than to screen again.
	mostKeptHits = 1 << 24
	// measuredAtOnce bounds the hits that a goroutine gathers before it measures them.
	measuredAtOnce = 1 << 16
)

// pairScan narrows all pairs of features to those that might be significant.
type pairScan struct {
	data    *Dataset
	options PairOptions
	// memory is in bytes.
	memory  int64
	blocks  [][]int32
	screens screening.Screens
	bounds  kernel.Bounds
	// permutations and shapesY are nil if the p-values are normal theory's.
	permutations *null.Permutations
	shapesY      []null.Feature
	// keep takes the candidates, from several goroutines.
	keep func([]Pair) error
}

func newPairScan(ctx context.Context, d *Dataset, options PairOptions, memory int64, keep func([]Pair) error) (*pairScan, error) {
	screens, err := screening.Quickest(ctx, screening.NewView(d.X.source(), len(d.Removed)), screening.NewView(d.Y.source(), len(d.Removed)))
	if err != nil {
		return nil, err
	}
	s := &pairScan{data: d, options: options, memory: memory, screens: screens, bounds: screens.New(0).Bounds(1), keep: keep}
	s.blocks = slices.Collect(slices.Chunk(kernel.Sequence(len(d.X.Features)), scanRows))
	if options.PValues == PermutationPValues {
		s.permutations = null.NewPermutations(len(d.Samples), d.DegreesOfFreedom())
		s.shapesY, err = s.permutations.Features(ctx, d.Y.source())
	}
	return s, err
}

// forBlocks is [parallel.ForEach] with progress, for work that can fail.
func forBlocks(ctx context.Context, blocks int, progress Progress, newWorker func() func(block int) error) error {
	inner, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	tick := parallel.Counter(blocks, progress)
	_ = parallel.ForEach(inner, blocks, func() func(int) {
		do := newWorker()
		return func(block int) {
			if err := do(block); err != nil {
				fail(err)
			}
			tick()
		}
	})
	return cmp.Or(ctx.Err(), context.Cause(inner))
}

// keepLocal keeps the local pairs with p ≤ α, and counts all local pairs.
func (s *pairScan) keepLocal(ctx context.Context, progress Progress) (int64, error) {
	if s.options.Local == nil {
		return 0, nil
	}
	var tests atomic.Int64
	least := s.leastSquare(1)
	err := forBlocks(ctx, len(s.blocks), progress, func() func(int) error {
		m := &pairMeter{pairScan: s, least: least, local: true}
		return func(block int) error {
			for row, x := range s.blocks[block] {
				near := s.options.Local(x)
				if !s.data.Y.has(near) {
					return fmt.Errorf("PairOptions.Local lists a feature that is not among the %d of Y", len(s.data.Y.Features))
				}
				tests.Add(int64(len(near)))
				m.partners[row], m.waiting = append(m.partners[row], near...), m.waiting+len(near)
				if err := m.measureIf(ctx, s.blocks[block], measuredAtOnce); err != nil {
					return err
				}
			}
			return m.measureIf(ctx, s.blocks[block], 1)
		}
	})
	return tests.Load(), err
}

// keepDistal keeps the distal pairs that may be significant if at most so many of the tests are.
// It screens them again unless the counts have their hits.
func (s *pairScan) keepDistal(ctx context.Context, rejected, tests int64, counts *pairCounts, progress Progress) error {
	least, cut := s.leastSquare(float64(rejected)/float64(tests)), s.cutFor(rejected, tests)
	return forBlocks(ctx, len(s.blocks), progress, func() func(int) error {
		m, screen := &pairMeter{pairScan: s, least: least}, s.screens.New(0)
		var hits []kernel.Hit
		return func(block int) error {
			rows := s.blocks[block]
			if counts.hits != nil {
				m.add(counts.hits[block], cut)
				return m.measureIf(ctx, rows, 1)
			}
			screen.Load(rows, 1)
			for tile := range kernel.Tiles(screen.Columns()) {
				hits = screen.Hits(hits[:0], tile, cut)
				m.add(hits, cut)
				if err := m.measureIf(ctx, rows, measuredAtOnce); err != nil {
					return err
				}
			}
			return m.measureIf(ctx, rows, 1)
		}
	})
}

// leastSquare is just under the r² whose p-value is a share of α.
func (s *pairScan) leastSquare(share float64) float64 {
	return stats.CorrelationQuantile(math.Log(s.options.Alpha)+math.Log(share), s.data.DegreesOfFreedom()) * (1 - 1e-9)
}
