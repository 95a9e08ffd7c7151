package blockmodel

import "biview/engine"

// Estimate forecasts the cost of a fit.
//
// Deprecated: Use [EstimateCost].
func Estimate(levels []int, cells int, o Options) Cost { return EstimateCost(levels, cells, o) }

// Keep returns the table with only some levels of one way.
//
// Deprecated: Use [SelectLevels].
func Keep(t *engine.Tensor, way int, levels []int) *engine.Tensor {
	return SelectLevels(t, way, levels)
}
