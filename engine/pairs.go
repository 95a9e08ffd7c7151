package engine

import (
	"context"
	"math"
	"slices"
)

// maxPairs keeps the list of significant pairs to a few gigabytes.
const maxPairs = 50_000_000

// PairOptions are the parameters of [SignificantPairs].
type PairOptions struct {
	// Alpha is the false discovery rate, between 0 and 1.
	Alpha float64
	// Local, if set, lists in ascending order the features of Y that lie near
	// feature x of X. Local and distal pairs are then tested as two families.
	// It is called from several goroutines.
	Local func(x int32) []int32
	// PValues chooses how p-values are computed.
	PValues PValues
}

// Pair is a correlation that is significant on its own.
type Pair struct {
	Edge
	// Log10P is its two-sided p-value, and Log10Q that adjusted within its family.
	Log10P, Log10Q float64
	Local          bool
}

// Pairs is the outcome of testing every pair of features.
type Pairs struct {
	// Significant is ordered by X and then Y.
	Significant []Pair
	// LocalTests and DistalTests count the pairs in each family. Without
	// positions every pair is distal.
	LocalTests, DistalTests int64
}

// SignificantPairs finds the correlations that Benjamini and Hochberg's
// procedure rejects. It streams over the pairs and keeps no matrix of them.
// It fails if more than fifty million may be significant; [RankPairs] has no such limit.
//
// With [PermutationPValues], a family has no significant pair unless its best passes
// Bonferroni's threshold. Where features move together, the procedure alone errs
// seldom but then by thousands of weak pairs at once.
func SignificantPairs(ctx context.Context, d *Dataset, options PairOptions, progress Progress) (*Pairs, error) {
	ranked, err := sortedPairs(ctx, d, options, pairListing{math.MaxInt64, maxPairs, comparePairs}, progress)
	if err != nil {
		return nil, err
	}
	pairs := &Pairs{slices.AppendSeq(slices.Grow([]Pair(nil), int(ranked.Local+ranked.Distal)), ranked.All()), ranked.LocalTests, ranked.DistalTests}
	return pairs, ranked.Close()
}

func comparePairs(a, b Pair) int {
	if a.X != b.X {
		return int(a.X - b.X)
	}
	return int(a.Y - b.Y)
}

// Contains reports whether the pair of features x and y is significant.
func (p *Pairs) Contains(x, y int32) bool {
	_, found := slices.BinarySearchFunc(p.Significant, Pair{Edge: Edge{X: x, Y: y}}, comparePairs)
	return found
}

// Network returns the significant pairs as a signed network on all of d's features.
func (p *Pairs) Network(d *Dataset) *Network {
	edges := make([]Edge, len(p.Significant))
	for i, pair := range p.Significant {
		edges[i] = pair.Edge
	}
	return &Network{X: d.X.Features, Y: d.Y.Features, Edges: edges}
}
