package engine

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"biview/engine/internal/kernel"
)

const (
	// The screen's squares are counted in bins of 2^binShift.
	binShift = 5
	bins     = 1 << 16
	// A pilot screens one feature of X in pilotStride, and its counts are trusted within pilotMargin.
	pilotStride = 100
	pilotMargin = 1.25
	// Where at most one pair in fewPairs exceeds a cut, listing them costs less than counting them.
	fewPairs = 500
)

// pairCounts bounds the number of pairs whose square, in the screen, exceeds a cut.
//
// Benjamini and Hochberg's procedure rejects no more pairs than have p ≤ α. That bound lowers the p-value
// that a pair needs, which lowers the bound, and so on. Only the last of these counts must be close, so the
// many pairs at the first cuts are counted but never listed, and one pass usually does all the screening.
type pairCounts struct {
	// cuts ascend, and exceeding counts the pairs over each but the last.
	cuts      []int32
	exceeding []int64
	// atLeast counts those over the last cut that are in each bin or above.
	atLeast []int64
	// hits lists them for each block of X, or is nil if they were too many to keep.
	hits [][]kernel.Hit
}

func (c *pairCounts) lastCut() int32 { return c.cuts[len(c.cuts)-1] }

// above is at least the number of pairs over a cut.
func (c *pairCounts) above(cut int32) int64 {
	if cut >= c.lastCut() {
		return c.atLeast[max(0, cut)>>binShift]
	}
	next, _ := slices.BinarySearch(c.cuts, cut+1)
	if next == 0 {
		return math.MaxInt64
	}
	return c.exceeding[next-1]
}

// mostRejected bounds how many of so many distal pairs are significant, and returns the counts behind that.
func (s *pairScan) mostRejected(ctx context.Context, tests int64, progress Progress) (int64, *pairCounts, error) {
	cuts, err := s.planCuts(ctx, tests)
	if err != nil {
		return 0, nil, err
	}
	counts, err := s.count(ctx, s.blocks, cuts, progress)
	if err != nil {
		return 0, nil, err
	}
	rejected := s.lower(tests, tests, counts)
	if rejected == 0 || s.cutFor(rejected, tests) >= counts.lastCut() {
		return rejected, counts, nil
	}
	// The pilot missed features with many partners, so the bound stopped short of the pairs that were listed.
	if counts, err = s.count(ctx, s.blocks, []int32{s.cutFor(rejected, tests)}, nil); err != nil {
		return 0, nil, err
	}
	return s.lower(rejected, tests, counts), counts, nil
}

// lower tightens a bound on the pairs rejected, as far as some counts allow.
func (s *pairScan) lower(rejected, tests int64, counts *pairCounts) int64 {
	for rejected > 0 {
		count := counts.above(s.cutFor(rejected, tests))
		if count >= rejected {
			break
		}
		rejected = count
	}
	return rejected
}

// cutFor is exceeded by every significant pair, if at most so many are.
func (s *pairScan) cutFor(rejected, tests int64) int32 {
	return s.bounds.Possible(s.leastSquare(float64(rejected)/float64(tests)), 1)
}

// planCuts foresees, from a few features of X, the cuts that lowering the bound will pass. They change only the time that it takes.
func (s *pairScan) planCuts(ctx context.Context, tests int64) ([]int32, error) {
	const fewestRows, mostCuts = 24, 4
	cuts, features := []int32{s.cutFor(tests, tests)}, len(s.data.X.Features)
	rows := make([]int32, max(fewestRows, features/pilotStride))
	if len(rows) > features/10 {
		return cuts, nil
	}
	for i := range rows {
		rows[i] = int32(i * features / len(rows))
	}
	pilot, err := s.count(ctx, slices.Collect(slices.Chunk(rows, scanRows)), cuts, nil)
	for rejected := tests; err == nil && len(cuts) < mostCuts; {
		expected := int64(pilotMargin * float64(pilot.above(cuts[len(cuts)-1])+1) * float64(features) / float64(len(rows)))
		if expected <= tests/fewPairs || 2*expected > rejected {
			break
		}
		rejected, cuts = expected, append(cuts, s.cutFor(expected, tests))
	}
	return cuts, err
}

// count makes one pass over some blocks of X.
func (s *pairScan) count(ctx context.Context, blocks [][]int32, cuts []int32, progress Progress) (*pairCounts, error) {
	const hitBytes = 12
	var (
		mu       sync.Mutex
		counters []*pairCounter
		room     atomic.Int64
	)
	room.Store(min(s.memory/4/hitBytes, mostKeptHits))
	counts := &pairCounts{cuts, make([]int64, len(cuts)-1), make([]int64, bins+1), make([][]kernel.Hit, len(blocks))}
	err := forBlocks(ctx, len(blocks), progress, func() func(int) error {
		c := &pairCounter{squares: make([]kernel.Row, scanRows), screen: s.screens.New(0), cuts: cuts, exceeding: make([]int64, len(cuts)-1), binned: make([]int64, bins)}
		mu.Lock()
		defer mu.Unlock()
		counters = append(counters, c)
		return func(block int) error {
			c.screen.Load(blocks[block], 1)
			c.kept = c.kept[:0]
			for tile := 0; tile < kernel.Tiles(c.screen.Columns()) && ctx.Err() == nil; tile++ {
				if hits := c.countTile(len(blocks[block]), tile); len(hits) > 0 && room.Add(-int64(len(hits))) >= 0 {
					c.kept = append(c.kept, hits...)
				}
			}
			counts.hits[block] = slices.Clone(c.kept)
			return nil
		}
	})
	if room.Load() < 0 {
		counts.hits = nil
	}
	counts.sum(counters)
	return counts, err
}

func (c *pairCounts) sum(counters []*pairCounter) {
	for _, counter := range counters {
		for i, count := range counter.exceeding {
			c.exceeding[i] += count
		}
		for bin, count := range counter.binned {
			c.atLeast[bin] += count
		}
	}
	for bin := bins - 1; bin >= 0; bin-- {
		c.atLeast[bin] += c.atLeast[bin+1]
	}
}

// pairCounter is one goroutine's share of a count.
type pairCounter struct {
	squares           []kernel.Row
	masks             [scanRows]uint64
	screen            kernel.Screen
	cuts              []int32
	exceeding, binned []int64
	hits, kept        []kernel.Hit
}

// countTile returns the hits over the last cut, which are good until the next call.
func (c *pairCounter) countTile(rows, tile int) []kernel.Hit {
	if c.hits = c.hits[:0]; len(c.exceeding) == 0 {
		c.hits = c.screen.Hits(c.hits, tile, c.cuts[0])
	} else {
		c.screen.Squares(c.squares, tile)
		// So many rows stay in the nearest cache while they meet each cut.
		const rowsAtOnce = 48
		for first := 0; first < rows; first += rowsAtOnce {
			c.countRows(first, min(rows, first+rowsAtOnce), tile)
		}
	}
	for _, h := range c.hits {
		c.binned[h.Square>>binShift]++
	}
	return c.hits
}

func (c *pairCounter) countRows(from, to, tile int) {
	squares, masks, present := c.squares[from:to], c.masks[from:to], kernel.Mask(c.screen.Columns(), tile)
	for level, cut := range c.cuts[:len(c.exceeding)] {
		kernel.Exceeding(masks, squares, cut)
		count := 0
		for _, mask := range masks {
			count += bits.OnesCount64(mask & present)
		}
		c.exceeding[level] += int64(count)
	}
	kernel.Exceeding(masks, squares, c.cuts[len(c.exceeding)])
	for i, mask := range masks {
		if mask != 0 {
			c.hits = kernel.AppendHits(c.hits, &squares[i], mask&present, from+i, tile)
		}
	}
}
