package blockmodel

import (
	"fmt"
	"slices"

	"biview/engine/blockmodel"
	"biview/internal/base/memory"
	"biview/internal/base/parallel"
	"biview/internal/study"
	"biview/internal/study/param"
)

// TooLargeError says that a fit was not begun, what it would take, and what to try instead.
type TooLargeError struct{ study.Advice }

func (e *TooLargeError) Error() string { return e.Text }

// forecast is the seconds and bytes that the fits would take with some options.
func (run *blockRun) forecast(plan blockPlan, o blockmodel.Options) (seconds, bytes float64) {
	o.K = slices.Clone(o.K)
	for w, k := range o.K {
		o.K[w] = max(k, 1)
	}
	cost, running := blockmodel.EstimateCost(plan.levels, plan.cells, o), float64(min(parallel.Workers(), o.Starts))
	if run.in.Table == nil && run.s.Table.Threshold == NoThreshold {
		cost = blockmodel.EstimateCorrelationCost(plan.levels, len(run.in.Data.Samples), o)
	}
	return run.fits() * cost.Seconds / running, cost.Bytes + running*cost.BytesPerStart
}

func (run *blockRun) checkCost(plan blockPlan) error {
	o, limit := run.options, 60*run.s.TimeLimit
	binary := o.Response != blockmodel.Normal && (run.s.Table.Threshold != NoThreshold ||
		run.in.Table != nil && !slices.ContainsFunc(run.in.Table.Values, func(y float64) bool { return y != 0 && y != 1 }))
	if o.Method == "" && binary {
		o.Method = blockmodel.VEM
	} else if o.Method == "" {
		o.Method = blockmodel.Direct
	}
	seconds, bytes := run.forecast(plan, o)
	what, fewer := fmt.Sprintf("A %s fit of this %s table", o.Method, Times(plan.levels)), "fewer features with --x-list or from marks"
	if free := memory.Available(); bytes > float64(free) {
		needed := memory.Describe(int64(min(bytes, 1<<62)))
		return &TooLargeError{study.Advice{Warning: true, Text: fmt.Sprintf("%s would need about %s of memory, and %s is free. Fit %s.", what, needed, memory.Describe(free), fewer)}}
	}
	if limit == 0 || seconds <= limit {
		return nil
	}
	advice, instead := study.Advice{Warning: true}, "Fit "+fewer+" or use fewer --starts"
	if o.Method == blockmodel.Gibbs {
		fewer += ", shorten --burn-in and --draws"
	}
	for _, method := range []blockmodel.Method{blockmodel.Direct, blockmodel.VEM} {
		o.Method = method
		if quicker, _ := run.forecast(plan, o); quicker <= limit && (method != blockmodel.Direct || !binary && o.Start == blockmodel.KMeansStart) {
			instead = fmt.Sprintf("Use --method %s (%s), fit %s", method, roughly(quicker), fewer)
			advice.Remedy = func(s *param.Settings) { Edit(s, func(own *Settings) { own.Method = method }) }
			break
		}
	}
	advice.Text = fmt.Sprintf("%s would take %s. %s, or allow it with --time-limit 0.", what, roughly(seconds), instead)
	return &TooLargeError{advice}
}

func roughly(seconds float64) string {
	switch {
	case seconds < 2:
		return "a second or two"
	case seconds < 100:
		return fmt.Sprintf("about %.0f seconds", seconds)
	case seconds < 100*60:
		return fmt.Sprintf("about %.0f minutes", seconds/60)
	case seconds < 48*3600:
		return fmt.Sprintf("about %.0f hours", seconds/3600)
	}
	return fmt.Sprintf("about %.0f days", seconds/86400)
}
