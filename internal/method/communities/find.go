package communities

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"biview/engine"
	"biview/engine/cocommunity"
	"biview/internal/study"
	"biview/internal/study/param"
)

// ErrNeedsNetwork is returned when co-communities are sought in a ready table.
var ErrNeedsNetwork = errors.New("co-communities need two views or --network")

// networkKey is the part of the settings, besides the data, that a finder depends on.
type networkKey struct {
	alpha   float64
	pValues engine.PValues
	setup   cocommunity.Setup
}

func networkKeyOf(s param.Settings) networkKey {
	if s.Input.Network != "" {
		return networkKey{setup: cocommunity.Setup{Unweighted: SettingsOf(s).Unweighted, Seed: s.Seed}}
	}
	// Between two views an edge is there or not. Its correlation gives only the sign.
	return networkKey{s.Alpha, s.PValues, cocommunity.Setup{Unweighted: true, Seed: s.Seed}}
}

// Key is the part of the settings that decides the co-communities.
type Key struct {
	data    study.DataKey
	network networkKey
	own     Settings
}

// KeyOf returns the Key of some settings.
func KeyOf(s param.Settings) Key {
	own := SettingsOf(s)
	own.Truth = ""
	return Key{study.DataKeyOf(s), networkKeyOf(s), own}
}

// Same reports whether two settings give the same co-communities.
func Same(a, b param.Settings) bool { return KeyOf(a) == KeyOf(b) }

// finder is a network with what has been worked out about it, so that another k is quick.
type finder struct {
	network *engine.Network
	// edges leaves out those of weight 0, as the finder does.
	edges EdgeList
	// Finder is nil if the network has no edges.
	*cocommunity.Finder
	auto atomic.Pointer[param.K]
}

func newFinder(ctx context.Context, in *study.Inputs, key networkKey, progress engine.Progress) (*finder, error) {
	f := &finder{network: in.Network}
	if in.Data != nil {
		pairs, err := engine.SignificantPairs(ctx, in.Data, engine.PairOptions{Alpha: key.alpha, PValues: key.pValues}, progress)
		if err != nil {
			return nil, err
		}
		f.network = pairs.Network(in.Data)
	} else if in.Network == nil {
		return nil, ErrNeedsNetwork
	}
	f.edges = f.network.Edges
	if weightless := func(e engine.Edge) bool { return e.Weight == 0 }; slices.ContainsFunc(f.edges, weightless) {
		f.edges = slices.DeleteFunc(slices.Clone(f.edges), weightless)
	}
	var err error
	if f.Finder, err = cocommunity.NewFinder(f.network, key.setup); err != nil && !errors.Is(err, cocommunity.ErrNoEdges) {
		return nil, err
	}
	return f, nil
}

// choose settles the numbers of groups, with a notice if the rule had no good answer.
func (f *finder) choose(ctx context.Context, asked param.K) (k param.K, notices []string, err error) {
	switch kept := f.auto.Load(); {
	case asked == GraphonK:
		k.X, k.Y, err = f.GraphonK(ctx)
	case asked != param.AutoK:
		return asked, nil, nil
	case kept != nil:
		k = *kept
	default:
		if k.X, k.Y, err = f.AutoK(ctx); err == nil {
			f.auto.Store(new(k))
		}
	}
	if k.X == 1 && k.Y == 1 {
		return param.K{X: 2, Y: 2}, []string{fmt.Sprintf("k %s finds no clear number of groups, so two on each side are tried", asked)}, err
	}
	return param.K{X: min(k.X, MostGroups), Y: min(k.Y, MostGroups)}, nil, err
}

// Above slowChoice edges, choosing k can take seconds, so previewK groups a side are shown meanwhile.
const (
	slowChoice = 20_000
	previewK   = 8
)

// previewRoughly gives show the first answer of a search, and ends it there.
func (f *finder) previewRoughly(ctx context.Context, show func(*cocommunity.Result)) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	// The search ends cancelled. Any other failure will meet the real search too.
	_, _ = f.Find(ctx, cocommunity.Options{KX: previewK, KY: previewK, Restarts: 1, Preview: func(found *cocommunity.Result) {
		stop()
		found.Warnings = nil
		show(found)
	}}, nil)
}

// Find finds the co-communities of the input network, or of the
// significant correlations between two views. preview, which may be nil, is
// given the first answer and each better one.
func Find(ctx context.Context, in *study.Inputs, s param.Settings, preview func(*Grouping), progress engine.Progress) (*Grouping, error) {
	key := networkKeyOf(s)
	f, err := study.CacheIn[networkKey, *finder](&in.Caches).Remember(key, func() (*finder, error) { return newFinder(ctx, in, key, progress.Span(0, 0.15)) })
	if err != nil {
		return nil, err
	}
	base := Grouping{Settings: s, XNames: f.network.X, YNames: f.network.Y, Edges: f.edges}
	if f.Finder == nil {
		base.Result = cocommunity.Result{X: ungrouped(len(base.XNames)), Y: ungrouped(len(base.YNames)), Tested: true}
		return &base, nil
	}
	var notices []string
	complete := func(found *cocommunity.Result) *Grouping {
		c := base
		c.Result = *found
		c.Notices = append(c.Notices, notices...)
		return &c
	}
	options := cocommunity.Options{Restarts: SettingsOf(s).Restarts, SkipMoves: SettingsOf(s).SkipMoves}
	if preview != nil {
		options.Preview = func(found *cocommunity.Result) { preview(complete(found)) }
		if SettingsOf(s).K == param.AutoK && f.auto.Load() == nil && len(f.edges) > slowChoice {
			f.previewRoughly(ctx, options.Preview)
		}
	}
	k, notices, err := f.choose(ctx, SettingsOf(s).K)
	if err != nil {
		return nil, err
	}
	options.KX, options.KY = k.X, k.Y
	levels, err := f.findLevels(ctx, SettingsOf(s).K, options, progress.Span(0.15, 1))
	if err != nil {
		return nil, err
	}
	found := complete(&levels[len(levels)-1])
	if len(levels) > 1 {
		found.Coarser = levels[:len(levels)-1]
	}
	return found, nil
}

func ungrouped(nodes int) cocommunity.Side {
	side := cocommunity.Side{Group: make([]int32, nodes), Order: make([]int32, nodes)}
	for i := range side.Order {
		side.Order[i] = int32(i)
	}
	return side
}
