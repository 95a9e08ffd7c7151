package cocommunity

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"biview/engine"
	"biview/internal/base/parallel"
)

// DefaultRestarts is the number of restarts of k-means when none is given.
const DefaultRestarts = 50

// ErrNoEdges is returned for a network with nothing to group.
var ErrNoEdges = errors.New("the network has no edges")

// Setup is what stays the same over all the searches of a [Finder].
type Setup struct {
	// Unweighted counts every edge as 1. Otherwise an edge counts as the absolute
	// value of its weight. Signs order the heatmap either way.
	Unweighted bool
	// Seed fixes the random choices.
	Seed uint64
}

// Options are the parameters of one search.
type Options struct {
	// KX and KY are the numbers of groups, at least 1 each. One above the number
	// of nodes with edges is lowered to it. See [Finder.AutoK].
	KX, KY int
	// Restarts is how many times k-means is run. Zero means [DefaultRestarts].
	Restarts int
	// SkipMoves keeps the groups of the best restart, as the paper does.
	SkipMoves bool
	// Preview, if set, is given the first answer and each better one, untested.
	// Calls never overlap, but may come from any goroutine.
	Preview func(*Result)
}

// Finder searches one network, and keeps its singular vectors so that another k
// costs little. It is safe for concurrent use.
type Finder struct {
	whole   *model
	split   func() *split
	notices []string
}

// NewFinder checks a network and prepares to search it.
func NewFinder(network *engine.Network, setup Setup) (*Finder, error) {
	if err := check(network); err != nil {
		return nil, err
	}
	g := newGraph(len(network.X), len(network.Y), network.Edges, setup.Unweighted)
	if g.edgeCount() == 0 {
		return nil, ErrNoEdges
	}
	return &Finder{
		whole:   newModel(g, setup.Seed),
		split:   sync.OnceValue(func() *split { return newSplit(g, setup.Seed) }),
		notices: g.notices(),
	}, nil
}

func check(network *engine.Network) error {
	if network == nil {
		return errors.New("the network is nil")
	}
	for n, e := range network.Edges {
		if e.X < 0 || int(e.X) >= len(network.X) || e.Y < 0 || int(e.Y) >= len(network.Y) {
			return fmt.Errorf("edge %d joins nodes %d and %d, but the network has %d by %d", n, e.X, e.Y, len(network.X), len(network.Y))
		}
		if math.IsNaN(e.Weight) || math.IsInf(e.Weight, 0) {
			return fmt.Errorf("the edge from %q to %q has weight %v; weights must be finite", network.X[e.X], network.Y[e.Y], e.Weight)
		}
	}
	return nil
}

// Find groups the nodes and tests every block.
func (f *Finder) Find(ctx context.Context, options Options, progress engine.Progress) (*Result, error) {
	if options.KX < 1 || options.KY < 1 || options.Restarts < 0 {
		return nil, fmt.Errorf("cannot find %d by %d groups in %d restarts", options.KX, options.KY, options.Restarts)
	}
	if options.Restarts == 0 {
		options.Restarts = DefaultRestarts
	}
	var (
		found  fit
		tested *heldOut
		errs   [2]error
	)
	steps := []func(){
		func() { found, errs[0] = f.whole.search(ctx, options, f.previewer(options), progress.Span(0, 0.95)) },
		func() { tested, errs[1] = f.split().test(ctx, options) },
	}
	if err := parallel.For(ctx, len(steps), func(i int) { steps[i]() }); err != nil {
		return nil, err
	}
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	defer progress.Report(1)
	return f.result(found, options, tested), nil
}

func (f *Finder) previewer(options Options) func(fit) {
	return func(found fit) {
		if options.Preview != nil {
			options.Preview(f.result(found, options, nil))
		}
	}
}

// result describes a fit, with the verdict of the held-out test if there is one yet.
func (f *Finder) result(found fit, options Options, tested *heldOut) *Result {
	g := f.whole.graph
	p := g.rankGroups(found.partition)
	t := g.tabulate(p)
	r := &Result{
		X: g.describe(p, t, 0), Y: g.describe(p, t, 1), Blocks: g.blocks(p, t),
		Comodularity: t.global(), Restarts: found.restarts, Tested: tested != nil,
	}
	r.Notices = append(r.Notices, f.notices...)
	if p.k != [2]int{options.KX, options.KY} {
		r.Warnings = append(r.Warnings, fmt.Sprintf("k was lowered from %d×%d to %d×%d, since only %d X nodes and %d Y nodes have edges",
			options.KX, options.KY, p.k[0], p.k[1], g.sides[0].len(), g.sides[1].len()))
	}
	if min(p.k[0], p.k[1]) == 1 {
		r.Warnings = append(r.Warnings, "with one group on a side, every co-modularity is 0 and no block can be significant")
	}
	if tested != nil {
		tested.assignQValues(g, p, r.Blocks)
	}
	return r
}
