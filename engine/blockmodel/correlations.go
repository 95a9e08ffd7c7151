package blockmodel

import (
	"cmp"
	"context"
	"errors"
	"math"

	"biview/engine"
	"biview/engine/internal/bounds"
)

const (
	// largestR keeps Fisher's transform finite, and one duplicated feature from ruling the fit.
	largestR = 0.999
	// fewestSamples is the least for which Fisher's z has a variance, 1/(n − 3).
	fewestSamples = 4
)

// Stratum is a named subset of the samples, such as one condition.
type Stratum struct {
	Name    string
	Samples []int
}

// Correlations returns Fisher's z = atanh r between the features x and y of two
// views, with |r| held to 0.999 (section 4.1). Nil means all features. The ways
// are named "x" and "y".
//
// Two or more strata make a third way, "stratum", and r is then worked out within
// each. One stratum restricts r to its samples. The cells of a feature that is
// constant within a stratum are missing.
func Correlations(d *engine.Dataset, x, y []int32, strata []Stratum) (*engine.Tensor, error) {
	c, err := NewCorrelationTable(context.Background(), d, x, y, strata, nil)
	if err != nil {
		return nil, err
	}
	return c.Tensor(context.Background(), nil)
}

func checkSelection(d *engine.Dataset, x, y []int32, strata []Stratum) error {
	// The features are scaled here, within each stratum.
	if err := d.Check(); err != nil && !errors.Is(err, bounds.ErrUnscaled) {
		return err
	}
	err := cmp.Or(bounds.Check(x, len(d.X.Features), "features of X"), bounds.Check(y, len(d.Y.Features), "features of Y"))
	for _, stratum := range strata {
		err = cmp.Or(err, bounds.Check(stratum.Samples, len(d.Samples), "samples"))
	}
	return err
}

// Censor returns the binary table of section 3.7 from one of Fisher's z: 1 where
// keep is true of the correlation tanh z, and otherwise 0. A nil table or keep
// gives an empty table, which [Fit] refuses.
func Censor(t *engine.Tensor, keep func(r float64) bool) *engine.Tensor {
	if t == nil || keep == nil {
		return &engine.Tensor{}
	}
	censored := *t
	censored.Values = make([]float64, len(t.Values))
	for c, z := range t.Values {
		if keep(math.Tanh(z)) {
			censored.Values[c] = 1
		}
	}
	return &censored
}
