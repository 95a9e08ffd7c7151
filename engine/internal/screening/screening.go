// Package screening chooses how the correlations between two views are screened, and keeps what that needs of each.
package screening

import (
	"context"
	"runtime/debug"
	"sync"

	"biview/engine/internal/adjusted"
	"biview/engine/internal/kernel"
	"biview/internal/base/memory"
)

// View is some features with their roundings, each made when it is first needed. It is safe for concurrent use.
type View struct {
	source kernel.Source
	// unadjusted is as for [kernel.Coarsen].
	unadjusted kernel.Source

	mu        sync.Mutex
	coarsened bool
	coarse    *kernel.Coarse
	quantised *kernel.Quantised
}

// NewView takes features out of which so many vectors were regressed.
func NewView(source kernel.Source, removed int) *View {
	compact, _ := source.(*adjusted.View)
	return &View{source: source, unadjusted: adjusted.Unadjusted(compact, removed)}
}

// Screens makes screens between two views.
type Screens struct {
	// New returns one whose rows are features of X, for 0, or of Y, for 1.
	New func(from int) kernel.Screen
	// Coarse says that [Precise] would leave fewer doubts.
	Coarse bool
	// Table, if the screens read from one, has every correlation, with a row for each feature of X.
	Table kernel.Vectors
}

// Quickest returns the screens with which a pass takes least time.
func Quickest(ctx context.Context, x, y *View) (Screens, error) {
	if suitsTable(x, y) {
		return tabled(ctx, x, y)
	}
	// An unadjusted view needs the other to be adjusted.
	unadjusted := y.unadjusted
	if x.unadjusted != nil {
		unadjusted = nil
	}
	// The smaller goes first, so that little is lost if it does not suit.
	views, sources, order := [2]*View{x, y}, [2]kernel.Source{x.unadjusted, unadjusted}, [2]int{0, 1}
	if y.source.Features() < x.source.Features() {
		order = [2]int{1, 0}
	}
	var coarse [2]*kernel.Coarse
	for _, v := range order {
		var err error
		if coarse[v], err = views[v].coarsen(ctx, sources[v]); err != nil {
			return Screens{}, err
		}
		if coarse[v] == nil {
			break
		}
	}
	if !coarse[0].Suits(coarse[1]) {
		return Precise(ctx, x, y)
	}
	return Screens{New: func(from int) kernel.Screen { return coarse[from].Screen(coarse[1-from]) }, Coarse: true}, nil
}

// Precise returns screens that leave hardly any doubt.
func Precise(ctx context.Context, x, y *View) (Screens, error) {
	var quantised [2]*kernel.Quantised
	for v, view := range []*View{x, y} {
		var err error
		if quantised[v], err = view.quantise(ctx); err != nil {
			return Screens{}, err
		}
	}
	return Screens{New: func(from int) kernel.Screen { return quantised[from].Screen(quantised[1-from]) }}, nil
}

func (v *View) coarsen(ctx context.Context, unadjusted kernel.Source) (_ *kernel.Coarse, err error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if !v.coarsened {
		if err := v.checkRoom(1); err != nil {
			return nil, err
		}
		v.coarse, err = kernel.Coarsen(ctx, v.source, unadjusted)
		v.coarsened = err == nil
	}
	return v.coarse, err
}

func (v *View) quantise(ctx context.Context) (*kernel.Quantised, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.quantised == nil {
		v.dropLargeBytes()
		if err := v.checkRoom(2); err != nil {
			return nil, err
		}
		quantised, err := kernel.Quantise(ctx, v.source)
		if err != nil {
			return nil, err
		}
		v.quantised = quantised
	}
	return v.quantised, nil
}

// dropLargeBytes gives up the bytes of a large compact view for good, since they take more room than its values.
func (v *View) dropLargeBytes() {
	const large = 64 << 20
	if _, dense := v.source.(kernel.Dense); !dense && v.coarse != nil && v.source.Features()*v.source.Samples() >= large {
		v.coarse = nil
		debug.FreeOSMemory()
	}
}

func (v *View) checkRoom(bytesEach float64) error {
	return memory.Check("screening the correlations", bytesEach*float64(v.source.Features())*float64(v.source.Samples()),
		"use fewer features (--min-varying drops the rarest), or a machine with more memory")
}
