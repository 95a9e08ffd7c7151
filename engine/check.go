package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/bounds"
	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// lengthTolerance admits features that were scaled in single precision.
const lengthTolerance = 1e-4

// Check reports the first way in which a Dataset that was built by hand is not
// what [Prepare] would make: sizes that disagree, values that are not finite, or
// features whose length is neither 1 nor 0. It reads each value once, but none
// of a compact view, which only Prepare makes. Every call
// that takes a Dataset and can return an error starts with it.
func (d *Dataset) Check() error {
	if err := d.checkSizes(); err != nil {
		return err
	}
	var unscaled error
	for _, group := range []struct {
		vectors kernel.Vectors
		name    func(i int) string
	}{
		{d.Removed, func(i int) string { return fmt.Sprintf("vector %d of Removed", i) }},
		{kernel.Split(d.X.Values, len(d.Samples)), func(i int) string { return fmt.Sprintf("feature %q of X", d.X.Features[i]) }},
		{kernel.Split(d.Y.Values, len(d.Samples)), func(i int) string { return fmt.Sprintf("feature %q of Y", d.Y.Features[i]) }},
	} {
		for i, squared := range squaredLengths(group.vectors) {
			if squared == 0 || math.Abs(squared-1) <= lengthTolerance {
				continue
			}
			if s := slices.IndexFunc(group.vectors[i], missing); s >= 0 {
				return fmt.Errorf("%s is %g in sample %q; engine.Prepare fills gaps", group.name(i), group.vectors[i][s], d.Samples[s])
			}
			if unscaled == nil {
				unscaled = fmt.Errorf("%s has length %.4g: %w", group.name(i), math.Sqrt(squared), bounds.ErrUnscaled)
			}
		}
	}
	return unscaled
}

func (d *Dataset) checkSizes() error {
	if d == nil {
		return errors.New("the data set is nil")
	}
	n := len(d.Samples)
	if d.DegreesOfFreedom() < 2 {
		return fmt.Errorf("%d samples leave %d degrees of freedom; use more samples or fewer covariates", n, d.DegreesOfFreedom())
	}
	for v, view := range []View{d.X, d.Y} {
		values, fits := len(view.Values), true
		if compact := view.compact(); compact != nil {
			values, fits = values+compact.Features()*compact.Samples(), compact.Samples() == n && view.Values == nil
		}
		if !fits || values != len(view.Features)*n {
			return fmt.Errorf("view %c has %d values for %d features and %d samples", "XY"[v], values, len(view.Features), n)
		}
	}
	if made := d.design().Samples; made != n {
		return fmt.Errorf("the data set has %d samples, but its design was made for %d; drop samples with PrepareOptions.DropSamples", n, made)
	}
	for i, direction := range d.Removed {
		if len(direction) != n {
			return fmt.Errorf("vector %d of Removed has %d values for %d samples", i, len(direction), n)
		}
	}
	return nil
}

func squaredLengths(vectors kernel.Vectors) []float64 {
	const batch = 1024
	squared := make([]float64, len(vectors))
	_ = parallel.For(context.Background(), (len(vectors)+batch-1)/batch, func(b int) {
		for i := b * batch; i < min(len(vectors), (b+1)*batch); i++ {
			squared[i] = floats.Dot(vectors[i], vectors[i])
		}
	})
	return squared
}

// has reports whether the view has a feature at each index.
func (v View) has(features []int32) bool {
	return bounds.Check(features, len(v.Features), "features") == nil
}

func (t *Table) checkSizes() error {
	if t == nil {
		return errors.New("the table is nil")
	}
	values, fits := len(t.Values), true
	if m := t.packed(); m != nil {
		rows, columns := m.Size()
		values, fits = values+rows*columns, rows == len(t.Rows) && t.Values == nil
	}
	if !fits || values == 0 || values != len(t.Rows)*len(t.Columns) {
		return fmt.Errorf("%s has %d values for %d rows and %d columns", t.Source, values, len(t.Rows), len(t.Columns))
	}
	for _, axis := range []Axis{InRows, InColumns} {
		if a := t.annotations(axis); a != nil {
			if err := checkFields(t.Source, a.Fields, len(t.names(axis))); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkSizes accepts nil.
func (a *Annotations) checkSizes() error {
	if a == nil {
		return nil
	}
	return checkFields(a.Source, a.Fields, len(a.IDs))
}

func checkFields(source string, fields []Field, ids int) error {
	for _, field := range fields {
		if len(field.Values) != ids {
			return fmt.Errorf("%s: field %q has %d values for %d ids", source, field.Name, len(field.Values), ids)
		}
	}
	return nil
}
