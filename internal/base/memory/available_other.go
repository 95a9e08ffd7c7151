//go:build !linux && !darwin && !windows

package memory

import "math"

// Available sets no limit on systems that biview does not know how to ask.
func Available() int64 { return math.MaxInt64 }
