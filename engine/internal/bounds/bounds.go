// Package bounds checks what callers of the library pass in.
package bounds

import (
	"errors"
	"fmt"
)

// ErrUnscaled marks a data set whose only fault is features that are not of unit length.
var ErrUnscaled = errors.New("it must be scaled to length 1, as engine.Prepare does")

// Check returns an error for the first index that is not among count items.
func Check[Index int | int32](indices []Index, count int, items string) error {
	for _, i := range indices {
		if i < 0 || int(i) >= count {
			return fmt.Errorf("index %d is not among the %d %s", i, count, items)
		}
	}
	return nil
}

// correlator is a data set, whose correlations are nil unless its sizes and the indices are right.
type correlator interface {
	Correlations(x, y []int32) []float64
}

// Fit reports whether a data set's sizes agree and it has the features x and y. It computes nothing.
func Fit(d correlator, x, y []int32) bool {
	none := []int32{}
	return d.Correlations(append(none, x...), none) != nil && d.Correlations(none, append(none, y...)) != nil
}
