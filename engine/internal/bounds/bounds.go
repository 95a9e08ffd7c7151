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
