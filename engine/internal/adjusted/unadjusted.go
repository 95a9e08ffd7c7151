package adjusted

import (
	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
)

// Unadjusted returns the features before so many vectors were regressed out of them, for [kernel.Coarsen].
// It is nil unless they are whole numbers that nothing else was done to. v may be nil.
func Unadjusted(v *View, removed int) kernel.Source {
	if v == nil || v.MostWhole() == 0 || len(v.Basis()) != removed || removed == 1 {
		return nil
	}
	return unadjusted{v}
}

type unadjusted struct{ *View }

func (u unadjusted) Feature(space []float64, i int) []float64 {
	// There are fewer shares than samples.
	scale := u.Terms(space, i)
	values := u.Raw(space, i)
	floats.Scale(scale, values)
	return values
}
