package blockmodel

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/bounds"
	"biview/engine/internal/kernel"
	"biview/internal/base/naming"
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
	if err := checkSelection(d, x, y, strata); err != nil {
		return nil, err
	}
	if x == nil {
		x = kernel.Sequence(len(d.X.Features))
	}
	if y == nil {
		y = kernel.Sequence(len(d.Y.Features))
	}
	t := &engine.Tensor{Ways: []engine.Way{{Name: "x", Levels: naming.Pick(d.X.Features, x)}, {Name: "y", Levels: naming.Pick(d.Y.Features, y)}}}
	if len(strata) == 0 {
		strata = []Stratum{{Name: "all", Samples: identity(len(d.Samples))}}
	} else if len(strata) > 1 {
		t.Ways = append(t.Ways, engine.Way{Name: "stratum"})
	}
	cells := len(x) * len(y) * len(strata)
	t.Index, t.Values = make([]int32, 0, cells*len(t.Ways)), make([]float64, 0, cells)
	for s, stratum := range strata {
		if len(stratum.Samples) < fewestSamples {
			return nil, fmt.Errorf("%q has %d samples, and correlations need at least %d", stratum.Name, len(stratum.Samples), fewestSamples)
		}
		if len(strata) > 1 {
			t.Ways[2].Levels = append(t.Ways[2].Levels, stratum.Name)
		}
		left, rows := standardise(d.X, x, stratum.Samples)
		right, columns := standardise(d.Y, y, stratum.Samples)
		r := make([]float64, len(left)*len(right))
		kernel.Dots(r, left, right)
		for c, value := range r {
			cell := [3]int32{rows[c/len(columns)], columns[c%len(columns)], int32(s)}
			t.Index = append(t.Index, cell[:len(t.Ways)]...)
			t.Values = append(t.Values, math.Atanh(min(max(value, -largestR), largestR)))
		}
	}
	if missing := cells - len(t.Values); missing > 0 {
		t.Notices = append(t.Notices, fmt.Sprintf("%d correlations are missing, as a feature is constant among the samples compared", missing))
	}
	return t, nil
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

// standardise centres the features on some samples and scales them to unit
// length. It returns those that vary, and their places in the list.
func standardise(view engine.View, features []int32, samples []int) (vectors kernel.Vectors, places []int32) {
	for place, i := range features {
		all, values := view.Feature(int(i)), make([]float64, len(samples))
		for j, s := range samples {
			values[j] = all[s]
		}
		floats.AddConst(-floats.Sum(values)/float64(len(values)), values)
		if length := floats.Norm(values, 2); length > 1e-9 {
			floats.Scale(1/length, values)
			vectors, places = append(vectors, values), append(places, int32(place))
		}
	}
	return vectors, places
}

// Censor returns the binary table of section 3.7 from one of Fisher's z: 1 where
// keep is true of the correlation tanh z, and otherwise 0.
func Censor(t *engine.Tensor, keep func(r float64) bool) *engine.Tensor {
	censored := *t
	censored.Values = make([]float64, len(t.Values))
	for c, z := range t.Values {
		if keep(math.Tanh(z)) {
			censored.Values[c] = 1
		}
	}
	return &censored
}
