package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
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
	// The screen's squares are counted in bins of 2^binShift.
	binShift = 4
	bins     = 1 << 17
)

// pairScan narrows all pairs of features to those that might be significant.
type pairScan struct {
	data    *Dataset
	options PairOptions
	screens screening.Screens
	bounds  kernel.Bounds
	// permutations and shapesY are nil if the p-values are normal theory's.
	permutations *null.Permutations
	shapesY      []null.Feature
}

func newPairScan(ctx context.Context, d *Dataset, options PairOptions) (*pairScan, error) {
	screens, err := screening.Quickest(ctx, screening.NewView(d.X.source(), len(d.Removed)), screening.NewView(d.Y.source(), len(d.Removed)))
	if err != nil {
		return nil, err
	}
	s := &pairScan{data: d, options: options, screens: screens, bounds: screens.New(0).Bounds(1)}
	if options.PValues == PermutationPValues {
		s.permutations = null.NewPermutations(len(d.Samples), d.DegreesOfFreedom())
		s.shapesY, err = s.permutations.FeaturesFrom(ctx, d.Y.source())
	}
	return s, err
}

// localCandidates returns the local pairs with p ≤ α, and counts all local pairs.
func (s *pairScan) localCandidates(ctx context.Context) ([]Pair, int64, error) {
	if s.options.Local == nil {
		return nil, 0, nil
	}
	var tests atomic.Int64
	var outOfRange atomic.Bool
	found := make([][]Pair, len(s.data.X.Features))
	least := s.leastSquare(1)
	err := parallel.For(ctx, len(found), func(x int) {
		near := s.options.Local(int32(x))
		if !s.data.Y.has(near) {
			outOfRange.Store(true)
			return
		}
		tests.Add(int64(len(near)))
		found[x] = s.measure(int32(x), near, least, true)
	})
	if outOfRange.Load() {
		return nil, 0, fmt.Errorf("PairOptions.Local lists a feature that is not among the %d of Y", len(s.data.Y.Features))
	}
	return slices.Concat(found...), tests.Load(), err
}

// distalCandidates takes two passes. The first counts the screen's squares, which
// bounds how many pairs can be rejected, and the second keeps just so many.
func (s *pairScan) distalCandidates(ctx context.Context, tests int64, progress Progress) ([]Pair, error) {
	if tests == 0 {
		return nil, nil
	}
	atLeast, err := s.countSquares(ctx, progress.Span(0, 0.5))
	if err != nil {
		return nil, err
	}
	rejected, least := tests, 0.0
	for {
		least = s.leastSquare(float64(rejected) / float64(tests))
		count := atLeast[max(0, s.bounds.Possible(least, 1))>>binShift]
		if count == 0 {
			return nil, nil
		}
		if count >= rejected {
			break
		}
		rejected = count
	}
	if rejected > maxPairs {
		return nil, fmt.Errorf("about %d pairs are significant at α = %g, and at most %d can be listed; lower α, or remove hidden factors",
			rejected, s.options.Alpha, maxPairs)
	}
	return s.collect(ctx, least, progress.Span(0.5, 1))
}

// leastSquare is just under the r² whose p-value is a share of α.
func (s *pairScan) leastSquare(share float64) float64 {
	return stats.CorrelationQuantile(math.Log(s.options.Alpha)+math.Log(share), s.data.DegreesOfFreedom()) * (1 - 1e-9)
}

// countSquares returns, for each bin, how many pairs that may have p ≤ α are in it or above.
func (s *pairScan) countSquares(ctx context.Context, progress Progress) ([]int64, error) {
	var mu sync.Mutex
	var histograms [][]int64
	err := s.screen(ctx, s.leastSquare(1), progress, func() pairVisitor {
		counts := make([]int64, bins)
		mu.Lock()
		defer mu.Unlock()
		histograms = append(histograms, counts)
		return pairVisitor{hit: func(_ int, _, square int32) { counts[square>>binShift]++ }, done: func([]int32) {}}
	})
	atLeast := make([]int64, bins+1)
	for bin := bins - 1; bin >= 0; bin-- {
		atLeast[bin] = atLeast[bin+1]
		for _, counts := range histograms {
			atLeast[bin] += counts[bin]
		}
	}
	return atLeast, err
}

// collect returns the distal pairs whose r² reaches least.
func (s *pairScan) collect(ctx context.Context, least float64, progress Progress) ([]Pair, error) {
	found := make([][]Pair, len(s.data.X.Features))
	err := s.screen(ctx, least, progress, func() pairVisitor {
		var hits [scanRows][]int32
		return pairVisitor{
			hit: func(row int, y, _ int32) { hits[row] = append(hits[row], y) },
			done: func(rows []int32) {
				for row, x := range rows {
					found[x] = s.measure(x, s.withoutLocal(x, hits[row]), least, false)
					hits[row] = hits[row][:0]
				}
			},
		}
	})
	return slices.Concat(found...), err
}

func (s *pairScan) withoutLocal(x int32, partners []int32) []int32 {
	if s.options.Local == nil || len(partners) == 0 {
		return partners
	}
	near := s.options.Local(x)
	return slices.DeleteFunc(partners, func(y int32) bool {
		_, isNear := slices.BinarySearch(near, y)
		return isNear
	})
}

// measure returns x's pairs with those partners whose exact r² reaches least.
func (s *pairScan) measure(x int32, partners []int32, least float64, local bool) []Pair {
	if len(partners) == 0 {
		return nil
	}
	var pairs []Pair
	var guards null.Partners
	if s.permutations != nil {
		guards = s.permutations.PairPartners(s.data.X.Feature(int(x)))
	}
	for i, r := range s.data.Correlations([]int32{x}, partners) {
		if r*r >= least {
			logP := stats.LogCorrelationTail(r*r, s.data.DegreesOfFreedom())
			if s.permutations != nil {
				logP = guards.Guard(&s.shapesY[partners[i]]).LogTailAbove(logP, r*r)
			}
			pairs = append(pairs, Pair{Edge: Edge{x, partners[i], r}, Log10P: logP / math.Ln10, Local: local})
		}
	}
	return pairs
}

// pairVisitor receives one goroutine's share of a pass: the hits of a block of
// X's features, and then word that the block is done.
type pairVisitor struct {
	hit  func(row int, y, square int32)
	done func(rows []int32)
}

// screen visits every pair whose r² may reach least.
func (s *pairScan) screen(ctx context.Context, least float64, progress Progress, newVisitor func() pairVisitor) error {
	blocks := slices.Collect(slices.Chunk(kernel.Sequence(len(s.data.X.Features)), scanRows))
	cut := s.bounds.Possible(least, 1)
	tick := parallel.Counter(len(blocks), progress)
	return parallel.ForEach(ctx, len(blocks), func() func(int) {
		screen, visit := s.screens.New(0), newVisitor()
		var hits []kernel.Hit
		return func(block int) {
			screen.Load(blocks[block], 1)
			for tile := 0; tile < kernel.Tiles(screen.Columns()) && ctx.Err() == nil; tile++ {
				hits = screen.Hits(hits[:0], tile, cut)
				for _, h := range hits {
					visit.hit(int(h.Row), h.Column, h.Square)
				}
			}
			visit.done(blocks[block])
			tick()
		}
	})
}
