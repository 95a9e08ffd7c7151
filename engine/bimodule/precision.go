package bimodule

import (
	"context"

	"biview/engine/internal/kernel"
	"biview/engine/internal/screening"
)

// A search starts with the coarse screen where there is one, and changes to the precise
// one for good once doubts have cost more than the coarse one saved. Costs count in
// correlations that were screened coarsely. They decide only the time, never a result.
const (
	// exactCost is that of a correlation in float64, and doubtCost what else a doubt costs.
	exactCost, doubtCost = 20, 150
	// quantisingCost is that of rounding one feature for the precise screen.
	quantisingCost = 1000
)

// chooseScreens starts with the quickest, unless an earlier search had to change.
func (st *stepper) chooseScreens(ctx context.Context) error {
	if st.needsPrecision.Load() {
		return st.useScreens(ctx, screening.Precise)
	}
	st.saved = quantisingCost * float64(st.features(sideX)+st.features(sideY))
	return st.useScreens(ctx, screening.Quickest)
}

func (st *stepper) useScreens(ctx context.Context, choose func(ctx context.Context, x, y *screening.View) (screening.Screens, error)) error {
	screens, err := choose(ctx, st.prepared[sideX].screened, st.prepared[sideY].screened)
	if err != nil {
		return err
	}
	st.coarse = screens.Coarse
	for v := range st.screens {
		st.screens[v] = screens.New(v)
	}
	return nil
}

// reviewPrecision accounts for a batch that screened so many correlations, and reports whether it changed the screens.
func (st *stepper) reviewPrecision(ctx context.Context, screened int, steps []*step) (changed bool, err error) {
	if !st.coarse {
		return false, nil
	}
	cost := 0.0
	for _, s := range steps {
		cost += float64(s.doubts) * float64(exactCost*s.terms+doubtCost)
	}
	if st.saved += float64(screened) - cost; st.saved >= 0 {
		return false, nil
	}
	st.needsPrecision.Store(true)
	st.screens = [2]kernel.Screen{}
	return true, st.useScreens(ctx, screening.Precise)
}
