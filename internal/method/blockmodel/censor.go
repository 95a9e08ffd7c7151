package blockmodel

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/blockmodel"
	"biview/internal/base/quartiles"
)

// Censor makes a table of Fisher's z binary: by the size of the correlation
// (section 3.7), whose threshold it returns, or outside its quartiles (section 4.5).
func Censor(t *engine.Tensor, rule string) (binary *engine.Tensor, tau float64) {
	if rule == QuartileThreshold {
		values := slices.Clone(t.Values)
		quartile := func(q int) float64 { return math.Tanh(quartiles.Kth(values, (q*len(values)+3)/4-1)) }
		low, high := quartile(1), quartile(3)
		return blockmodel.Censor(t, func(r float64) bool { return r <= low || r > high }), 0
	}
	tau = ThresholdOf(t, rule)
	return blockmodel.Censor(t, func(r float64) bool { return math.Abs(r) >= tau }), tau
}

// ThresholdOf is the size of correlation that a rule other than quartiles comes to.
func ThresholdOf(t *engine.Tensor, rule string) float64 {
	if tau, err := strconv.ParseFloat(rule, 64); err == nil {
		return tau
	}
	sizes := make([]float64, len(t.Values))
	for c, z := range t.Values {
		sizes[c] = math.Abs(math.Tanh(z))
	}
	if rule == MeanThreshold {
		return stat.Mean(sizes, nil)
	}
	return quartiles.Kth(sizes, len(sizes)/2)
}
