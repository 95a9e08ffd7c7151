package replicate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/stats"
	"biview/engine/internal/stored"
	"biview/engine/trait"
	"biview/internal/base/parallel"
)

// Outcome is how a module fares in the second cohort. What could not be measured is NaN.
type Outcome struct {
	// XMissing and YMissing name the members that the cohort lacks. The test uses the others.
	XMissing, YMissing []string
	// Strength is the root mean square correlation between the sides.
	Strength float64
	// ScoreR is the correlation of the sides' weighted sums, positive if it is as in the first cohort.
	ScoreR float64
	// EdgeR has the correlation of each of the module's edges, and SignAgreement
	// is the share of those measured that keep their sign.
	EdgeR         []float64
	SignAgreement float64
	// Log10P tests ScoreR, and is 0 if that has the wrong sign or a whole side is
	// missing. For a module without weights it tests Strength. Log10Q is Benjamini
	// and Hochberg's adjustment over the modules tested.
	Log10P, Log10Q float64
}

// Test measures the modules in a dataset, whose features they name.
func Test(ctx context.Context, d *engine.Dataset, modules []Module, progress engine.Progress) ([]Outcome, error) {
	if err := d.Check(); err != nil {
		return nil, err
	}
	for i, m := range modules {
		if err := m.Check(); err != nil {
			return nil, fmt.Errorf("module %d: %w", i, err)
		}
	}
	c := cohort{d, places(d.X.Features), places(d.Y.Features)}
	outcomes, failures := make([]Outcome, len(modules)), make([]error, len(modules))
	done := parallel.Counter(len(modules), progress)
	err := parallel.For(ctx, len(modules), func(i int) {
		outcomes[i], failures[i] = c.test(ctx, modules[i])
		done()
	})
	if err != nil {
		return nil, err
	}
	if err := errors.Join(failures...); err != nil {
		return nil, err
	}
	var tested []*Outcome
	var logP []float64
	for i := range outcomes {
		if o := &outcomes[i]; !math.IsNaN(o.Strength) {
			tested, logP = append(tested, o), append(logP, o.Log10P*math.Ln10)
		}
	}
	for i, logQ := range stats.AdjustLogP(logP, float64(len(logP))) {
		tested[i].Log10Q = max(tested[i].Log10P, logQ/math.Ln10)
	}
	return outcomes, nil
}

// Check returns an error if the weights or edges do not fit the members.
func (m Module) Check() error {
	if m.isWeighted() && (len(m.XWeights) != len(m.X) || len(m.YWeights) != len(m.Y)) {
		return fmt.Errorf("it has %d and %d weights for %d and %d members", len(m.XWeights), len(m.YWeights), len(m.X), len(m.Y))
	}
	if slices.ContainsFunc(slices.Concat(m.XWeights, m.YWeights), func(w float64) bool { return !(math.Abs(w) <= math.MaxFloat32) }) {
		return errors.New("a weight is not finite")
	}
	for _, e := range m.Edges {
		if e.X < 0 || int(e.X) >= len(m.X) || e.Y < 0 || int(e.Y) >= len(m.Y) {
			return errors.New("an edge joins features that are not members")
		}
	}
	return nil
}

func (m Module) isWeighted() bool { return len(m.XWeights)+len(m.YWeights) > 0 }

// cohort is a dataset with an index of its features' names.
type cohort struct {
	data *engine.Dataset
	x, y map[string]int32
}

// members are one side of a module in a cohort. They are read one at a time, since a giant's may not fit the memory.
type members struct {
	view engine.View
	// found has the features that are present, and places each member's among them, or −1.
	found   []int32
	places  []int
	missing []string
}

func find(names []string, view engine.View, index map[string]int32) members {
	m := members{view: view, places: slices.Repeat([]int{-1}, len(names))}
	for i, name := range names {
		if at, ok := index[name]; ok {
			m.places[i], m.found = len(m.found), append(m.found, at)
		} else {
			m.missing = append(m.missing, name)
		}
	}
	return m
}

func (m members) weightedSum(weights []float64) []float64 {
	source := stored.Source(m.view)
	sum, space := make([]float64, source.Samples()), make([]float64, source.Samples())
	for i, place := range m.places {
		if place >= 0 {
			floats.AddScaled(sum, weights[i], source.Feature(space, int(m.found[place])))
		}
	}
	return sum
}

func (c cohort) test(ctx context.Context, m Module) (Outcome, error) {
	x, y := find(m.X, c.data.X, c.x), find(m.Y, c.data.Y, c.y)
	o := Outcome{XMissing: x.missing, YMissing: y.missing, Strength: math.NaN(), ScoreR: math.NaN()}
	var sum float64
	sum, o.EdgeR = c.correlate(ctx, x, y, m.Edges)
	o.SignAgreement = signAgreement(m.Edges, o.EdgeR)
	if len(x.found) == 0 || len(y.found) == 0 {
		return o, nil
	}
	o.Strength = min(1, math.Sqrt(sum/float64(len(x.found)*len(y.found))))
	if !m.isWeighted() {
		o.Log10P = null.LogPBetween(stored.Vectors(x.view, x.found), stored.Vectors(y.view, y.found), sum, c.data.DegreesOfFreedom()) / math.Ln10
		return o, nil
	}
	// Each sum is tested with the other as its trait. Samples may be related in one
	// more than in the other, so the larger p-value is the safe one.
	sums := [][]float64{x.weightedSum(m.XWeights), y.weightedSum(m.YWeights)}
	table, err := trait.Test(ctx, c.data, sums, []trait.Trait{{Values: sums[1]}, {Values: sums[0]}})
	if err != nil {
		return o, err
	}
	a := table[0][0]
	if b := table[1][1]; b.Log10P > a.Log10P {
		a = b
	}
	if o.ScoreR = a.Effect; o.ScoreR > 0 {
		o.Log10P = a.Log10P
	}
	return o, nil
}

func signAgreement(edges []engine.Edge, r []float64) float64 {
	var measured, agreeing float64
	for i, e := range edges {
		if math.IsNaN(r[i]) {
			continue
		}
		if measured++; r[i]*e.Weight > 0 {
			agreeing++
		}
	}
	return agreeing / measured
}

// correlate returns the sum of squared correlations and those of the edges. It takes
// some rows at a time, since a giant has millions of pairs.
func (c cohort) correlate(ctx context.Context, x, y members, edges []engine.Edge) (sum float64, edgeR []float64) {
	const rowsAtOnce = 768
	edgeR = slices.Repeat([]float64{math.NaN()}, len(edges))
	for from := 0; from < len(x.found) && len(y.found) > 0 && ctx.Err() == nil; from += rowsAtOnce {
		to := min(len(x.found), from+rowsAtOnce)
		r := c.data.Correlations(x.found[from:to], y.found)
		sum += kernel.SumSquares(r)
		for i, e := range edges {
			if row, column := x.places[e.X], y.places[e.Y]; row >= from && row < to && column >= 0 {
				edgeR[i] = r[(row-from)*len(y.found)+column]
			}
		}
	}
	return sum, edgeR
}
