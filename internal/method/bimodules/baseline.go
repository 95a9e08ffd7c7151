package bimodules

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"biview/engine"
	"biview/engine/replicate"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
	"biview/internal/study"
)

// Baseline is what a test in another cohort needs of this one's data. A workspace
// holds it, so that the test can be made where those data are not.
type Baseline struct {
	Samples []string      `json:"samples"`
	Modules []FixedModule `json:"modules"`

	// pending, if set, works out the rest, which is left until it is written or used.
	pending func(context.Context) (*Baseline, error)
}

// FixedModule is a [replicate.Module] without its members' names.
type FixedModule struct {
	// Label is as in [Bimodule.Label], and Name says what it is.
	Label    string    `json:"label"`
	Name     string    `json:"name"`
	XWeights []float64 `json:"x_weights"`
	YWeights []float64 `json:"y_weights"`
	// EdgeX and EdgeY are the places of each edge's ends among the members, and EdgeR is its correlation.
	EdgeX []int32   `json:"edge_x"`
	EdgeY []int32   `json:"edge_y"`
	EdgeR []float64 `json:"edge_r"`
}

// WithBaseline returns a copy of r with the baseline of the inputs that it was found in, or r if they are nil.
func (r *Result) WithBaseline(in *study.Inputs) *Result {
	if in == nil || in.Data == nil {
		return r
	}
	fixed := *r
	fixed.Baseline = &Baseline{pending: func(ctx context.Context) (*Baseline, error) {
		modules := r.Modules()
		b := &Baseline{Samples: in.Data.Samples, Modules: make([]FixedModule, len(modules))}
		return b, parallel.For(ctx, len(modules), func(i int) { b.Modules[i] = modules[i].fix(in) })
	}}
	return &fixed
}

func (b *Bimodule) fix(in *study.Inputs) FixedModule {
	m := replicate.Fix(in.Data, b.Bimodule)
	fixed := FixedModule{Label: b.Label(), Name: b.leaders(in), XWeights: m.XWeights, YWeights: m.YWeights}
	for _, e := range m.Edges {
		fixed.EdgeX, fixed.EdgeY, fixed.EdgeR = append(fixed.EdgeX, e.X), append(fixed.EdgeY, e.Y), append(fixed.EdgeR, e.Weight)
	}
	return fixed
}

// leaders names a module by its sides alone. The inputs may be nil.
func (b *Bimodule) leaders(in *study.Inputs) string {
	name := b.Name(in)
	return naming.LastRank(name.Hub(0)) + " × " + naming.LastRank(name.Hub(1))
}

// complete returns the baseline with nothing pending, or an empty one for nil.
func (b *Baseline) complete(ctx context.Context) (*Baseline, error) {
	switch {
	case b == nil:
		return &Baseline{}, nil
	case b.pending != nil:
		return b.pending(ctx)
	}
	return b, nil
}

// MarshalJSON writes the complete baseline.
func (b *Baseline) MarshalJSON() ([]byte, error) {
	type plain Baseline
	complete, err := b.complete(context.Background())
	if err != nil {
		return nil, err
	}
	return json.Marshal((*plain)(complete))
}

// of returns a module as it is to be tested, and its name. It has no weights or edges if the baseline lacks it.
func (b *Baseline) of(module *Bimodule) (m replicate.Module, name string, err error) {
	m = replicate.Module{X: module.XNames, Y: module.YNames}
	at := slices.IndexFunc(b.Modules, func(f FixedModule) bool { return f.Label == module.Label() })
	if at < 0 {
		return m, module.leaders(nil), nil
	}
	f := b.Modules[at]
	if m.XWeights, m.YWeights = f.XWeights, f.YWeights; len(f.EdgeX) != len(f.EdgeR) || len(f.EdgeY) != len(f.EdgeR) {
		return m, "", fmt.Errorf("the saved edges of %s are inconsistent", module.Title())
	}
	for i, r := range f.EdgeR {
		m.Edges = append(m.Edges, engine.Edge{X: f.EdgeX[i], Y: f.EdgeY[i], Weight: r})
	}
	if err := m.Check(); err != nil {
		return m, "", fmt.Errorf("the saved %s is inconsistent: %w", module.Title(), err)
	}
	return m, f.Name, nil
}
