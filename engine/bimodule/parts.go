package bimodule

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/parts"
	"biview/engine/internal/sparse"
	"biview/engine/internal/stats"
	"biview/engine/internal/stored"
	"biview/engine/internal/vector"
)

const (
	// partShuffles are all used only on close calls.
	partShuffles  = 120
	partResamples = 20
)

// Part is the members of a bimodule that follow one of its signals. It describes
// the bimodule and is no fixed point of the search, so it has no p-value.
type Part struct {
	// Bimodule holds the members, their strength and their essential edges, so that
	// [Edges], [Scores] and [Jaccard] serve for parts too. Its ID is the place among
	// the parts, counted from 1, and its other fields are zero.
	Bimodule
	// Stability is the mean Jaccard similarity of the members to those of the most
	// similar part, when the bimodule is divided again in bootstrap resamples.
	Stability float64 `json:"stability"`
}

// Parts divides a bimodule that holds several signals, and returns nil for any other.
// No two parts share a member, and a member may be in none. The part with the largest
// sum of squared correlations comes first. Of the options only Alpha and Seed matter.
func Parts(ctx context.Context, d *engine.Dataset, b Bimodule, options Options) ([]Part, error) {
	members, err := checkedMembers(d, b)
	switch {
	case err != nil:
		return nil, err
	case !(options.Alpha > 0 && options.Alpha < 1):
		return nil, fmt.Errorf("alpha is %g; it must lie between 0 and 1", options.Alpha)
	case min(len(b.X), len(b.Y)) < 2:
		return nil, nil
	}
	rule := partRule(d, b, options)
	division, err := parts.Divide(ctx, members, rule)
	if err != nil {
		return nil, err
	}
	found := partsOf(b, division)
	if len(found) < 2 {
		return nil, nil
	}
	stability, err := division.Stability(ctx, members, rule, d.Removed, partResamples, partResample(d, options))
	if err != nil {
		return nil, err
	}
	for i := range found {
		found[i].Stability = stability[found[i].ID]
		found[i].measure(d)
	}
	slices.SortStableFunc(found, func(a, b Part) int {
		return cmp.Compare(b.Strength*b.Strength*b.pairs(), a.Strength*a.Strength*a.pairs())
	})
	for i := range found {
		found[i].ID = i + 1
	}
	return found, ctx.Err()
}

// checkedMembers checks only the members' values, as a search may have thousands of bimodules.
func checkedMembers(d *engine.Dataset, b Bimodule) (parts.Members, error) {
	if d == nil {
		return nil, d.Check()
	}
	n, own := len(d.Samples), *d
	for v, view := range []*engine.View{&own.X, &own.Y} {
		indices := b.members()[v]
		if source := stored.Source(*view); source.Features()*source.Samples() != len(view.Features)*n {
			return nil, d.Check()
		}
		if slices.ContainsFunc(indices, func(i int32) bool { return i < 0 || int(i) >= len(view.Features) }) {
			return nil, fmt.Errorf("the bimodule has members beyond the %d features of view %c", len(view.Features), "XY"[v])
		}
		*view = doubtfulFeatures(*view, indices)
	}
	if err := own.Check(); err != nil {
		return nil, err
	}
	if sparse.Suits(stored.Compact(d.X), stored.Compact(d.Y)) {
		return parts.Sparse{sparse.Of(stored.Source(d.X), b.X), sparse.Of(stored.Source(d.Y), b.Y)}, nil
	}
	return parts.Dense{stored.Vectors(d.X, b.X), stored.Vectors(d.Y, b.Y)}, nil
}

// doubtfulFeatures copies those of some features that are not plainly of unit length.
func doubtfulFeatures(view engine.View, features []int32) (doubtful engine.View) {
	if stored.Compact(view) != nil {
		return doubtful
	}
	for _, f := range features {
		if values := view.Feature(int(f)); !(math.Abs(vector.Dot(values, values)-1) < 1e-9) {
			doubtful.Features, doubtful.Values = append(doubtful.Features, view.Features[f]), append(doubtful.Values, values...)
		}
	}
	return doubtful
}

func partRule(d *engine.Dataset, b Bimodule, options Options) parts.Rule {
	f := d.DegreesOfFreedom()
	cut := func(tests int) float64 {
		// Rounding drops the last bits, which vary among processors.
		return float64(float32(stats.CorrelationQuantile(math.Log(options.Alpha)-math.Log(float64(tests)), f)))
	}
	rule := parts.Rule{DegreesOfFreedom: f, MemberSquare: cut(len(d.X.Features) + len(d.Y.Features)), BridgeSquare: cut(len(b.X) + len(b.Y))}
	// Most bimodules need no scrambling, so each is drawn when it is first asked for.
	orders, signs := make([][]int32, partShuffles), make([][]int8, partShuffles)
	draw := func(run int) {
		if orders[run] != nil {
			return
		}
		random := newRandom(options.Seed, partShuffleStream, run)
		orders[run], signs[run] = make([]int32, len(d.Samples)), make([]int8, len(d.Samples))
		for sample, source := range d.Permutation(random) {
			orders[run][sample], signs[run][sample] = int32(source), int8(1-2*random.IntN(2))
		}
	}
	rule.Scramblings = partShuffles
	rule.Shuffle = func(run int) []int32 { draw(run); return orders[run] }
	rule.Flip = func(run int) []int8 { draw(run); return signs[run] }
	return rule
}

// partResample returns how often a bootstrap resample draws each sample. Those that depend on each other are drawn together.
func partResample(d *engine.Dataset, options Options) func(run int) []int {
	blocks := d.Blocks()
	return func(run int) []int {
		random, counts := newRandom(options.Seed, partResampleStream, run), make([]int, len(d.Samples))
		for range blocks {
			for _, sample := range blocks[random.IntN(len(blocks))] {
				counts[sample]++
			}
		}
		return counts
	}
}

// partsOf lists the parts that have members on both sides, with their place in the division as ID.
func partsOf(b Bimodule, division parts.Division) []Part {
	lists := make([][2][]int32, division.Signals)
	for v, of := range division.Of {
		for i, part := range of {
			if part != parts.None {
				lists[part][v] = append(lists[part][v], b.members()[v][i])
			}
		}
	}
	var found []Part
	for place, list := range lists {
		if list[sideX] != nil && list[sideY] != nil {
			found = append(found, Part{Bimodule: Bimodule{ID: place, X: list[sideX], Y: list[sideY]}})
		}
	}
	return found
}

func (p *Part) measure(d *engine.Dataset) {
	r := d.Correlations(p.X, p.Y)
	p.Strength = math.Sqrt(kernel.SumSquares(r) / p.pairs())
	p.measureEdges(r)
}
