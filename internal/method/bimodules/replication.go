package bimodules

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"biview/engine"
	"biview/engine/replicate"
	"biview/internal/study"
	"biview/internal/study/param"
)

// ReplicationFDR is the false discovery rate at which a module counts as replicated.
const ReplicationFDR = 0.05

// Replication is the test of a result's modules in a second cohort.
type Replication struct {
	// Inputs are the second cohort's files, and Cleaning says in a sentence what was done to them.
	Inputs   []study.File `json:"inputs"`
	Cleaning string       `json:"cleaning"`
	// Samples and FirstSamples count those of the second cohort and of the first, and SharedSamples the ids in both.
	Samples       int           `json:"samples"`
	FirstSamples  int           `json:"first_samples"`
	SharedSamples int           `json:"shared_samples"`
	Notices       []string      `json:"notices,omitempty"`
	Warnings      []string      `json:"warnings,omitempty"`
	Items         []*Replicated `json:"items"`
}

// Replicated is how one module fares. Its measures are those of [replicate.Outcome].
type Replicated struct {
	ID   int    `json:"id"`
	Part int    `json:"part,omitempty"`
	Name string `json:"name"`
	// X and Y name all its members.
	X             []string `json:"x"`
	Y             []string `json:"y"`
	XMissing      []string `json:"x_missing,omitempty"`
	YMissing      []string `json:"y_missing,omitempty"`
	FirstStrength float64  `json:"first_strength"`
	Strength      float64  `json:"strength"`
	ScoreR        float64  `json:"score_r"`
	SignAgreement float64  `json:"sign_agreement"`
	Log10P        float64  `json:"log10_p"`
	Log10Q        float64  `json:"log10_q"`
	// Edges are those whose ends are in both cohorts.
	Edges []ReplicatedEdge `json:"edges,omitempty"`
}

// ReplicatedEdge is an edge's correlation in each cohort. X and Y are places among the members.
type ReplicatedEdge struct {
	X      int32   `json:"x"`
	Y      int32   `json:"y"`
	First  float64 `json:"first"`
	Second float64 `json:"second"`
}

func (m *Replicated) module() *Bimodule {
	b := &Bimodule{Part: m.Part}
	b.ID = m.ID
	return b
}

// Label is as in [Bimodule.Label].
func (m *Replicated) Label() string { return m.module().Label() }

// Title is as in [Bimodule.Title].
func (m *Replicated) Title() string { return m.module().Title() }

// Holds reports whether the module replicates: it is significant, and if any edges were measured, most keep their sign.
func (m *Replicated) Holds() bool {
	return m.Log10Q <= math.Log10(ReplicationFDR) && (m.SignAgreement > 0.5 || math.IsNaN(m.SignAgreement))
}

// Verdict is "yes", "no", or "absent" if a whole side is missing.
func (m *Replicated) Verdict() string {
	switch {
	case m.Holds():
		return "yes"
	case math.IsNaN(m.Strength):
		return "absent"
	}
	return "no"
}

// validate accepts nil.
func (r *Replication) validate() error {
	for i := 0; r != nil && i < len(r.Items); i++ {
		m := r.Items[i]
		if m == nil || slices.ContainsFunc(m.Edges, func(e ReplicatedEdge) bool {
			return e.X < 0 || int(e.X) >= len(m.X) || e.Y < 0 || int(e.Y) >= len(m.Y)
		}) {
			return fmt.Errorf("item %d of the replication is inconsistent", i+1)
		}
	}
	return nil
}

// WithReplication returns a copy of r that holds a test of its modules, or none for nil.
func (r *Result) WithReplication(test *Replication) *Result {
	tested := *r
	tested.Replication = test
	return &tested
}

// CohortGroups are the parameters of a second cohort.
var CohortGroups = []param.Group{param.Cleaning, param.Matching, param.Reading}

// CohortParameters lists them.
func CohortParameters() []*param.Param { return param.In(CohortGroups...) }

// CohortSettings are what a second cohort starts from: the first one's treatment of
// the values, and nothing that names its files, columns or samples.
func CohortSettings(first param.Settings) param.Settings {
	s := param.Defaults()
	from, to := first.Preparation, &s.Preparation
	to.Transform, to.MaxMissing, to.MinVarying, to.RemovePCs, to.PCsFrom = from.Transform, from.MaxMissing, from.MinVarying, from.RemovePCs, from.PCsFrom
	to.AdjustDepth = from.AdjustDepth
	s.Traits = "none"
	return s
}

// Replicate tests the result's modules in a second cohort. first says how the first was read, if that is known.
func (r *Result) Replicate(ctx context.Context, first FirstCohort, second SecondCohort, progress engine.Progress) (*Replication, error) {
	listed := r.Modules()
	if len(listed) == 0 {
		return nil, errors.New("the search found no bimodules, so there is nothing to replicate")
	}
	baseline, err := r.Baseline.complete(ctx)
	if err != nil {
		return nil, err
	}
	test := &Replication{Inputs: second.Files, Cleaning: second.Preparation(), Samples: len(second.Inputs.Data.Samples), FirstSamples: r.Samples}
	modules := make([]replicate.Module, len(listed))
	for i, b := range listed {
		item := &Replicated{ID: b.ID, Part: b.Part, X: b.XNames, Y: b.YNames, FirstStrength: b.Strength}
		if modules[i], item.Name, err = baseline.of(b); err != nil {
			return nil, err
		}
		test.Items = append(test.Items, item)
	}
	data, err := test.matchFeatures(second.Inputs, modules)
	if err != nil {
		return nil, err
	}
	outcomes, err := replicate.Test(ctx, data, modules, progress)
	if err != nil {
		return nil, err
	}
	for i, o := range outcomes {
		test.Items[i].record(o, modules[i].Edges)
	}
	test.compareSamples(baseline.Samples, first, second.Inputs)
	test.compareAdjustments(first.Report, second.Inputs.Report)
	return test, nil
}

func (m *Replicated) record(o replicate.Outcome, edges []engine.Edge) {
	m.XMissing, m.YMissing, m.Strength, m.ScoreR = o.XMissing, o.YMissing, o.Strength, o.ScoreR
	m.SignAgreement, m.Log10P, m.Log10Q = o.SignAgreement, o.Log10P, o.Log10Q
	for i, e := range edges {
		if r := o.EdgeR[i]; !math.IsNaN(r) {
			m.Edges = append(m.Edges, ReplicatedEdge{e.X, e.Y, e.Weight, math.Round(r*1e4) / 1e4})
		}
	}
}
