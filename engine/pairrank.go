package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"sync"

	"biview/internal/base/spill"
)

// RankedPairs is the outcome of testing every pair of features, however many are significant. It must be closed.
type RankedPairs struct {
	// LocalTests and DistalTests are as in [Pairs], and Local and Distal count the significant among them.
	LocalTests, DistalTests int64
	Local, Distal           int64

	sorter *spill.Sorter[Pair]
}

// RankPairs finds the pairs that [SignificantPairs] does, with no limit to their number. It holds
// about memory bytes of them, or with 0 half a gigabyte, and the rest in a temporary file.
func RankPairs(ctx context.Context, d *Dataset, options PairOptions, memory int64, progress Progress) (*RankedPairs, error) {
	const usualMemory = 512 << 20
	if memory <= 0 {
		memory = usualMemory
	}
	return sortedPairs(ctx, d, options, pairListing{memory, math.MaxInt64, mostSignificantFirst}, progress)
}

// All yields the significant pairs, the most significant first. P-values that agree to seven digits count as
// equal, and such pairs are ordered by X and then Y. It may be run several times at once; check Err after each.
func (r *RankedPairs) All() iter.Seq[Pair] { return r.sorter.All() }

// Err says whether a run of All was cut short by a failure to read.
func (r *RankedPairs) Err() error { return r.sorter.Err() }

// Close gives up the pairs.
func (r *RankedPairs) Close() error { return r.sorter.Close() }

// mostSignificantFirst rounds, which keeps the last bits, which vary among processors, from deciding ties.
func mostSignificantFirst(a, b Pair) int {
	switch first, second := float32(a.Log10P), float32(b.Log10P); {
	case first < second:
		return -1
	case first > second:
		return 1
	}
	return comparePairs(a, b)
}

func leastSignificantFirst(a, b Pair) int {
	switch {
	case a.Log10P > b.Log10P:
		return -1
	case a.Log10P < b.Log10P:
		return 1
	}
	return 0
}

// pairListing says how the significant pairs are kept: within some bytes, up to some number, and in some order.
type pairListing struct {
	memory, most int64
	order        func(a, b Pair) int
}

// pairFamily is the local or the distal pairs.
type pairFamily struct {
	tests, candidates, significant int64
	// log10P is the least among the candidates, and logQ the least so far in the step-up.
	log10P, logQ float64
}

// pairCandidates are the pairs that might be significant.
type pairCandidates struct {
	sorter        *spill.Sorter[Pair]
	mu            sync.Mutex
	local, distal pairFamily
}

func (c *pairCandidates) familyOf(pair Pair) *pairFamily {
	if pair.Local {
		return &c.local
	}
	return &c.distal
}

func (c *pairCandidates) add(pairs []Pair) error {
	c.mu.Lock()
	for _, pair := range pairs {
		family := c.familyOf(pair)
		family.candidates, family.log10P = family.candidates+1, min(family.log10P, pair.Log10P)
	}
	c.mu.Unlock()
	return c.sorter.Add(pairs)
}

func sortedPairs(ctx context.Context, d *Dataset, options PairOptions, listing pairListing, progress Progress) (*RankedPairs, error) {
	if !(options.Alpha > 0 && options.Alpha < 1) {
		return nil, fmt.Errorf("alpha is %g; it must lie between 0 and 1", options.Alpha)
	}
	if err := cmp.Or(d.Check(), options.PValues.Check()); err != nil {
		return nil, err
	}
	c := &pairCandidates{sorter: spill.NewSorter(listing.memory/2, leastSignificantFirst)}
	defer func() { _ = c.sorter.Close() }() // It has only a temporary file to give up.
	progress, err := c.find(ctx, d, options, listing, progress)
	if err = cmp.Or(err, c.sorter.Finish()); err != nil {
		return nil, err
	}
	significant := spill.NewSorter(listing.memory/2, listing.order)
	if err := cmp.Or(c.reject(ctx, options, significant.Add, progress), significant.Finish()); err != nil {
		return nil, errors.Join(err, significant.Close())
	}
	progress.Report(1)
	return &RankedPairs{c.local.tests, c.distal.tests, c.local.significant, c.distal.significant, significant}, nil
}

// find gathers the candidates, and returns the part of the progress that is left for rejecting them.
func (c *pairCandidates) find(ctx context.Context, d *Dataset, options PairOptions, listing pairListing, progress Progress) (Progress, error) {
	scan, err := newPairScan(ctx, d, options, listing.memory, c.add)
	if err != nil {
		return nil, err
	}
	if c.local.tests, err = scan.keepLocal(ctx, progress.Span(0, 0.02)); err != nil {
		return nil, err
	}
	if c.distal.tests = int64(len(d.X.Features))*int64(len(d.Y.Features)) - c.local.tests; c.distal.tests == 0 {
		return progress.Span(0.02, 1), nil
	}
	rejected, counts, err := scan.mostRejected(ctx, c.distal.tests, progress.Span(0.02, 0.4))
	switch {
	case err != nil || rejected == 0:
		return progress.Span(0.4, 1), err
	case rejected > listing.most:
		return nil, fmt.Errorf("about %d pairs are significant at α = %g, and at most %d can be listed; lower α, or remove hidden factors",
			rejected, options.Alpha, listing.most)
	}
	return progress.Span(0.75, 1), scan.keepDistal(ctx, rejected, c.distal.tests, counts, progress.Span(0.4, 0.75))
}

// reject takes the step-up of Benjamini and Hochberg from the largest p-value, and keeps the pairs whose q-value is within α.
func (c *pairCandidates) reject(ctx context.Context, options PairOptions, keep func([]Pair) error, progress Progress) error {
	const batch = 1 << 12
	logAlpha, all := math.Log(options.Alpha), c.local.candidates+c.distal.candidates
	var kept []Pair
	for pair := range c.sorter.All() {
		family := c.familyOf(pair)
		family.logQ = min(family.logQ, float64(pair.Log10P*math.Ln10)+math.Log(float64(family.tests)/float64(family.candidates)))
		if family.candidates--; family.logQ <= logAlpha && (options.PValues != PermutationPValues || family.passesBonferroni(logAlpha)) {
			pair.Log10Q, family.significant = family.logQ/math.Ln10, family.significant+1
			kept = append(kept, pair)
		}
		if left := c.local.candidates + c.distal.candidates; left%batch == 0 {
			if err := cmp.Or(ctx.Err(), keep(kept)); err != nil {
				return err
			}
			kept = kept[:0]
			progress.Report(1 - float64(left)/float64(all))
		}
	}
	return c.sorter.Err()
}

func (f *pairFamily) passesBonferroni(logAlpha float64) bool {
	return f.significant > 0 || f.log10P*math.Ln10 <= logAlpha-math.Log(float64(f.tests))
}
