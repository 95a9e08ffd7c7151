package blockmodel

import (
	"fmt"
	"math"
	"slices"

	"biview/engine/blockmodel"
	"biview/internal/method"
	"biview/internal/study"
	"biview/sample"
)

// Truth is the truth.json of simulate blocks.
type Truth struct {
	Format int   `json:"format"`
	K      []int `json:"k"`
	// B has the last way's group varying fastest.
	B []float64 `json:"b"`
	// Memberships go by way, and then by the level's name.
	Memberships []map[string][]float64 `json:"memberships"`
}

// TruthOf names the levels of a simulation's truth.
func TruthOf(planted *sample.BlockStudy) Truth {
	truth := Truth{Format: method.TruthFormat, K: planted.Truth.K, B: planted.Truth.B}
	for w, way := range planted.Table.Ways {
		named := map[string][]float64{}
		for level, name := range way.Levels {
			named[name] = planted.Truth.Memberships[w][level]
		}
		truth.Memberships = append(truth.Memberships, named)
	}
	return truth
}

// Score is a [sample.BlockScore] that JSON can hold.
type Score struct {
	First []float64 `json:"first_membership"`
	// Second is nil for a way with no second memberships.
	Second []*float64 `json:"second_membership"`
	BError float64    `json:"b_error"`
}

// Simulator implements [method.Truth].
func (Truth) Simulator() string { return "blocks" }

// Complete implements [method.Truth].
func (truth Truth) Complete() bool {
	return truth.Format == method.TruthFormat && len(truth.K) == len(truth.Memberships) && truth.B != nil
}

// matchTruth can check nothing beforehand, since k may be chosen by the fit.
func matchTruth(truth Truth, path string, _ *study.Inputs) (func(*Model) error, error) {
	return func(r *Model) (err error) {
		r.score, err = truth.score(r, path)
		return err
	}, nil
}

func (truth Truth) score(r *Model, path string) (*Score, error) {
	if !slices.Equal(truth.K, r.Fit.K) || len(truth.B) != len(r.Fit.B) {
		return nil, fmt.Errorf("%s has k %s, but the fit has %s; give the true k to score it", path, Times(truth.K), Times(r.Fit.K))
	}
	planted := sample.BlockStudy{Truth: &blockmodel.Result{K: truth.K, B: truth.B, Memberships: make([][][]float64, len(truth.K))}}
	for w, way := range r.Ways {
		for _, name := range way.Levels {
			if len(truth.Memberships[w][name]) != truth.K[w] {
				return nil, fmt.Errorf("%s has no memberships for %q; give the simulation's own table", path, name)
			}
			planted.Truth.Memberships[w] = append(planted.Truth.Memberships[w], truth.Memberships[w][name])
		}
	}
	score, err := planted.Score(r.Fit)
	if err != nil {
		return nil, err
	}
	named := &Score{First: score.First, Second: make([]*float64, len(score.Second)), BError: score.BError}
	for w, second := range score.Second {
		if !math.IsNaN(second) {
			named.Second[w] = &second
		}
	}
	return named, nil
}
